//! All that a search has imposed on the way to each node, and why. It is kept only if failures are to be explained.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Atom;
use crate::constraints::Formula;
use crate::search::protocol::position::ScopeId;

/// Why a search imposes a constraint, or cuts a node off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Motive {
    /// It is a branch, or something else that the strategy says.
    #[default]
    Decision,
    /// Only better solutions are wanted.
    Bound,
    /// A symmetric branch has been explored.
    Symmetry,
    /// The discrepancies are counted or limited.
    Discrepancies,
    /// An earlier run has found this solution.
    Repeat,
}

#[derive(Clone)]
pub(crate) enum Claim {
    Atom(Atom),
    Formula(Arc<Formula>),
}

pub(crate) struct Premise {
    pub claim: Claim,
    pub motive: Motive,
    /// The number of the node that imposed it, and the solver's level there.
    pub node: u64,
    pub level: usize,
    previous: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Journal {
    pub premises: Vec<Premise>,
    /// That of the next premise.
    pub motive: Motive,
    /// Why the strategy has cut the present node off, if it says.
    pub cut_for: Option<Motive>,
    /// Whether a trial has failed at the present node. What was tried is no premise, and a conflict may rest on it.
    pub has_tried: bool,
    latest: Option<u32>,
    /// The latest premise of each node before the present one. There is no node 0.
    ends: Vec<Option<u32>>,
    /// The latest premise where a node began an attempt, from which it is tried again.
    attempts: FxHashMap<(u64, u32), Option<u32>>,
    parent: u64,
    /// By node, the decision of its second child, once the first has been entered.
    remaining: FxHashMap<u64, Atom>,
}

impl Journal {
    /// Begins the next node.
    #[cold]
    pub fn enter(&mut self, parent: u64, retried: Option<ScopeId>) {
        self.ends.push(self.latest);
        let attempt = retried.and_then(|scope| self.attempts.remove(&(parent, scope.0)));
        self.latest = attempt.unwrap_or(self.ends[parent as usize]);
        (self.parent, self.cut_for, self.has_tried) = (parent, None, false);
    }

    #[cold]
    pub fn begin_attempt(&mut self, scope: ScopeId) {
        self.attempts.insert((self.node(), scope.0), self.latest);
    }

    #[cold]
    pub fn note(&mut self, claim: Claim, level: usize) {
        let previous = self.latest.replace(self.premises.len() as u32);
        self.premises.push(Premise { claim, motive: self.motive, node: self.node(), level, previous });
    }

    /// A second branch is the negation of the first as a reader sees that. After `x = 1` it is `x != 1`, which unlike
    /// the solver's `x >= 2` says nothing of the values that earlier decisions removed.
    #[cold]
    pub fn note_branch(&mut self, decision: Atom, level: usize) {
        let decision = self.remaining.remove(&self.parent).unwrap_or_else(|| {
            self.remaining.insert(self.parent, !decision);
            decision
        });
        self.note(Claim::Atom(decision), level);
    }

    /// The places of the premises of the present node and its ancestors, oldest first.
    pub fn path(&self) -> Vec<usize> {
        let places = std::iter::successors(self.latest, |&place| self.premises[place as usize].previous);
        let mut path: Vec<usize> = places.map(|place| place as usize).collect();
        path.reverse();
        path
    }

    fn node(&self) -> u64 {
        self.ends.len() as u64
    }
}
