//! What a search tells of its nodes and of its end.

use crate::{Atom, Domains};

/// A node that has just been explored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Visit {
    /// Its place in the order of visits, from 1.
    pub number: u64,
    /// The number of its parent, unless it is the root.
    pub parent: Option<u64>,
    /// The branch that leads to it. There is none at the root, where a strategy starts again from the parent, or in a
    /// goal's choice that is not between an atom and its negation.
    pub decision: Option<Atom>,
    /// Whether a strategy starts again from the parent here.
    pub is_retry: bool,
    /// The choices made on the way to it.
    pub depth: u32,
    /// What became of it.
    pub outcome: Outcome,
}

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It has two children.
    Branched,
    /// It has no solution.
    Failed,
    /// The strategy cut it off unexplored.
    Pruned,
    /// It is a solution.
    Solution,
}

/// Why a search has no more nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The strategy has no other solution. With an objective, it has no better one.
    Exhausted,
    /// The strategy has finished, but left out parts of its tree.
    Pruned,
    /// A limit, an interrupt or an error cut the search short.
    Stopped,
}

/// Is told of every node. A closure with the same parameters as `visit` is an observer.
pub trait Observer {
    /// `domains` are those of the node. After a failure they are as propagation left them.
    fn visit(&mut self, visit: &Visit, domains: &Domains);
}

impl<F: FnMut(&Visit, &Domains)> Observer for F {
    fn visit(&mut self, visit: &Visit, domains: &Domains) {
        self(visit, domains);
    }
}
