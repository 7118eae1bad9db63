//! Indexing an array by a variable.

mod constants;
mod pair;
mod posting;
mod variables;

pub use pair::element_at_sum;
pub use posting::element;
