//! Changing strategy when a condition stops holding.

use crate::search::combinators::prune::prune;
use crate::search::expression::Expression;
use crate::search::machine::{Evaluator, Prepare};
use crate::search::protocol::{Address, Flow, Node, Step, Stop, Strategy};

/// Runs `first` for as long as `condition` holds. It is tested at the start and on entering each node, and a node
/// where it is false is the root of a search by `second`.
pub fn if_then_else(condition: Expression, first: Strategy, second: Strategy) -> Strategy {
    switch_unless(condition, first, second)
}

pub(crate) fn switch_unless(condition: impl Prepare, first: Strategy, second: Strategy) -> Strategy {
    Strategy::new(|layout, next| {
        let second = layout.lay_out(second, next);
        let first = layout.lay_out_in_scope(first, next);
        let condition = condition.prepare(layout);
        layout.add(IfThenElse { condition, second }, first)
    })
}

/// Runs `body`, and prunes each node where `condition` is false.
pub fn limit(condition: Expression, body: Strategy) -> Strategy {
    if_then_else(condition, body, prune())
}

/// Runs `body` until it first succeeds, and prunes the rest of it.
pub fn once(body: Strategy) -> Strategy {
    limit(Expression::solutions().less_than(1), body)
}

struct IfThenElse {
    condition: Evaluator,
    second: Address,
}

impl Step for IfThenElse {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.open_scope();
        if self.condition.evaluate_in_scope(node)?.is_true() {
            return Ok(Flow::Next);
        }
        node.escape_scope();
        Ok(Flow::Jump(self.second))
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(if self.condition.evaluate_in_scope(node)?.is_true() { Flow::Next } else { Flow::Escape(self.second) })
    }
}
