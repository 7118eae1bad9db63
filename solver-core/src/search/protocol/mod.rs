//! The one protocol between strategies and engines.
//!
//! A [`Strategy`] becomes a [`Layout`]: a flat list of [`Step`]s, each with the address of the one that follows it. An
//! engine runs steps at a [`Node`] until one of them branches, fails, prunes or reports a solution. The control state of
//! a node is a small [`Position`] and a few shared pointers, which an open node holds by value. So a step costs the same
//! however long or deeply nested the strategy is, and a combinator that has no work at a node costs nothing there.
//!
//! A combinator that must see each node of its subtree opens a scope and implements [`Step::watch`].
//!
//! To add a combinator, write a `Step` and a function that lays it out. Nothing else changes.

mod carried;
mod history;
mod journal;
mod layout;
mod memory;
mod node;
mod position;
mod posted;
mod root;
mod scope;
mod state;
mod step;
mod symmetry;
mod value;

pub(crate) use carried::{Carried, Change, Frame};
pub use journal::Motive;
pub(crate) use journal::{Claim, Journal, Premise};
pub use layout::Strategy;
pub(crate) use layout::{Demand, Layout, Placed};
pub(crate) use node::{Node, Stop};
pub(crate) use position::{Address, Position, ScopeId};
pub(crate) use posted::PostedFormulas;
pub(crate) use state::{Indices, Key, State};
pub(crate) use step::{Children, CloseScope, Flow, Release, Stage, Step};
pub(crate) use symmetry::{Image, Symmetries};
pub(crate) use value::{List, Place, Saved, Value};
