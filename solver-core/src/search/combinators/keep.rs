//! The neighbourhood of the last solution.

use rand::RngExt;

use crate::View;
use crate::search::protocol::{Demand, Flag, Flow, Node, Step, Stop, Strategy};

/// Fixes each of `variables`, with a chance of `percent` in 100, to its value in the last solution of the search.
/// Before the first solution it does nothing.
///
/// Ruling out any value in this way counts as a prune, so a [`restart`](crate::search::restart) around it goes on to
/// another neighbourhood, and the search does not claim to be exhaustive.
pub fn keep(variables: impl Into<Vec<View>>, percent: u32) -> Strategy {
    let variables = variables.into();
    Strategy::new(move |program, next| {
        program.demand(Demand::SinglePass("a neighbourhood"));
        let step = Keep { start: program.remember(&variables), variables, percent, pruned: program.prune_flag() };
        program.add(step, next)
    })
}

struct Keep {
    variables: Vec<View>,
    /// Where their values start in the last solution.
    start: usize,
    percent: u32,
    pruned: Flag,
}

impl Step for Keep {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.statistics.solutions == 0 {
            return Ok(Flow::Next);
        }
        for (index, &variable) in self.variables.iter().enumerate() {
            let kept = variable.equals(node.memory.last_solution[self.start + index]);
            if node.random.random_range(0..100) < self.percent && !node.solver.is_true(kept) {
                node.memory.raise(self.pruned);
                node.assume(kept)?;
            }
        }
        node.propagate()?;
        Ok(Flow::Next)
    }
}
