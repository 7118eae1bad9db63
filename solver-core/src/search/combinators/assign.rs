//! Setting a search variable.

use crate::search::expression::{Expression, SearchVariable, Term};
use crate::search::protocol::{Demand, Flow, Node, Step, Stop, Strategy};

/// Gives a search variable the value of an expression. Backtracking does not undo that.
pub fn assign(variable: SearchVariable, value: impl Into<Expression>) -> Strategy {
    let value = value.into();
    Strategy::new(move |program, next| {
        program.demand(Demand::Sequence("a search variable"));
        let step = Assign { place: program.variable(variable.0), value: value.prepare(program) };
        program.add(step, next)
    })
}

struct Assign {
    place: usize,
    value: Box<dyn Term>,
}

impl Step for Assign {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.memory.variables[self.place] = self.value.evaluate(node)?;
        Ok(Flow::Next)
    }
}
