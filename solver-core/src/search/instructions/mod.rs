//! The instructions of a search program as steps of a strategy.
//!
//! Registers belong to the search, not to a node. So a step that may branch saves those that are live, and the engine
//! loads them again when it takes up an open node. `blocks` finds out which are live, as it goes backwards through the
//! program.

mod blocks;
mod calls;
mod choices;
mod effects;
mod host;
mod symmetries;
mod validation;
mod whole;

pub use host::{Event, Host, Listener, Shown};
pub use whole::run_program;
