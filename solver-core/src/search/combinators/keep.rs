//! The neighbourhood of the last solution.

use rand::RngExt;

use crate::View;
use crate::search::expression::Expression;
use crate::search::machine::{Evaluator, Prepare};
use crate::search::protocol::{Demand, Flow, Node, Step, Stop, Strategy};

/// Fixes each of `variables`, with a chance of `percent` in 100, to its value in the last solution of the search.
/// Before the first solution it does nothing.
///
/// Ruling out any value in this way counts as a prune, so a [`restart`](crate::search::restart) around it goes on to
/// another neighbourhood, and the search does not claim to be exhaustive.
pub fn keep(variables: impl Into<Vec<View>>, percent: u32) -> Strategy {
    keep_share(variables.into(), Expression::from(i64::from(percent)))
}

/// As [`keep`], with a percentage that is worked out each time.
pub(crate) fn keep_share(variables: Vec<View>, percent: impl Prepare) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.demand(Demand::SinglePass("a neighbourhood"));
        let step = Keep { start: layout.remember(&variables), variables, percent: percent.prepare(layout) };
        layout.add(step, next)
    })
}

struct Keep {
    variables: Vec<View>,
    /// Where their values start in the last solution.
    start: usize,
    percent: Evaluator,
}

impl Step for Keep {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.statistics.solutions == 0 {
            return Ok(Flow::Next);
        }
        let percent = self.percent.evaluate(node)?.to_float();
        for (index, &variable) in self.variables.iter().enumerate() {
            let kept = variable.equals(node.memory.last_solution[self.start + index]);
            if f64::from(node.random.random_range(0..100u32)) < percent && !node.solver.is_true(kept) {
                node.scopes[node.position.catcher].is_pruned = true;
                node.assume(kept)?;
            }
        }
        node.propagate()?;
        Ok(Flow::Next)
    }
}
