//! Finding one value for each variable that the strategy left open.
//!
//! This is a small depth-first search within a single node. Its choices are not part of the tree, so they can neither
//! repeat a solution nor be reordered by the engine.

use crate::search::branching::value_order::split_then_min;
use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};
use crate::{Atom, View};

/// Fixes `variables` to their lexicographically least values that propagation accepts, or fails.
pub(crate) fn complete(variables: Vec<View>) -> Strategy {
    Strategy::from_step(Complete(Completion { variables, trials: Vec::new() }))
}

/// Fails unless `variables` can all be fixed. It leaves them as they were.
pub fn probe_completion(variables: impl Into<Vec<View>>) -> Strategy {
    Strategy::from_step(Probe(Completion { variables: variables.into(), trials: Vec::new() }))
}

struct Complete(Completion);

impl Step for Complete {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        self.0.find(node)?;
        Ok(Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}

struct Probe(Completion);

impl Step for Probe {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let level = node.solver.checkpoint();
        self.0.find(node)?;
        node.solver.backtrack_to(level);
        Ok(Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}

struct Completion {
    variables: Vec<View>,
    trials: Vec<Trial>,
}

struct Trial {
    index: usize,
    decision: Atom,
    level: usize,
}

impl Completion {
    fn find(&mut self, node: &mut Node) -> Result<(), Stop> {
        self.trials.clear();
        let (mut index, mut last_refuted) = (0, None);
        while let Some(skipped) = self.variables[index..].iter().position(|&variable| !node.solver.is_fixed(variable)) {
            index += skipped;
            let variable = self.variables[index];
            // The least value nearly always does, so a wide domain is halved only once that has failed.
            let mut decision = if last_refuted == Some(index) {
                split_then_min(variable, node.solver)
            } else {
                variable.at_most(node.solver.min(variable))
            };
            self.trials.push(Trial { index, decision, level: node.solver.checkpoint() });
            while !node.survives(decision)? {
                let trial = self.trials.pop().ok_or(Stop::Failed)?;
                node.count_failure();
                node.solver.backtrack_to(trial.level);
                if node.guard.is_reached(&node.statistics) {
                    return Err(Stop::Limit);
                }
                (index, decision, last_refuted) = (trial.index, !trial.decision, Some(trial.index));
            }
        }
        Ok(())
    }
}
