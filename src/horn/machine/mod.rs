//! Runs a goal depth first, through all its alternatives, with its continuation on the heap.

mod budget;
mod calls;
mod condition;
mod continuation;
mod dispatch;
mod entry;
mod fork;
mod habits;
mod instances;
mod instantiate;
mod join;
mod lessons;
mod messages;
mod options;
mod procedures;
mod run;
mod slips;
mod specialisation;
mod state;
mod stuck;
mod unify;
mod visibility;

pub use budget::{BASE_STEPS, STEPS_PER_ELEMENT};
pub use continuation::Continuation;
pub use dispatch::Callee;
pub use entry::{Evaluated, check_clauses, evaluate_goal};
pub use fork::{Alternatives, Flow};
pub use options::Options;
pub use state::Machine;
pub use stuck::{Evaluation, Stuck};
pub use unify::Equality;
