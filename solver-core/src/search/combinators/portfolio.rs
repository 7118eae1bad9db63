//! Trying strategies in turn until one is exhaustive.

use crate::search::combinators::prune::prune;
use crate::search::protocol::{Address, Demand, Flag, Flow, Node, Step, Stop, Strategy};

/// Runs each strategy from the same node, until one gets through without a prune. With none it is a prune.
pub fn portfolio(strategies: impl IntoIterator<Item = Strategy>) -> Strategy {
    let mut strategies: Vec<Strategy> = strategies.into_iter().collect();
    let last = strategies.pop().unwrap_or_else(prune);
    Strategy::new(|program, next| {
        let last = program.lay_out(last, next);
        strategies.into_iter().rfold(last, |fallback, strategy| {
            let pruned = program.memory.add_flag();
            let first = program.catching(pruned, |program| program.lay_out(strategy, next));
            program.demand(Demand::SinglePass("`portfolio`"));
            program.add(Portfolio { first, pruned }, fallback)
        })
    })
}

/// A portfolio of two, whose second member is the next step.
struct Portfolio {
    first: Address,
    pruned: Flag,
}

impl Step for Portfolio {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(if node.position.cursor == 0 { Flow::Attempt { body: self.first, retry: self.pruned } } else { Flow::Next })
    }
}
