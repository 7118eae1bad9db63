//! One life of a combinator.

use std::ops::{Index, IndexMut};
use std::time::Instant;

use crate::search::number::Number;
use crate::search::protocol::carried::Carried;
use crate::search::protocol::position::{Position, ScopeId};

/// Where a combinator started, and what has happened under it since.
///
/// A scope covers the combinator's own search. What comes after that search succeeds is outside it. The counts are kept
/// only for a combinator that watches its subtree.
pub(crate) struct Scope {
    /// The position that opened it. Its step is the watcher, and its scope encloses this one.
    pub origin: Position,
    pub carried: Carried,
    pub started: Instant,
    pub counts: Counts,
    /// Whether the attempt under way has been cut short.
    pub is_pruned: bool,
    /// A search variable, or the bound of a wave.
    pub value: Number,
    /// A number that no other scope of waves has.
    pub number: u64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    /// Nodes entered before the current one.
    pub nodes: u64,
    pub failures: u64,
    pub solutions: u64,
}

impl Scope {
    pub fn new(origin: Position, carried: Carried, started: Instant) -> Self {
        Scope {
            origin,
            carried,
            started,
            counts: Counts::default(),
            is_pruned: false,
            value: Number::Int(0),
            number: 0,
        }
    }
}

impl Index<ScopeId> for Vec<Scope> {
    type Output = Scope;

    #[inline]
    fn index(&self, id: ScopeId) -> &Scope {
        &self[id.0 as usize]
    }
}

impl IndexMut<ScopeId> for Vec<Scope> {
    #[inline]
    fn index_mut(&mut self, id: ScopeId) -> &mut Scope {
        &mut self[id.0 as usize]
    }
}
