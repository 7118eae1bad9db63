//! From the residual program to MiniZinc.
//!
//! A static goal becomes constraints and a fixed enumeration of new variables, which any solver runs. Any other becomes
//! a search program, with those static parts in it that may act early.
//!
//! 1. [`survey`] finds what kind of solver the tree needs.
//! 2. [`walk`] goes through a static tree in the order of the search. An or-node gets a choice variable
//!    ([`choices`]), and a leaf is implied by its path ([`guard`]). [`schedule`] puts the annotations in order.
//! 3. With `--portable`, [`portable`] replaces each read by an expression over the choice variables.
//! 4. Otherwise [`program`] turns the rest into instructions.

mod build;
mod choices;
mod compile;
mod guard;
mod output;
mod portable;
mod program;
mod schedule;
mod survey;
mod tree_text;
mod walk;

pub use build::ENUMERATION;
pub use compile::{Encoding, GoalTree, Options, compile_goal, tree_text};
pub use survey::Needs;
