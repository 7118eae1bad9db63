//! Indexing an array by a variable.

mod constants;
mod posting;
mod variables;

pub use posting::element;
