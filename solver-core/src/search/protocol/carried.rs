//! What a node of a search program passes on to its children, besides its position.
//!
//! All of it is immutable and shared, so any order of exploration and any thread can take a node up.

use std::sync::Arc;

use crate::constraints::Formula;
use crate::search::protocol::position::Address;
use crate::search::protocol::state::Key;
use crate::search::protocol::symmetry::Symmetries;
use crate::search::protocol::value::{Saved, Value};

#[derive(Clone, Default)]
pub(crate) struct Carried {
    /// The registers that are needed after the latest step that may branch.
    pub saved: Option<Arc<Saved>>,
    pub callers: Chain<Frame>,
    pub history: Chain<Change>,
}

/// Where a procedure returns to.
pub(crate) struct Frame {
    pub resume: Address,
    pub saved: Saved,
    /// The caller's own `Position::calls`.
    pub calls: u32,
}

/// Something that has happened on the way to a node, and that the solver's atoms do not tell.
pub(crate) enum Change {
    Stored {
        key: Key,
        old: Option<Value>,
        new: Value,
    },
    Posted(Arc<Formula>),
    /// The way has led through a wave. The number tells one run of waves from all others.
    Wave {
        waves: u64,
        bound: u32,
    },
    /// From here on the symmetries are broken. The level is one more than that of those around them.
    Breaking {
        symmetries: Arc<Symmetries>,
        level: u32,
    },
    /// While symmetries are broken: a constraint of the goal.
    Decided(Formula),
    /// While symmetries are broken: the alternative before this one has explored all where the formula holds.
    Explored(Formula),
}

/// A list that shares its older items, newest first.
pub(crate) struct Chain<T>(Option<Arc<Link<T>>>);

struct Link<T> {
    item: T,
    length: usize,
    older: Chain<T>,
}

impl<T> Chain<T> {
    pub fn push(&mut self, item: T) {
        let length = self.len() + 1;
        self.0 = Some(Arc::new(Link { item, length, older: std::mem::take(self) }));
    }

    #[inline]
    pub fn split(&self) -> Option<(&T, &Chain<T>)> {
        self.0.as_deref().map(|link| (&link.item, &link.older))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, older)| older.split()).map(|(item, _)| item)
    }

    #[inline]
    pub fn is_same(&self, other: &Chain<T>) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Chain(None)
    }
}

impl<T> Clone for Chain<T> {
    #[inline]
    fn clone(&self) -> Self {
        Chain(self.0.clone())
    }
}

/// A chain may be far longer than the stack is deep.
impl<T> Drop for Link<T> {
    fn drop(&mut self) {
        let mut next = self.older.0.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.older.0.take();
        }
    }
}
