//! The grammar's actions: they give shape to what it reads loosely, and refuse what has none.

mod builder;
mod chain;
mod collections;
mod generators;
mod list;
mod types;

pub use builder::{Builder, Statement};
pub use chain::{Infix, Link, Prefix};
pub use list::{List, Separator};
