//! The one protocol between strategies and engines.
//!
//! A [`Strategy`] is laid out as a [`Program`]: a flat list of [`Step`]s, each with the address of the one that
//! follows it. An engine runs steps at a [`Node`] until one of them branches, fails, prunes or reports a solution.
//! The whole control state of a node is a small [`Position`], which an open node holds by value. So a step costs the
//! same however long or deeply nested the strategy is, and a combinator that has no work at a node costs nothing there.
//!
//! A combinator that must see each node of its subtree opens a scope and implements [`Step::watch`].
//!
//! To add a combinator, write a `Step` and a function that lays it out. Nothing else changes.

mod memory;
mod node;
mod position;
mod program;
mod scope;
mod step;

pub(crate) use node::{Node, Stop};
pub(crate) use position::{Address, Flag, Position};
pub use program::Strategy;
pub(crate) use program::{Demand, Instruction, Program};
pub(crate) use step::{Flow, Step};
