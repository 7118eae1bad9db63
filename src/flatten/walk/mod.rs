//! The evaluator: a walk over checked expressions.
//!
//! `term` takes any expression to a datum. `truth` takes a Boolean one to a literal that is only as strong as its
//! context needs, or posts it. Each handles its own forms and hands the other's over.

mod arrays;
mod builtins;
mod calls;
mod declarations;
mod evaluator;
mod generators;
mod lookups;
mod numbers;
mod parts;
mod term;
mod truth;
mod values;

pub use evaluator::{Evaluator, LocalOutput, State};
