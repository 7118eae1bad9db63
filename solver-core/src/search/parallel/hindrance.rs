//! What keeps a search from being explored in pieces, with the result that one thread gives.

use crate::Learning;
use crate::search::engine::{self, Exploration, Optimisation, Options, Restoration};
use crate::search::protocol::{Demand, Layout};

/// Why pieces would not give what one thread gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hindrance {
    /// The search cannot be cut, because of the thing that is named.
    Indivisible(&'static str),
    /// The branching is random or depends on earlier nodes. Pieces give the solutions in another order.
    Adaptive,
    /// The branching reads domains, which nogoods narrow. Unless learning is off, pieces may give another order.
    Learning,
}

impl Hindrance {
    pub(super) fn of(layout: &Layout, options: &Options) -> Option<Hindrance> {
        let is_static = !layout.reads_domains && layout.steps.iter().all(|placed| placed.step.is_static());
        let follows_nogoods = !is_static && engine::learning(layout, options) != Learning::Off;
        (obstacle(layout, options).map(Hindrance::Indivisible))
            .or(layout.is_adaptive.then_some(Hindrance::Adaptive))
            .or(follows_nogoods.then_some(Hindrance::Learning))
    }
}

fn obstacle(layout: &Layout, options: &Options) -> Option<&'static str> {
    // The last laid out is the first in the strategy.
    let demand = layout
        .demands
        .last()
        .map(|&(Demand::Sequence(what) | Demand::SinglePass(what) | Demand::OneThread(what))| what);
    let others = [
        (options.exploration != Exploration::DepthFirst, "an exploration other than depth-first"),
        (options.restoration != Restoration::Trailing, "a restoration other than trailing"),
        (options.optimisation != Optimisation::BranchAndBound, "optimisation by restarts"),
        (options.limits.nodes.or(options.limits.failures).is_some(), "a limit on nodes or failures"),
        (layout.has_scopes, "a combinator"),
        (!layout.followed.is_empty(), "branching that follows the conflicts"),
    ];
    demand.or_else(|| others.into_iter().find_map(|(applies, what)| applies.then_some(what)))
}
