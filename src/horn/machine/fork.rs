//! A choice between alternatives that is being explored.
//!
//! Each alternative is run up to a join. If it has bound nothing that the rest of the goal can see, it stops
//! there and leaves an *open end*; otherwise it runs on through a copy of the rest. If every end is open, the
//! rest is run once, after the or-node. If only some are, it is run again at each of those.

use super::calls::Context;
use super::continuation::Continuation;
use crate::horn::clauses::PredicateId;
use crate::horn::draft::{JoinId, SequenceId};
use crate::horn::terms::{Arguments, Mark, Term, VariableId};

/// What running one goal leads to.
pub enum Flow {
    Proceed(Continuation),
    Fail,
    Branch(Alternatives, Continuation),
}

pub enum Alternatives {
    /// A disjunction, or its last goal.
    Goals(Term),
    /// The clauses of a predicate, from this position among those that its index offers.
    Clauses { predicate: PredicateId, arguments: Arguments, position: usize, wanted_body: Option<Term> },
}

pub struct Fork {
    /// `None` once the last has started.
    pub alternatives: Option<Alternatives>,
    pub context: Context,
    pub rest: Continuation,
    /// The rest behind this fork's join, or behind that of the fork whose last goal this one is.
    pub joined_rest: Continuation,
    /// The depth of the fork whose join it uses, if that is not its own.
    pub borrowed_join: Option<usize>,
    pub join: Option<JoinId>,
    pub mark: Mark,
    /// Every variable that is older than the fork is less than this one.
    pub horizon: VariableId,
    /// The sequence that gets the or-node.
    pub parent: SequenceId,
    pub branches: Vec<Branch>,
    /// Once the alternatives are done: where the rest is still to be run, last first.
    pub resumptions: Option<Vec<SequenceId>>,
}

pub struct Branch {
    pub sequence: SequenceId,
    pub open_ends: Vec<SequenceId>,
    /// Some path through it ran on into the rest.
    pub has_copied_rest: bool,
}

impl Flow {
    pub fn proceed_if(holds: bool, rest: Continuation) -> Flow {
        if holds { Flow::Proceed(rest) } else { Flow::Fail }
    }
}

impl Fork {
    /// The sequences that still need the rest, last first: as few as the copies made so far allow.
    pub fn open_sequences(&self) -> Vec<SequenceId> {
        let is_open = |branch: &Branch| !branch.open_ends.is_empty();
        if !self.branches.iter().any(|branch| branch.has_copied_rest) {
            return self.branches.iter().any(is_open).then_some(self.parent).into_iter().collect();
        }
        let mut sequences = Vec::new();
        for branch in self.branches.iter().rev().filter(|branch| is_open(branch)) {
            if branch.has_copied_rest {
                sequences.extend(branch.open_ends.iter().rev());
            } else {
                sequences.push(branch.sequence);
            }
        }
        sequences
    }
}
