//! Running a layout: the loop over nodes, and the dimensions that vary it.
//!
//! | Dimension | Is | Where |
//! | --- | --- | --- |
//! | exploration | a frontier of open nodes, or waves around the strategy | `frontier` |
//! | restoration | a way to mark a state and return to it | `restoration` |
//! | optimisation | a bound at each node, with or without a restart around the strategy | `driver` |
//! | interaction | how often the caller asks for a node | `search` |
//!
//! `assembly` alone knows them all.

mod assembly;
mod driver;
mod frontier;
mod interpreter;
mod options;
mod restoration;
mod search;
mod visit;

pub(crate) use assembly::{lay_out, learning};
pub(crate) use driver::{Drive, Driver};
pub(crate) use frontier::{Edge, Open};
pub(crate) use interpreter::Interpreter;
pub use options::{Exploration, Optimisation, Options, Restoration};
pub(crate) use restoration::Restore;
pub use search::Search;
pub use visit::{Ending, Observer, Outcome, Visit};
