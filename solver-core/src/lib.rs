//! A finite-domain constraint solver with composable search.

pub mod constraints;
mod learning;
mod propagation;
pub mod search;
mod state;
mod variables;

pub use propagation::{Halt, Priority, Propagator, Snapshot, Solver, Status, Subscriptions};
pub use state::{Cell, Conflict, Deferred, Domains, Explanation, Reason, Store, WholeScope, because};
pub use variables::{Atom, MAX_VALUE, View};
