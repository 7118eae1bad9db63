//! The solver, which owns the store, the constraints and what has been learnt, and runs them.

mod blame;
mod core;
mod creeping;
mod engine;
mod exchange;
mod late;
mod lessons;
mod neighbours;
mod owners;
mod posting;
mod relaxing;

pub(crate) use blame::Blame;
pub use core::{Halt, Snapshot, Solver};
pub(crate) use late::LateId;
