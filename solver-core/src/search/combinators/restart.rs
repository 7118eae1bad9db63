//! Running a strategy again until it is exhaustive.

use crate::search::expression::Expression;
use crate::search::machine::{Evaluator, Prepare};
use crate::search::protocol::{Address, Demand, Flow, Node, Step, Stop, Strategy};

/// Runs `body`, and runs it again from the same node for as long as it was pruned and `condition` holds.
///
/// The statistics in `condition` cover all the runs. If `condition` ends them, that counts as a prune.
pub fn restart(condition: Expression, body: Strategy) -> Strategy {
    restart_while(condition, body)
}

pub(crate) fn restart_while(condition: impl Prepare, body: Strategy) -> Strategy {
    Strategy::new(|layout, next| {
        let body = layout.lay_out_in_scope(body, next);
        let condition = condition.prepare(layout);
        layout.demand(Demand::SinglePass("`restart`"));
        layout.add(Restart { condition, body }, next)
    })
}

struct Restart {
    condition: Evaluator,
    body: Address,
}

impl Step for Restart {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor == 0 {
            node.open_scope();
        } else if !self.condition.evaluate(node)?.is_true() {
            return Ok(Flow::Prune(Some(node.position.catcher)));
        }
        Ok(Flow::Attempt { body: self.body, scope: node.position.scope, catches: true })
    }
}
