//! The flags of `solve` that choose the engine.

use clap::{Args, ValueEnum};
use clpzinc_solver_core::Learning;
use clpzinc_solver_core::search::{Exploration, Optimisation, Restoration};

// The dimensions of the bundled solver's search that are independent of the strategy.
#[derive(Args, Clone, Debug, Default, PartialEq, Eq)]
#[command(next_help_heading = "Search engine")]
pub(crate) struct SearchFlags {
    /// The order in which nodes are visited
    #[arg(long, value_enum, value_name = "ORDER", default_value_t)]
    pub exploration: ExplorationFlag,
    /// How the state of an open node is brought back
    #[arg(long, value_enum, value_name = "POLICY", default_value_t)]
    pub restoration: RestorationFlag,
    /// How an optimisation goes on after a solution
    #[arg(long, alias = "optimization", value_enum, value_name = "METHOD", default_value_t)]
    pub optimisation: OptimisationFlag,
    /// Whether to learn from failures; `auto` does while it pays
    #[arg(long, value_enum, value_name = "WHEN", default_value_t)]
    pub learning: LearningFlag,
    /// As --trace, and wait for Enter after each node
    #[arg(long)]
    pub step: bool,
    /// Print each decision, read and failure on standard error
    #[arg(long)]
    pub trace: bool,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ExplorationFlag {
    #[default]
    DepthFirst,
    BreadthFirst,
    BestFirst,
    IterativeDeepening,
    LimitedDiscrepancy,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RestorationFlag {
    #[default]
    Trailing,
    Copying,
    Recomputation,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum OptimisationFlag {
    #[default]
    BranchAndBound,
    Restart,
}

#[derive(ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LearningFlag {
    #[default]
    Auto,
    On,
    Off,
}

impl From<LearningFlag> for Learning {
    fn from(flag: LearningFlag) -> Self {
        match flag {
            LearningFlag::Auto => Self::Auto,
            LearningFlag::On => Self::On,
            LearningFlag::Off => Self::Off,
        }
    }
}

impl From<ExplorationFlag> for Exploration {
    fn from(flag: ExplorationFlag) -> Self {
        match flag {
            ExplorationFlag::DepthFirst => Self::DepthFirst,
            ExplorationFlag::BreadthFirst => Self::BreadthFirst,
            ExplorationFlag::BestFirst => Self::BestFirst,
            ExplorationFlag::IterativeDeepening => Self::IterativeDeepening,
            ExplorationFlag::LimitedDiscrepancy => Self::LimitedDiscrepancy,
        }
    }
}

impl From<RestorationFlag> for Restoration {
    fn from(flag: RestorationFlag) -> Self {
        match flag {
            RestorationFlag::Trailing => Self::Trailing,
            RestorationFlag::Copying => Self::Copying,
            RestorationFlag::Recomputation => Self::Recomputation,
        }
    }
}

impl From<OptimisationFlag> for Optimisation {
    fn from(flag: OptimisationFlag) -> Self {
        match flag {
            OptimisationFlag::BranchAndBound => Self::BranchAndBound,
            OptimisationFlag::Restart => Self::Restart,
        }
    }
}
