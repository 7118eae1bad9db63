//! Running a strategy again until it is exhaustive.

use crate::search::expression::{Expression, Term};
use crate::search::protocol::{Address, Demand, Flag, Flow, Node, Step, Stop, Strategy};

/// Runs `body`, and runs it again from the same node for as long as it was pruned and `condition` holds.
///
/// The statistics in `condition` cover all the runs. If `condition` ends them, that counts as a prune.
pub fn restart(condition: Expression, body: Strategy) -> Strategy {
    Strategy::new(|program, next| {
        let (pruned, gave_up) = (program.memory.add_flag(), program.prune_flag());
        let body = program.catching(pruned, |program| program.lay_out_in_scope(body, next));
        let condition = condition.prepare(program);
        program.demand(Demand::SinglePass("`restart`"));
        program.add(Restart { condition, body, pruned, gave_up }, next)
    })
}

struct Restart {
    condition: Box<dyn Term>,
    body: Address,
    pruned: Flag,
    gave_up: Flag,
}

impl Step for Restart {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor == 0 {
            node.open_scope();
        } else if !self.condition.evaluate(node)?.is_true() {
            return Ok(Flow::Prune(self.gave_up));
        }
        Ok(Flow::Attempt { body: self.body, retry: self.pruned })
    }
}
