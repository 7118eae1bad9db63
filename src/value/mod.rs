//! Values as a Rust program gives them to a model, and gets them from a solution.

mod conversions;
mod types;

pub use types::{Array, EnumMember, Set, Value};
