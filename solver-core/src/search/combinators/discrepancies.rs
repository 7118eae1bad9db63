//! The discrepancies of a strategy, as a variable that constraints can limit.

use crate::View;
use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};

/// Runs `body`, keeping `count` at least the discrepancies so far, and fixing it to them when `body` succeeds.
pub fn count_discrepancies(count: View, body: Strategy) -> Strategy {
    Strategy::new(move |program, next| {
        program.is_repeatable = true;
        let settle = Strategy::from_step(Settle { count });
        let settle = program.lay_out_in_scope(settle, next);
        let body = program.lay_out(body, settle);
        program.add(Count { count }, body)
    })
}

struct Count {
    count: View,
}

impl Step for Count {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.open_scope();
        node.impose(self.count.at_least(0))?;
        Ok(Flow::Next)
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.assume(self.count.at_least(node.discrepancies_in_scope().into()))?;
        Ok(Flow::Next)
    }
}

struct Settle {
    count: View,
}

impl Step for Settle {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.fix(self.count, node.discrepancies_in_scope().into())?;
        Ok(Flow::Next)
    }
}

/// Does nothing, and keeps the solver from learning. A strategy needs this if it explores a tree several times and
/// relies on meeting the same domains each time. [`count_discrepancies`] implies it.
pub fn repeatable() -> Strategy {
    Strategy::new(|program, next| {
        program.is_repeatable = true;
        next
    })
}
