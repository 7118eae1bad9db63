//! The choices that a caller of `solve` has.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use clpzinc_solver_core::Learning;
use clpzinc_solver_core::search::{Exploration, Optimisation, Restoration};

use crate::explore::Watch;
use crate::pipeline::Selection;
use crate::shard::Shard;

/// How to solve. The default gives the first solution, or the best if the model optimises.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Report every solution; of an optimisation, each that improves on the last.
    pub all_solutions: bool,
    /// Report each improving solution of an optimisation. It changes nothing for other models.
    pub intermediate: bool,
    /// Report solutions as `all_solutions` does, but stop after this many.
    pub solution_limit: Option<u64>,
    /// Report a solution even if an earlier one had the same text.
    pub non_unique: bool,
    /// Stop when this much time has passed since the call. Reading a file and posting the constraints are not cut short.
    pub time_limit: Option<Duration>,
    /// Stop the search after this many nodes. It then runs on one thread.
    pub node_limit: Option<u64>,
    /// Stop when this becomes true. The time limit may set it too, so give each call one of its own.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The seed of random choices in the search and in the model's functions.
    pub seed: u64,
    /// The form of a solution's text.
    pub output_mode: OutputMode,
    /// Add `_objective` to the text of a solution.
    pub output_objective: bool,
    /// Fill in [`Solution::sections`](super::Solution::sections).
    pub output_sections: bool,
    /// Fill in [`Solution::values`](super::Solution::values). Solutions that differ only there are then both reported.
    pub output_values: bool,
    /// The order in which nodes are visited.
    pub exploration: Exploration,
    /// How the state of an open node is brought back.
    pub restoration: Restoration,
    /// How an optimisation goes on after a solution.
    pub optimisation: Optimisation,
    /// Whether to learn from failures.
    pub learning: Learning,
    /// Alternate the model's search with one that follows the conflicts, and restart. The order of solutions is lost.
    pub free_search: bool,
    /// How many threads search; 0 is the same as 1. Only a free search reports other solutions than one thread would.
    pub threads: usize,
    /// Report every solution, unless the model optimises.
    pub(crate) all_satisfaction: bool,
    /// The sections that make up a solution's text.
    pub(crate) selection: Selection,
    /// The sections of a solution include those that its text leaves out, whatever the mode.
    pub(crate) every_section: bool,
    /// Add `_output`, the text of the output items, to the assignments.
    pub(crate) output_item: bool,
    /// The names whose values a solution checker needs.
    pub(crate) checker_inputs: Vec<String>,
    /// Search only the pieces of this shard.
    pub(crate) shard: Option<Shard>,
    pub(crate) watch: Watch,
    /// It is told how the goal runs, and why.
    pub(crate) explain: Option<fn(&str)>,
    /// Set once the model is flat.
    pub(crate) is_compiled: Arc<AtomicBool>,
    /// Set once there is known to be no solution, which is before the cause is looked for.
    pub(crate) is_refuted: Arc<AtomicBool>,
    /// Set as soon as there is a solution, even one that is held back in the hope of a better.
    pub(crate) has_solution: Arc<AtomicBool>,
}

impl SolveOptions {
    fn wants_many(&self) -> bool {
        self.all_solutions || self.solution_limit.is_some()
    }

    pub(super) fn wants_only_best(&self, optimises: bool) -> bool {
        optimises && !self.wants_many() && !self.intermediate
    }

    /// The number of solutions that ends the search.
    pub(super) fn limit(&self, optimises: bool) -> Option<u64> {
        self.solution_limit.or((!self.wants_many() && !self.all_satisfaction && !optimises).then_some(1))
    }
}

/// The form of a solution's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputMode {
    /// What the model's output items give, or else as [`OutputMode::Dzn`].
    #[default]
    Item,
    /// MiniZinc assignments.
    Dzn,
    /// A JSON object.
    Json,
}
