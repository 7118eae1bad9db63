//! Optimisation by starting again after each solution.

use crate::search::protocol::{Address, Flow, Node, State, Step, Stop, Strategy};

/// Drops what is left of `body` after a solution, and runs it again. The engine supplies the bound.
///
/// If it `forgets`, each run starts with nothing stored.
pub(crate) fn restart_after_solutions(body: Strategy, forgets: bool) -> Strategy {
    Strategy::new(move |layout, next| {
        let body = layout.lay_out_in_scope(body, next);
        layout.add(RestartAfterSolutions { body, forgets, solutions_before: 0 }, next)
    })
}

struct RestartAfterSolutions {
    body: Address,
    forgets: bool,
    solutions_before: u64,
}

impl Step for RestartAfterSolutions {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor == 0 {
            node.open_scope();
        } else if self.forgets {
            node.memory.state = State::default();
        }
        self.solutions_before = node.statistics.solutions;
        Ok(Flow::Attempt { body: self.body, scope: node.position.scope, catches: false })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let is_over = node.statistics.solutions > self.solutions_before;
        Ok(if is_over { Flow::Abandon(node.position.scope) } else { Flow::Next })
    }
}
