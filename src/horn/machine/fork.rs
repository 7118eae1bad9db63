//! A choice between alternatives that is being explored.

use super::calls::Context;
use super::continuation::{Continuation, Task};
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
    /// A disjunction of which the search takes one alternative, by a test.
    Cases(Term),
    /// The clauses of a predicate, from this position among those that its index offers.
    Clauses { predicate: PredicateId, arguments: Arguments, position: usize, wanted_body: Option<Term> },
}

/// What is known of the way from the root to the goal that is running.
#[derive(Clone, Copy, Default)]
pub struct Path {
    /// The number of the latest fork that is open.
    pub fork: u32,
    /// The latest of those in which a test was left to the search.
    pub tested_fork: u32,
    /// How many copies of the rest of a goal it is in.
    pub copies: u32,
}

pub struct Fork {
    /// `None` once the last has started.
    pub alternatives: Option<Alternatives>,
    pub number: u32,
    pub context: Context,
    pub path: Path,
    pub rest: Continuation,
    /// The rest behind this fork's join, or behind that of the fork whose last goal this one is.
    pub joined_rest: Continuation,
    /// The first goals of the rest, past which the join has been moved, and what follows them.
    pub absorbed: Vec<(Term, Context)>,
    pub remainder: Continuation,
    /// The depth of the fork whose join it uses, if that is not its own.
    pub borrowed_join: Option<usize>,
    pub join: Option<JoinId>,
    /// Whether to put into registers what the alternatives bind.
    pub shares: bool,
    pub mark: Mark,
    /// Every variable that is older than the fork is less than this one.
    pub horizon: VariableId,
    /// The sequence that gets the or-node.
    pub parent: SequenceId,
    pub branches: Vec<Branch>,
    /// The one that is running.
    pub branch: usize,
    pub ends: Vec<End>,
    pub stage: Stage,
}

pub enum Stage {
    Trying,
    /// These ends are still to be run on to the join, last first.
    Joining(Vec<End>),
    /// These are each to get a copy of the rest, last first.
    Copying(Vec<End>),
}

pub struct Branch {
    pub sequence: SequenceId,
    /// Some path through it ran on into the remainder.
    pub has_copied_rest: bool,
}

/// Where a path through an alternative has stopped at the join.
pub struct End {
    pub branch: usize,
    pub sequence: SequenceId,
    /// How many of the absorbed goals it has run.
    pub position: usize,
    /// Those that the rest can see, in the order of the variables.
    pub bindings: Vec<(VariableId, Term)>,
    pub path: Path,
}

impl Flow {
    pub fn proceed_if(holds: bool, rest: Continuation) -> Flow {
        if holds { Flow::Proceed(rest) } else { Flow::Fail }
    }
}

impl Fork {
    /// The absorbed goals from `position` on, then the join if the fork's `depth` is given, and then the remainder.
    pub fn rest_from(&self, position: usize, depth: Option<usize>, horizon: VariableId) -> Continuation {
        let join = depth.map(|depth| Task::Join(depth, self.absorbed.len()));
        let goals = self.absorbed[position..].iter().rev().map(|(goal, context)| Task::Goal(goal.clone(), *context));
        join.into_iter().chain(goals).fold(self.remainder.clone(), |rest, task| rest.after(task, horizon))
    }

    /// The ends, last first. Those of a branch that need the same become one, at the end of that branch.
    pub fn take_ends_to_copy_at(&mut self) -> Vec<End> {
        let mut ends = std::mem::take(&mut self.ends);
        tiny_sort::stable::sort_by_key(&mut ends, |end| end.branch);
        let mut is_uniform: Vec<bool> = self.branches.iter().map(|branch| !branch.has_copied_rest).collect();
        for own in ends.chunk_by(|a, b| a.branch == b.branch) {
            is_uniform[own[0].branch] &=
                own.iter().all(|end| end.bindings.is_empty() && end.position == own[0].position);
        }
        ends.dedup_by(|a, b| a.branch == b.branch && is_uniform[a.branch]);
        for end in ends.iter_mut().filter(|end| is_uniform[end.branch]) {
            end.sequence = self.branches[end.branch].sequence;
        }
        ends.reverse();
        ends
    }
}
