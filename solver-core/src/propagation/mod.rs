//! Propagation to a fixpoint: propagators, clauses and binary constraints, and who wakes whom.

mod agenda;
mod clauses;
mod engine;
mod interrupt;
mod posting;
mod precedence;
mod propagator;
mod solver;
mod subscriptions;
mod watches;

pub use propagator::{Priority, Propagator, Status};
pub use solver::{Halt, Snapshot, Solver};
pub use subscriptions::Subscriptions;
