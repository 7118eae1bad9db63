//! The predicates that have no clauses. [`Primitive`](super::primitive::Primitive) lists them.

mod combinators;
mod decisions;
mod goals;
mod run;
mod steadiness;
mod terms;
