//! The dynamic parts of a tree as a search program.

mod builder;
mod choices;
mod controls;
mod early;

pub use builder::encode;
