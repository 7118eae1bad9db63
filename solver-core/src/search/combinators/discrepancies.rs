//! The discrepancies of a strategy, as a variable that constraints can limit.

use std::rc::Rc;

use crate::View;
use crate::search::machine::{ViewCode, in_scope};
use crate::search::protocol::{Flow, Motive, Node, Place, Step, Stop, Strategy};

/// Runs `body`, keeping `count` at least the discrepancies so far, and fixing it to them when `body` succeeds.
pub fn count_discrepancies(count: View, body: Strategy) -> Strategy {
    count_into(ViewCode::Fixed(count), Vec::new(), body)
}

/// The code of the variable reads these registers.
pub(crate) fn count_into(count: ViewCode, registers: Vec<Place>, body: Strategy) -> Strategy {
    let count = Rc::new(Counter { count, registers });
    Strategy::new(move |layout, next| {
        layout.is_repeatable = true;
        let settle = layout.lay_out_in_scope(Strategy::from_step(Settle(Rc::clone(&count))), next);
        let body = layout.lay_out(body, settle);
        layout.add(Count(count), body)
    })
}

struct Counter {
    count: ViewCode,
    registers: Vec<Place>,
}

impl Counter {
    fn variable(&self, node: &mut Node) -> Result<View, Stop> {
        in_scope(&self.registers, node, |node| self.count.get(node).ok_or_else(|| node.stop()))
    }
}

struct Count(Rc<Counter>);

impl Step for Count {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.open_scope();
        self.watch(node)?;
        node.propagate().map(|()| Flow::Next)
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let count = self.0.variable(node)?;
        node.for_motive(Motive::Discrepancies, |node| {
            node.assume(count.at_least(node.discrepancies_in_scope().into()))
        })?;
        Ok(Flow::Next)
    }
}

struct Settle(Rc<Counter>);

impl Step for Settle {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let count = self.0.variable(node)?;
        node.for_motive(Motive::Discrepancies, |node| node.fix(count, node.discrepancies_in_scope().into()))?;
        Ok(Flow::Next)
    }
}

/// Does nothing, and keeps the solver from learning. A strategy needs this if it explores a tree several times and
/// relies on meeting the same domains each time. [`count_discrepancies`] implies it.
pub fn repeatable() -> Strategy {
    Strategy::new(|layout, next| {
        layout.is_repeatable = true;
        next
    })
}
