//! One life of a combinator that watches its subtree.

use std::time::Instant;

use crate::search::protocol::position::Position;

/// Where a combinator started, and what has happened under it since.
///
/// A scope covers the combinator's own search. What comes after that search succeeds is outside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    /// The position that opened it. Its step is the watcher, and its scope encloses this one.
    pub origin: Position,
    pub started: Instant,
    /// Nodes entered before the current one.
    pub nodes: u64,
    pub failures: u64,
    pub solutions: u64,
}

impl Scope {
    pub fn new(origin: Position) -> Self {
        Scope { origin, started: Instant::now(), nodes: 0, failures: 0, solutions: 0 }
    }
}
