//! Setting a search variable.

use crate::search::expression::{Expression, SearchVariable};
use crate::search::machine::{Evaluator, Prepare};
use crate::search::protocol::{Demand, Flow, Node, Step, Stop, Strategy};

/// Gives a search variable the value of an expression. Backtracking does not undo that.
pub fn assign(variable: SearchVariable, value: impl Into<Expression>) -> Strategy {
    let value = value.into();
    Strategy::new(move |layout, next| {
        layout.demand(Demand::Sequence("a search variable"));
        let step = Assign { slot: variable.0 as i64, value: value.prepare(layout) };
        layout.add(step, next)
    })
}

struct Assign {
    slot: i64,
    value: Evaluator,
}

impl Step for Assign {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let value = self.value.evaluate(node)?;
        node.memory.variables.insert(self.slot, value);
        Ok(Flow::Next)
    }
}
