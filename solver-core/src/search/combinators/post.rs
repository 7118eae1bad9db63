//! A constraint that is renewed at every node.

use crate::View;
use crate::search::expression::Expression;
use crate::search::machine::{Evaluator, Prepare};
use crate::search::number::Number;
use crate::search::operator::Relation;
use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};

/// Runs `body`, and at its start and at each of its nodes relates `variable` to the value that `bound` has then.
pub fn post(variable: View, relation: Relation, bound: impl Into<Expression>, body: Strategy) -> Strategy {
    let bound = bound.into();
    Strategy::new(move |layout, next| {
        let body = layout.lay_out_in_scope(body, next);
        let bound = bound.prepare(layout);
        layout.add(Post { variable, relation, bound }, body)
    })
}

struct Post {
    variable: View,
    relation: Relation,
    bound: Evaluator,
}

impl Step for Post {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.open_scope();
        self.watch(node)?;
        node.propagate()?;
        Ok(Flow::Next)
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let (variable, bound) = (self.variable, self.bound.evaluate(node)?);
        let (min, max) = (node.solver.min(variable), node.solver.max(variable));
        let (at_min, at_max) = (Number::Int(min).compare(bound), Number::Int(max).compare(bound));
        if at_min == at_max {
            // Every value compares alike, as it does with any bound too large to be an integer.
            return if self.relation.holds(at_min) { Ok(Flow::Next) } else { Err(Stop::Failed) };
        }
        let (below, above) = (bound.floor().to_integer().unwrap_or(min), bound.ceil().to_integer().unwrap_or(max));
        match self.relation {
            Relation::Less => node.assume(!variable.at_least(above))?,
            Relation::AtMost => node.assume(variable.at_most(below))?,
            Relation::Greater => node.assume(!variable.at_most(below))?,
            Relation::AtLeast => node.assume(variable.at_least(above))?,
            Relation::Equal if below == above => node.assume(variable.equals(below))?,
            Relation::Equal => return Err(Stop::Failed),
            Relation::Different if below == above => node.assume(!variable.equals(below))?,
            Relation::Different => {}
        }
        Ok(Flow::Next)
    }
}
