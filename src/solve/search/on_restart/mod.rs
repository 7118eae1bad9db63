//! MiniZinc's `on_restart` functions: variables that the search fixes anew at the start of each run.
//!
//! `calls` reads them from the flat model, `counters` works out what their values alone imply, and `steering` gives the
//! values.

mod calls;
mod counters;
mod steering;

pub(super) use calls::Calls;
pub(super) use steering::steer;
