//! The main loop: it takes goals off the continuation, and returns to the latest fork when a path ends.

use std::ops::ControlFlow;

use super::continuation::{Continuation, Task};
use super::fork::{Alternatives, Branch, Flow, Fork, Path, Stage};
use super::state::Machine;
use crate::diagnostics::{Result, check_stack};
use crate::horn::draft::SequenceId;
use crate::horn::terms::Term;
use crate::horn::tree::{Node, NodeKind};

/// A fork holds several frames and sequences for as long as it is open.
const STEPS_PER_FORK: u64 = 4;

/// The first step of a run, given what follows it.
type Start<'s, M> = &'s mut dyn FnMut(&mut M, Continuation) -> Result<Flow>;
/// What a run does with each solution.
type Finish<'s, M> = &'s mut dyn FnMut(&mut M) -> Result<ControlFlow<()>>;

impl Machine<'_> {
    /// The and/or tree of a goal. No binding is left behind, but with `seen_by`, those that this continuation
    /// can see are recorded in the tree.
    pub fn tree_of(&mut self, goal: Term, seen_by: Option<&Continuation>) -> Result<Vec<Node>> {
        let (mark, horizon) = (self.bindings.mark(), self.bindings.next_variable());
        let seen_by = seen_by.filter(|_| goal.youngest().is_some()).cloned().unwrap_or_default();
        let start = &mut |machine: &mut Self, rest| Ok(Flow::Proceed(machine.then(goal.clone(), rest)));
        let root = self.subtree(start, seen_by.clone(), &mut |machine| {
            for position in mark..if seen_by.first().is_some() { machine.bindings.mark() } else { mark } {
                let variable = machine.bindings.bound_since(position)[0];
                if variable < horizon && machine.can_see(&seen_by, variable)? {
                    let value = machine.resolve(&Term::Variable(variable))?;
                    machine.emit(NodeKind::Bind(Term::Variable(variable), value))?;
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        self.draft.finish(root)
    }

    /// Runs into a new sequence of the draft. The variables of `beyond` count as seen.
    pub fn subtree(
        &mut self,
        start: Start<'_, Self>,
        beyond: Continuation,
        at_stop: Finish<'_, Self>,
    ) -> Result<SequenceId> {
        let root = self.draft.new_sequence();
        let outer = (std::mem::replace(&mut self.sequence, root), self.test.take(), self.match_is_uncertain.take());
        let outcome = self.run(start, beyond, at_stop);
        (self.sequence, self.test, self.match_is_uncertain) = outer;
        outcome.map(|_| root)
    }

    /// Runs a goal that must be decided at compile time, as part of the predicate named `test`. If `on_solution`
    /// breaks off, the result is true and that solution's bindings stay.
    pub fn run_test(&mut self, goal: Term, test: &'static str, on_solution: Finish<'_, Self>) -> Result<bool> {
        let outer = self.test.replace(test);
        let start = &mut |machine: &mut Self, rest| Ok(Flow::Proceed(machine.then(goal.clone(), rest)));
        let found = self.run(start, Continuation::default(), on_solution);
        self.test = outer;
        found
    }

    /// Whether a compile-time goal has a solution, whose bindings then stay.
    pub fn holds(&mut self, goal: Term, test: &'static str) -> Result<bool> {
        self.run_test(goal, test, &mut |_| Ok(ControlFlow::Break(())))
    }

    fn run(&mut self, start: Start<'_, Self>, beyond: Continuation, at_stop: Finish<'_, Self>) -> Result<bool> {
        check_stack(self.context.site)?;
        let (context, path, mark) = (self.context, self.path, self.bindings.mark());
        let mut forks: Vec<Fork> = Vec::new();
        let flow = start(self, beyond.after(Task::Stop, self.bindings.next_variable()))?;
        let mut next = self.follow_flow(flow, &mut forks)?;
        while !self.gives_up {
            let Some(rest) = next.map_or_else(|| self.backtrack(&mut forks), |rest| Ok(Some(rest)))? else { break };
            let Some(frame) = rest.first() else { break };
            self.spend(1)?;
            next = match &frame.task {
                Task::Goal(goal, context) => {
                    (self.context, self.bad_access, self.blamed) = (*context, None, None);
                    let flow = self.step(goal, frame.rest.clone()).inspect_err(|_| self.blame(goal))?;
                    self.follow_flow(flow, &mut forks)?
                }
                &Task::Join(depth, position) => self.join(&mut forks, depth, position)?,
                Task::Stop if at_stop(self)?.is_break() => {
                    (self.context, self.path) = (context, path);
                    return Ok(true);
                }
                Task::Stop => None,
            };
        }
        self.bindings.undo(mark);
        (self.context, self.path) = (context, path);
        Ok(false)
    }

    #[cold]
    fn blame(&mut self, goal: &Term) {
        if self.blamed.is_none() {
            self.blamed = self.site_behind(goal);
        }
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
            Some(&Task::Join(depth, _)) if self.older_bindings(forks, depth).next().is_none() => (false, Some(depth)),
            _ => (true, None),
        };
        // Copies keep a goal static, and so fit for any solver. Where it is not static anyway, they have no merit.
        let is_dynamic =
            self.inside.is_some() || (matches!(alternatives, Alternatives::Cases(_)) && !self.context.unfolds);
        self.forks += 1;
        Fork {
            alternatives: Some(alternatives),
            number: self.forks,
            context: self.context,
            path: self.path,
            joined_rest: if needs_join {
                rest.clone().after(Task::Join(forks.len(), 0), horizon)
            } else {
                rest.clone()
            },
            absorbed: Vec::new(),
            remainder: rest.clone(),
            rest,
            borrowed_join,
            join: if needs_join {
                Some(self.draft.new_join())
            } else {
                borrowed_join.and_then(|depth| forks[depth].join)
            },
            shares: (is_dynamic || self.lessons.shares_always) && self.lessons.may_share(self.context.site),
            mark: self.bindings.mark(),
            horizon,
            parent: self.sequence,
            branches: Vec::new(),
            branch: 0,
            ends: Vec::new(),
            stage: Stage::Trying,
        }
    }

    fn backtrack(&mut self, forks: &mut Vec<Fork>) -> Result<Option<Continuation>> {
        let builds_tree = self.test.is_none();
        while let Some(fork) = forks.last_mut() {
            self.bindings.undo(fork.mark);
            (self.context, self.path) = (fork.context, fork.path);
            if matches!(fork.stage, Stage::Trying) {
                fork.branches.pop_if(|branch| self.draft.discard_if_failed(branch.sequence));
            }
            let Some(alternatives) = fork.alternatives.take() else {
                if let Some(rest) = self.resume(forks)? {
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
                (self.sequence, self.path) = (self.draft.new_sequence(), Path { fork: fork.number, ..fork.path });
                fork.branch = fork.branches.len();
                fork.branches.push(Branch { sequence: self.sequence, has_copied_rest: false });
            }
            let flow = self.enter(alternative, rest)?;
            if let Some(next) = self.follow_flow(flow, forks)? {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }
}
