//! How a strategy is run.

use crate::Learning;
use crate::search::limits::Limits;
use crate::search::objective::Objective;

/// The choices that are independent of the strategy. The default is a depth-first search for all solutions.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What to optimise, if anything.
    pub objective: Option<Objective>,
    /// The order of the nodes.
    pub exploration: Exploration,
    /// How the domains of an open node are brought back.
    pub restoration: Restoration,
    /// How the search goes on after a solution, if it has an objective.
    pub optimisation: Optimisation,
    /// Whether to learn from failures. Nothing is learnt under a strategy that stores values. [`Learning::Auto`] also
    /// holds back under one that counts nodes, and outside a depth-first search by trailing.
    pub learning: Learning,
    /// When to give up.
    pub limits: Limits,
    /// Decides every random choice.
    pub seed: u64,
}

impl Options {
    /// Sets the objective.
    pub fn with_objective(self, objective: Objective) -> Self {
        Options { objective: Some(objective), ..self }
    }

    /// Sets the order of the nodes.
    pub fn with_exploration(self, exploration: Exploration) -> Self {
        Options { exploration, ..self }
    }

    /// Sets the restoration policy.
    pub fn with_restoration(self, restoration: Restoration) -> Self {
        Options { restoration, ..self }
    }

    /// Sets the method of optimisation.
    pub fn with_optimisation(self, optimisation: Optimisation) -> Self {
        Options { optimisation, ..self }
    }

    /// Sets whether to learn.
    pub fn with_learning(self, learning: Learning) -> Self {
        Options { learning, ..self }
    }

    /// Sets the seed.
    pub fn with_seed(self, seed: u64) -> Self {
        Options { seed, ..self }
    }
}

/// The order in which the nodes of the tree are visited. Each order finds every solution once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exploration {
    /// The whole left subtree before the right.
    #[default]
    DepthFirst,
    /// Level by level.
    BreadthFirst,
    /// The node with the best bound on the objective first, and depth first among equals.
    BestFirst,
    /// Depth first down to depth 0, then 1, then 2, ...
    IterativeDeepening,
    /// Depth first with at most 0 right branches on a path, then 1, then 2, ...
    LimitedDiscrepancy,
}

/// How the search returns to the state of an open node. This changes time and memory, not the solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restoration {
    /// Undo changes back to the nearest common ancestor, and redo the decisions from there.
    #[default]
    Trailing,
    /// Keep a copy of the state at each choice. This closes any checkpoints that the solver had open.
    Copying,
    /// Redo all the decisions from the root.
    Recomputation,
}

/// How a search with an objective goes on after a solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    /// Go on in the same tree, under the new bound.
    #[default]
    BranchAndBound,
    /// Start again from the root, under the new bound.
    Restart,
}
