//! Operations on data, which add to the flat model whatever they cannot work out at once.
//!
//! What defines a new variable is always total and unguarded, so it can be shared by every context. A partial
//! function makes its operands safe and leaves the condition that they were so to the nearest Boolean context.

mod arguments;
mod arithmetic;
mod builder;
mod compare;
mod context;
mod declare;
mod floats;
mod linear;
mod logic;
mod select;
mod sets;

pub use builder::Builder;
pub use context::Scope;
pub use declare::{Extent, Subject};
pub use logic::Literals;
