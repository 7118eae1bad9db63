//! The predicates that have no clauses. [`Primitive`](super::primitive::Primitive) lists them.

mod combinators;
mod decisions;
mod effects;
mod goals;
mod order;
mod run;
mod terms;
mod trees;
