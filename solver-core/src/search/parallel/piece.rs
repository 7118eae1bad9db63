//! An open node, in a form that another solver of the same model can take up.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Atom;
use crate::search::engine::Edge;
use crate::search::protocol::{Carried, Position};

/// A subtree of a search. Its hash tells where it branches off, and is the same in every process.
#[derive(Clone)]
pub struct Piece {
    /// The way to its parent.
    pub(super) path: Option<Arc<Segment>>,
    pub(super) edge: Edge,
    pub(super) position: Position,
    pub(super) carried: Carried,
}

impl Hash for Piece {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Position { step, depth, discrepancies, .. } = self.position;
        (self.edge.decision(), step.0, depth, discrepancies).hash(state);
    }
}

/// What happened between one choice and the next. Pieces share the segments of their ancestors.
///
/// A path holds the results of the steps on it, which are never run again: they read domains, and another solver, with
/// other nogoods or a better bound, would read something else.
pub(super) struct Segment {
    pub parent: Option<Arc<Segment>>,
    pub ancestors: usize,
    pub assumed: Box<[Atom]>,
    /// The values of the variables that became fixed. Steps have passed over these for good, so they must be fixed again
    /// even where that took a nogood. As a rule they follow from `assumed`, and cost nothing.
    pub fixed: Box<[Atom]>,
}

impl Drop for Segment {
    /// A path may be far longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut segment) = next.and_then(Arc::into_inner) {
            next = segment.parent.take();
        }
    }
}
