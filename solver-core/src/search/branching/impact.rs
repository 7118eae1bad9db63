//! Learning how much a branch on each variable shrinks the search space.

use crate::search::protocol::Node;
use crate::{Atom, View};

/// The weight of the newest observation in a variable's average.
const RECENCY: f64 = 0.125;

/// The impact of a left branch is the share of the product of the domain sizes that it removes; 1 if it fails.
pub(crate) struct Impacts {
    /// Each starts at the most that is possible, so that untried variables get their turn.
    pub averages: Vec<f64>,
    pending: Option<Trial>,
}

/// A branch whose effect has not been seen yet.
struct Trial {
    index: usize,
    decision: Atom,
    node: u64,
    log_space: f64,
}

impl Impacts {
    pub fn new(count: usize) -> Self {
        Impacts { averages: vec![1.0; count], pending: None }
    }

    pub fn begin(&mut self, index: usize, decision: Atom, variables: &[View], node: &Node) {
        let log_space = log_space(variables, node);
        self.pending = Some(Trial { index, decision, node: node.statistics.nodes, log_space });
    }

    /// Settles the pending trial. If the labelling is next run anywhere but in its left child, that child failed.
    pub fn settle(&mut self, variables: &[View], node: &Node) {
        let Some(trial) = self.pending.take() else { return };
        let survived = node.statistics.nodes == trial.node + 1 && node.solver.is_true(trial.decision);
        let remaining = if survived { (log_space(variables, node) - trial.log_space).exp().min(1.0) } else { 0.0 };
        let average = &mut self.averages[trial.index];
        *average += RECENCY * (1.0 - remaining - *average);
    }
}

fn log_space(variables: &[View], node: &Node) -> f64 {
    variables.iter().map(|&variable| (node.solver.size(variable) as f64).ln()).sum()
}
