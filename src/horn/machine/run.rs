//! The main loop: it takes goals off the continuation, and returns to the latest fork when a path ends.

use std::ops::ControlFlow;

use super::continuation::{Continuation, Task};
use super::fork::{Alternatives, Branch, Flow, Fork};
use super::state::Machine;
use crate::diagnostics::{Result, check_stack};
use crate::horn::draft::Choice;
use crate::horn::shared_reads::share_reads;
use crate::horn::terms::{Mark, Term};
use crate::horn::tree::{Node, NodeKind};

/// A fork holds several frames and sequences for as long as it is open.
const STEPS_PER_FORK: u64 = 4;

impl Machine<'_> {
    /// The and/or tree of a goal. No binding is left behind, but with `seen_by`, those that this continuation
    /// can see are recorded in the tree.
    pub fn tree_of(&mut self, goal: Term, seen_by: Option<&Continuation>) -> Result<Vec<Node>> {
        let root = self.draft.new_sequence();
        let outer = (std::mem::replace(&mut self.sequence, root), self.test.take(), self.match_is_uncertain.take());
        let (mark, horizon) = (self.bindings.mark(), self.bindings.next_variable());
        let seen_by = seen_by.filter(|_| goal.youngest().is_some()).cloned().unwrap_or_default();
        self.run(goal, seen_by.clone(), &mut |machine| {
            for position in mark..if seen_by.first().is_some() { machine.bindings.mark() } else { mark } {
                let variable = machine.bindings.bound_since(position)[0];
                if variable < horizon && machine.can_see(&seen_by, variable)? {
                    let value = machine.resolve(&Term::Variable(variable))?;
                    machine.emit(NodeKind::Bind(Term::Variable(variable), value))?;
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        (self.sequence, self.test, self.match_is_uncertain) = outer;
        let mut tree = self.draft.finish(root)?;
        share_reads(&mut tree, self)?;
        Ok(tree)
    }

    /// Runs a goal that must be decided at compile time, as part of the predicate named `test`. If `on_solution`
    /// breaks off, the result is true and that solution's bindings stay.
    pub fn run_test(
        &mut self,
        goal: Term,
        test: &'static str,
        on_solution: &mut dyn FnMut(&mut Self) -> Result<ControlFlow<()>>,
    ) -> Result<bool> {
        let outer = self.test.replace(test);
        let found = self.run(goal, Continuation::default(), on_solution);
        self.test = outer;
        found
    }

    /// Whether a compile-time goal has a solution, whose bindings then stay.
    pub fn holds(&mut self, goal: Term, test: &'static str) -> Result<bool> {
        self.run_test(goal, test, &mut |_| Ok(ControlFlow::Break(())))
    }

    fn run(
        &mut self,
        goal: Term,
        beyond: Continuation,
        at_stop: &mut dyn FnMut(&mut Self) -> Result<ControlFlow<()>>,
    ) -> Result<bool> {
        check_stack(self.context.site)?;
        let (context, mark) = (self.context, self.bindings.mark());
        let mut forks: Vec<Fork> = Vec::new();
        let mut next = Some(self.then(goal, beyond.after(Task::Stop, self.bindings.next_variable())));
        while let Some(frame) = next.as_ref().and_then(Continuation::first) {
            self.spend(1)?;
            let proceeding = match &frame.task {
                Task::Goal(goal, context) => {
                    (self.context, self.bad_access) = (*context, None);
                    let flow = self.step(goal, frame.rest.clone())?;
                    self.follow_flow(flow, &mut forks)?
                }
                Task::Join(depth) => self.join(&mut forks, *depth)?.then(|| frame.rest.clone()),
                Task::Stop if at_stop(self)?.is_break() => {
                    self.context = context;
                    return Ok(true);
                }
                Task::Stop => None,
            };
            next = if proceeding.is_some() { proceeding } else { self.backtrack(&mut forks)? };
        }
        self.bindings.undo(mark);
        self.context = context;
        Ok(false)
    }

    /// What to run next, or `None` to return to the latest fork.
    fn follow_flow(&mut self, flow: Flow, forks: &mut Vec<Fork>) -> Result<Option<Continuation>> {
        match flow {
            Flow::Proceed(rest) => return Ok(Some(rest)),
            Flow::Fail if self.test.is_none() => self.draft.push_failure(self.sequence, self.context.site),
            Flow::Fail => {}
            Flow::Branch(alternatives, rest) => {
                self.spend(STEPS_PER_FORK)?;
                let fork = self.fork(alternatives, rest, forks);
                forks.push(fork);
            }
        }
        Ok(None)
    }

    fn fork(&mut self, alternatives: Alternatives, rest: Continuation, forks: &[Fork]) -> Fork {
        let horizon = self.bindings.next_variable();
        let (needs_join, borrowed_join) = match rest.first().map(|frame| &frame.task) {
            _ if self.test.is_some() => (false, None),
            Some(Task::Stop) => (false, None),
            // A recursion that ends each alternative would otherwise stack up one join for each level.
            Some(&Task::Join(depth)) if self.older_bindings(forks, depth).next().is_none() => (false, Some(depth)),
            _ => (true, None),
        };
        Fork {
            alternatives: Some(alternatives),
            context: self.context,
            joined_rest: if needs_join { rest.clone().after(Task::Join(forks.len()), horizon) } else { rest.clone() },
            rest,
            borrowed_join,
            join: if needs_join {
                Some(self.draft.new_join())
            } else {
                borrowed_join.and_then(|depth| forks[depth].join)
            },
            mark: self.bindings.mark(),
            horizon,
            parent: self.sequence,
            branches: Vec::new(),
            resumptions: None,
        }
    }

    /// The places on the trail at which the current alternative of a fork bound a variable older than the fork.
    fn older_bindings(&self, forks: &[Fork], depth: usize) -> impl Iterator<Item = Mark> {
        let fork = &forks[depth];
        let checked = forks.last().filter(|inner| inner.borrowed_join == Some(depth)).unwrap_or(fork).mark;
        let horizon = fork.horizon;
        (checked..).zip(self.bindings.bound_since(checked)).filter(move |&(_, &it)| it < horizon).map(|(at, _)| at)
    }

    /// Tells whether the path must run on through its own copy of the rest.
    fn join(&mut self, forks: &mut [Fork], depth: usize) -> Result<bool> {
        let (fork, mut is_seen) = (&forks[depth], false);
        let first = self.older_bindings(forks, depth).next();
        for position in first.unwrap_or(self.bindings.mark())..self.bindings.mark() {
            let variable = self.bindings.bound_since(position)[0];
            if variable < fork.horizon && self.can_see(&fork.rest, variable)? {
                is_seen = true;
                break;
            }
        }
        if let Some(join) = fork.join.filter(|_| is_seen) {
            self.draft.push_passing(self.sequence, join);
        }
        if let Some(branch) = forks[depth].branches.last_mut() {
            branch.has_copied_rest |= is_seen;
            branch.open_ends.extend((!is_seen).then_some(self.sequence));
        }
        Ok(is_seen)
    }

    fn backtrack(&mut self, forks: &mut Vec<Fork>) -> Result<Option<Continuation>> {
        let builds_tree = self.test.is_none();
        while let Some(fork) = forks.last_mut() {
            self.bindings.undo(fork.mark);
            self.context = fork.context;
            if fork.resumptions.is_none() {
                fork.branches.pop_if(|branch| self.draft.discard_if_failed(branch.sequence));
            }
            let Some(alternatives) = fork.alternatives.take() else {
                if let Some(rest) = self.resume(forks) {
                    return Ok(Some(rest));
                }
                continue;
            };
            let (alternative, others) = self.split(alternatives)?;
            fork.alternatives = others;
            let mut rest = fork.joined_rest.clone();
            if fork.alternatives.is_none() && fork.branches.is_empty() {
                // All the others failed, so there is no choice after all.
                (self.sequence, rest) = (fork.parent, fork.rest.clone());
                forks.pop();
            } else if builds_tree {
                self.sequence = self.draft.new_sequence();
                fork.branches.push(Branch { sequence: self.sequence, open_ends: Vec::new(), has_copied_rest: false });
            }
            let flow = self.enter(alternative, rest)?;
            if let Some(next) = self.follow_flow(flow, forks)? {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    /// Closes the latest fork, whose alternatives are done, and runs the rest where it is still missing.
    fn resume(&mut self, forks: &mut Vec<Fork>) -> Option<Continuation> {
        let fork = forks.last_mut()?;
        let mut pending = fork.resumptions.take().unwrap_or_else(|| {
            let alternatives = fork.branches.iter().map(|branch| branch.sequence).collect();
            self.draft.push_or(fork.parent, Choice { alternatives, join: fork.join, span: fork.context.site });
            fork.open_sequences()
        });
        let resumed = pending.pop().map(|sequence| {
            self.sequence = sequence;
            if let Some(join) = fork.join.filter(|_| sequence != fork.parent) {
                self.draft.push_passing(sequence, join);
            }
            fork.rest.clone()
        });
        if pending.is_empty() {
            forks.pop();
        } else {
            fork.resumptions = Some(pending);
        }
        resumed
    }
}
