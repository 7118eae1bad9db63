//! Linear constraints: one normal form, and a propagator for each shape of it.

mod at_most;
mod differs;
mod domain_sum;
mod posting;
mod short_equation;
mod sum;

pub use posting::{Comparison, equal, less_equal, linear, linear_by_domain, linear_if, linear_iff, not_equal};
pub use sum::Overflow;
