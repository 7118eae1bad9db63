//! Trying strategies in turn until one is exhaustive.

use crate::search::combinators::prune::prune;
use crate::search::protocol::{Address, Demand, Flow, Node, Release, Step, Stop, Strategy};

/// Runs each strategy from the same node, until one gets through without a prune. With none it is a prune.
pub fn portfolio(strategies: impl IntoIterator<Item = Strategy>) -> Strategy {
    let mut strategies: Vec<Strategy> = strategies.into_iter().collect();
    let last = strategies.pop().unwrap_or_else(prune);
    Strategy::new(|layout, next| {
        let last = layout.lay_out(last, next);
        strategies.into_iter().rfold(last, |fallback, strategy| {
            let release = layout.add(Release, next);
            let first = layout.lay_out(strategy, release);
            layout.demand(Demand::SinglePass("`portfolio`"));
            layout.add(Portfolio { first }, fallback)
        })
    })
}

/// A portfolio of two, whose second member is the next step.
struct Portfolio {
    first: Address,
}

impl Step for Portfolio {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor > 0 {
            return Ok(Flow::Next);
        }
        Ok(Flow::Attempt { body: self.first, scope: node.new_scope(), catches: true })
    }
}
