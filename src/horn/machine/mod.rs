//! Runs a goal depth first, through all its alternatives, with its continuation on the heap.

mod budget;
mod calls;
mod condition;
mod continuation;
mod dispatch;
mod entry;
mod fork;
mod instantiate;
mod messages;
mod run;
mod state;
mod stuck;
mod unify;
mod visibility;

pub use continuation::Continuation;
pub use dispatch::Callee;
pub use entry::{check_clauses, evaluate_goal};
pub use fork::Flow;
pub use state::Machine;
pub use stuck::{Evaluation, Stuck};
pub use unify::Equality;
