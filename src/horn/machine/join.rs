//! Where the alternatives of a choice meet again.
//!
//! Each alternative is run up to a join. If it has bound nothing that the rest of the goal can see, it ends there, and
//! if all do, the rest is run once, after the or-node. For one that has, there are three ways on:
//!
//! 1. Its bindings go into registers, if the fork shares and those of all the ends have a common shape.
//! 2. The join moves past the few goals that see the bindings.
//! 3. It runs on through a copy of the rest, and so must the other ends.

use super::continuation::{Continuation, Frame, Task};
use super::fork::{End, Fork, Stage};
use super::lessons::Site;
use super::state::Machine;
use crate::diagnostics::Result;
use crate::horn::draft::Choice;
use crate::horn::shapes::Shape;
use crate::horn::terms::{Compound, Functor, Mark, State, Term, VariableId};
use crate::syntax::ast::GoalOp;

/// How far a join moves at once.
const MOST_ABSORBED: usize = 32;
/// Copies within so many copies, once they have taken so many steps, are taken to be too many to finish.
const DEEPEST_COPYING: u32 = 24;
const STEPS_OF_COPYING: u64 = 300_000;

impl Machine<'_> {
    /// The places on the trail at which the current alternative of a fork bound a variable older than the fork.
    pub fn older_bindings(&self, forks: &[Fork], depth: usize) -> impl Iterator<Item = Mark> {
        let fork = &forks[depth];
        let checked = forks.last().filter(|inner| inner.borrowed_join == Some(depth)).unwrap_or(fork).mark;
        let horizon = fork.horizon;
        (checked..).zip(self.bindings.bound_since(checked)).filter(move |&(_, &it)| it < horizon).map(|(at, _)| at)
    }

    /// The first `most` of those variables that `rest` can see.
    fn seen(&mut self, forks: &[Fork], depth: usize, rest: &Continuation, most: usize) -> Result<Vec<VariableId>> {
        let (first, mut seen) = (self.older_bindings(forks, depth).next(), Vec::new());
        for position in first.unwrap_or(self.bindings.mark())..self.bindings.mark() {
            let variable = self.bindings.bound_since(position)[0];
            if seen.len() < most && variable < forks[depth].horizon && self.can_see(rest, variable)? {
                seen.push(variable);
            }
        }
        Ok(seen)
    }

    /// What the path goes on with, if it does not end here. It has run `position` of the absorbed goals.
    pub fn join(&mut self, forks: &mut [Fork], depth: usize, position: usize) -> Result<Option<Continuation>> {
        let fork = &forks[depth];
        if position == fork.absorbed.len() {
            let seen = self.seen(forks, depth, &fork.remainder, if fork.shares { usize::MAX } else { 1 })?;
            let bindings = if seen.is_empty() || fork.shares { self.ground_values(seen)? } else { None };
            if let Some(bindings) = bindings {
                let end = End { branch: fork.branch, sequence: self.sequence, position, bindings, path: self.path };
                forks[depth].ends.push(end);
                return Ok(None);
            }
            self.note_copy();
            self.absorb(forks, depth)?;
        }
        let fork = &mut forks[depth];
        fork.join.into_iter().for_each(|join| self.draft.push_passing(self.sequence, join));
        let joins_later = position < fork.absorbed.len();
        fork.branches[fork.branch].has_copied_rest |= !joins_later;
        Ok(Some(fork.rest_from(position, joins_later.then_some(depth), self.bindings.next_variable())))
    }

    fn ground_values(&mut self, mut variables: Vec<VariableId>) -> Result<Option<Vec<(VariableId, Term)>>> {
        variables.sort_unstable();
        let mut bindings = Vec::new();
        for variable in variables {
            let value = self.resolve(&Term::Variable(variable))?;
            if value.youngest().is_some() {
                return Ok(None);
            }
            bindings.push((variable, value));
        }
        Ok(Some(bindings))
    }

    fn note_copy(&mut self) {
        (self.path.copies, self.has_copied) = (self.path.copies + 1, true);
        if self.path.copies >= DEEPEST_COPYING && self.budget.spent() >= STEPS_OF_COPYING && !self.lessons.shares_always
        {
            (self.lessons.shares_always, self.lessons.is_outdated, self.gives_up) = (true, true, true);
        }
    }

    /// Moves the join to the first place that cannot see the bindings, if that is near and some goal follows it.
    fn absorb(&mut self, forks: &mut [Fork], depth: usize) -> Result<()> {
        let (mut goals, mut rests, mut rest) = (Vec::new(), Vec::new(), forks[depth].remainder.clone());
        while goals.len() < MOST_ABSORBED
            && let Some(Frame { task: Task::Goal(goal, context), rest: after, horizon }) = rest.first()
        {
            let (first, after) = match goal.as_compound() {
                Some(Compound {
                    functor: Functor::Goal(GoalOp::Conjunction), arguments, state: State::Inert, ..
                }) => (&arguments[0], after.clone().after(Task::Goal(arguments[1].clone(), *context), *horizon)),
                _ => (goal, after.clone()),
            };
            goals.push((first.clone(), *context));
            rests.extend(matches!(after.first(), Some(Frame { task: Task::Goal(..), .. })).then(|| after.clone()));
            rest = after;
        }
        let mut is_blind = |rest| self.seen(forks, depth, rest, 1).map(|seen| seen.is_empty());
        if rests.last().map_or(Ok(false), &mut is_blind)? {
            let mut count = 1;
            while !is_blind(&rests[count - 1])? {
                count += 1;
            }
            forks[depth].absorbed.extend(goals.drain(..count));
            forks[depth].remainder = rests[count - 1].clone();
        }
        Ok(())
    }

    /// Goes on with the latest fork, whose alternatives are done. It gives nothing once that is closed.
    pub fn resume(&mut self, forks: &mut Vec<Fork>) -> Result<Option<Continuation>> {
        let depth = forks.len() - 1;
        loop {
            let fork = &mut forks[depth];
            let (end, is_joining) = match &mut fork.stage {
                Stage::Trying => {
                    let alternatives = fork.branches.iter().map(|branch| branch.sequence).collect();
                    let (span, is_trusted) = (fork.context.site, fork.context.trust > 0);
                    self.draft.push_or(fork.parent, Choice { alternatives, join: fork.join, span, is_trusted });
                    (None, true)
                }
                Stage::Joining(pending) => (pending.pop(), true),
                Stage::Copying(pending) => (pending.pop(), false),
            };
            if let Some(end) = end {
                (self.sequence, self.path, fork.branch) = (end.sequence, end.path, end.branch);
                end.bindings.into_iter().for_each(|(variable, value)| self.bindings.bind(variable, value));
                if !is_joining || end.position < fork.absorbed.len() {
                    fork.join.into_iter().for_each(|join| self.draft.push_passing(end.sequence, join));
                }
                let rest = fork.rest_from(end.position, is_joining.then_some(depth), self.bindings.next_variable());
                forks.pop_if(|fork| matches!(&fork.stage, Stage::Copying(pending) if pending.is_empty()));
                return Ok(Some(rest));
            }
            if fork.ends.is_empty() {
                forks.pop();
                return Ok(None);
            }
            let last = fork.absorbed.len();
            fork.stage = if fork.branches.iter().any(|branch| branch.has_copied_rest) {
                Stage::Copying(fork.take_ends_to_copy_at())
            } else if fork.ends.iter().any(|end| end.position < last) {
                Stage::Joining(fork.ends.extract_if(.., |end| end.position < last).collect())
            } else if self.share_bindings(fork)? {
                (self.sequence, self.path) = (fork.parent, fork.path);
                return Ok(forks.pop().map(|fork| fork.remainder));
            } else {
                fork.shares = false;
                Stage::Joining(fork.ends.extract_if(.., |end| !end.bindings.is_empty()).collect())
            };
        }
    }

    /// Binds what the ends have bound to terms with registers, which each end sets. It tells whether it could.
    fn share_bindings(&mut self, fork: &Fork) -> Result<bool> {
        let variables = |end: &End| end.bindings.iter().map(|(variable, _)| *variable).collect::<Vec<_>>();
        let bound = variables(&fork.ends[0]);
        if fork.ends.iter().any(|end| variables(end) != bound) {
            return Ok(false);
        }
        if bound.is_empty() {
            return Ok(true);
        }
        let values = |end: &End| Term::named("call", end.bindings.iter().map(|(_, value)| value.clone()));
        let all: Vec<Term> = fork.ends.iter().map(values).collect();
        let Some(shape) = Shape::of(&all, false, &mut self.declared()) else { return Ok(false) };
        let (instance, registers, _) = self.instance(&shape, Site::Choice(fork.context.site))?;
        for (end, values) in fork.ends.iter().zip(&all) {
            self.fill_in(end.sequence, &shape, &registers, values)?;
        }
        let shared = instance.as_compound().into_iter().flat_map(|compound| &compound.arguments);
        bound.into_iter().zip(shared).for_each(|(variable, value)| self.bindings.bind(variable, value.clone()));
        Ok(true)
    }
}
