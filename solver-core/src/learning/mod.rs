//! Learning from failure: lazy clause generation over atoms.
//!
//! A conflict is traced back through the reasons on the trail to a nogood, which follows from the constraints alone.
//! Whatever the search assumed stays in the nogood as a condition, be it a branch, the result of a read or a limit, so a
//! nogood is sound under any strategy. The search backtracks as it always does. It is carried back over the nodes that a
//! nogood rules out by finding that each of them fails at once.

mod activity;
mod analysis;
mod graph;
mod heap;
mod nogoods;
mod phases;
mod policy;

pub(crate) use activity::Activity;
pub(crate) use analysis::Analysis;
pub(crate) use graph::Graph;
pub(crate) use nogoods::Nogoods;
pub(crate) use phases::Phases;
pub use policy::Learning;
pub(crate) use policy::{Lesson, Policy, Verdict};
