//! The constraints, as functions that post them on a [`Solver`](crate::Solver).
//!
//! Any argument may be a constant, and a variable may occur more than once. [`Solver::when`](crate::Solver::when) makes
//! any constraint conditional. Those whose name ends in `_if` take a guard instead, and also make the guard false when
//! the constraint cannot hold. Clauses are posted by [`Solver::add_clause`](crate::Solver::add_clause).

mod arithmetic;
mod bin_packing;
mod circuit;
mod consistency;
mod count;
mod distinct;
mod element;
mod equal;
mod formula;
#[cfg(test)]
mod harness;
mod inverse;
mod lex;
mod linear;
mod member;
mod parity;
mod regular;
mod scheduling;
mod support;
mod table;
mod value_precedence;

#[doc(hidden)]
pub use arithmetic::{Excess, power_with, times_with};
pub use arithmetic::{absolute, divide, maximum, minimum, modulo, power, times};
pub use bin_packing::bin_packing;
pub use circuit::{circuit, subcircuit};
pub use consistency::Consistency;
pub use count::{count, count_true, global_cardinality};
pub use distinct::{all_different, all_different_except};
pub use element::{element, element_at_sum};
pub(crate) use formula::{Formula, Sum, Summand};
pub use inverse::inverse;
pub use lex::{lex_less, lex_less_equal};
pub use linear::{Comparison, Overflow, equal, less_equal, linear, linear_by_domain, linear_if, linear_iff, not_equal};
pub use member::{member, member_if, not_member_if};
pub use parity::xor;
pub use regular::{Automaton, regular};
pub use scheduling::{Rectangle, Task, cumulative, diffn, disjunctive, disjunctive_strict};
#[doc(hidden)]
pub use scheduling::{order_rectangles, order_tasks};
pub use table::table;
pub use value_precedence::value_precede_chain;
