//! From an and/or tree to MiniZinc: the search becomes constraints, and a fixed enumeration of new variables.
//!
//! 1. [`survey`] finds what kind of solver the tree needs.
//! 2. [`walk`] goes through the tree in the order of the search. An or-node gets a choice variable
//!    ([`choices`]), a leaf is implied by its path ([`guard`]), and a leaf that must wait is implied by a gate too.
//! 3. [`schedule`] puts the annotations in order, so that each runs only in its own branch.
//! 4. With `--portable`, [`portable`] replaces each read by an expression over the choice variables.

mod build;
mod choices;
mod compile;
mod gates;
mod guard;
mod output;
mod portable;
mod schedule;
mod survey;
mod tree_text;
mod typing;
mod walk;

pub use compile::{Encoding, GoalTree, Options, compile_goal, tree_text};
pub use survey::Needs;
