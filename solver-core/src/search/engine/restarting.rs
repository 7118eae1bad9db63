//! Optimisation by starting again after each solution.

use crate::search::protocol::{Address, Flag, Flow, Node, Step, Stop, Strategy};

/// Drops what is left of `body` after a solution, and runs it again. The engine supplies the bound.
pub(crate) fn restart_after_solutions(body: Strategy) -> Strategy {
    Strategy::new(|program, next| {
        let body = program.lay_out_in_scope(body, next);
        let cut = program.memory.add_flag();
        program.add(RestartAfterSolutions { body, cut, solutions_before: 0 }, next)
    })
}

struct RestartAfterSolutions {
    body: Address,
    cut: Flag,
    solutions_before: u64,
}

impl Step for RestartAfterSolutions {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor == 0 {
            node.open_scope();
        }
        self.solutions_before = node.statistics.solutions;
        Ok(Flow::Attempt { body: self.body, retry: self.cut })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(if node.statistics.solutions > self.solutions_before { Flow::Abandon(self.cut) } else { Flow::Next })
    }
}
