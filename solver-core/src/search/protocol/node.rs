//! What a step sees and may change.

use std::time::Instant;

use rand_xoshiro::Xoshiro256PlusPlus;

use crate::constraints::Formula;
use crate::search::error::SearchError;
use crate::search::limits::Guard;
use crate::search::objective::Objective;
use crate::search::protocol::carried::Carried;
use crate::search::protocol::journal::{Claim, Journal, Motive};
use crate::search::protocol::memory::Memory;
use crate::search::protocol::position::{Position, ScopeId};
use crate::search::protocol::scope::{Counts, Scope};
use crate::search::protocol::value::Registers;
use crate::search::statistics::Statistics;
use crate::{Atom, Conflict, Halt, Solver, View};

/// Why a step did not run to its end.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The node has no solution.
    Failed,
    /// A limit was reached.
    Limit,
    Error(Box<SearchError>),
}

impl From<Conflict> for Stop {
    fn from(_: Conflict) -> Self {
        Stop::Failed
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Conflict => Stop::Failed,
            Halt::Interrupted => Stop::Limit,
        }
    }
}

impl From<SearchError> for Stop {
    fn from(error: SearchError) -> Self {
        Stop::Error(Box::new(error))
    }
}

/// The node being explored, with the state that all nodes share.
pub(crate) struct Node<'s> {
    pub solver: &'s mut Solver,
    pub position: Position,
    pub carried: Carried,
    pub registers: Registers,
    /// Why an expression has no value, unless it is merely undefined.
    pub halt: Option<Stop>,
    /// While symmetries are broken: the constraint that starts the alternative that is about to be made.
    pub lead: Option<Formula>,
    pub scopes: Vec<Scope>,
    pub memory: Memory,
    pub statistics: Statistics,
    pub objective: Option<Objective>,
    /// The objective's value in the best solution so far.
    pub incumbent: Option<i64>,
    pub random: Xoshiro256PlusPlus,
    pub guard: Guard,
    /// The scope in which the search may undo several decisions at once, and so explore a node again.
    pub backjumps_in: Option<ScopeId>,
    /// What was imposed at this node, if anyone needs to know.
    pub log: Option<Vec<Atom>>,
    pub journal: Option<Box<Journal>>,
}

impl Node<'_> {
    /// Makes an atom true without propagating.
    ///
    /// Every lasting change that search makes to the domains comes through here, or is a formula in the history. So those
    /// two are all that is needed to rebuild a node.
    #[inline]
    pub fn assume(&mut self, atom: Atom) -> Result<(), Stop> {
        self.note(atom);
        Ok(self.solver.assume(atom)?)
    }

    /// As `assume`, for the decision that leads to this node.
    #[inline]
    pub fn take_branch(&mut self, decision: Atom) -> Result<(), Stop> {
        if let Some(journal) = &mut self.journal {
            journal.note_branch(self.solver.as_equation(decision), self.solver.level());
        }
        self.log(decision);
        Ok(self.solver.assume(decision)?)
    }

    pub fn improvement(&self) -> Option<Atom> {
        Some(self.objective?.better_than(self.incumbent?))
    }

    /// Requires the objective to be better than in the best solution so far, without propagating.
    #[inline]
    pub fn assume_improvement(&mut self) -> Result<(), Stop> {
        match self.improvement() {
            Some(better) if !self.position.hides_bound => {
                self.for_motive(Motive::Bound, |node| node.assume_for_good(better))
            }
            _ => Ok(()),
        }
    }

    /// Fails if propagation shows that no better solution lies below. It leaves the domains as they were.
    pub fn probe_improvement(&mut self) -> Result<(), Stop> {
        let Some(better) = self.improvement().filter(|&better| !self.solver.is_true(better)) else { return Ok(()) };
        let level = self.solver.checkpoint();
        let survives = self.survives(better)?;
        self.solver.backtrack_to(level);
        if survives {
            return Ok(());
        }
        self.for_motive(Motive::Bound, |node| node.note_premise(|| Claim::Atom(better)));
        self.note_cut(Motive::Bound);
        Err(Stop::Failed)
    }

    /// Has the journal put down to `motive` whatever `impose` imposes.
    #[inline]
    pub fn for_motive<T>(&mut self, motive: Motive, impose: impl FnOnce(&mut Self) -> T) -> T {
        self.journal.iter_mut().for_each(|journal| journal.motive = motive);
        let outcome = impose(self);
        self.journal.iter_mut().for_each(|journal| journal.motive = Motive::Decision);
        outcome
    }

    /// Tells the journal why the strategy is about to cut this node off.
    #[inline]
    pub fn note_cut(&mut self, motive: Motive) {
        self.journal.iter_mut().for_each(|journal| journal.cut_for = Some(motive));
    }

    #[inline]
    pub(super) fn note_premise(&mut self, claim: impl FnOnce() -> Claim) {
        if let Some(journal) = &mut self.journal {
            journal.note(claim(), self.solver.level());
        }
    }

    /// Why an expression had no value.
    #[cold]
    pub fn stop(&mut self) -> Stop {
        self.halt.take().unwrap_or(Stop::Failed)
    }

    /// As `assume`, for an atom that learning may take for granted.
    #[inline]
    pub fn assume_for_good(&mut self, atom: Atom) -> Result<(), Stop> {
        self.note(atom);
        Ok(self.solver.assume_for_good(atom)?)
    }

    #[inline]
    fn note(&mut self, atom: Atom) {
        self.note_premise(|| Claim::Atom(atom));
        self.log(atom);
    }

    #[inline]
    fn log(&mut self, atom: Atom) {
        if let Some(log) = &mut self.log
            && !self.solver.is_true(atom)
        {
            log.push(atom);
        }
    }

    #[inline]
    pub fn propagate(&mut self) -> Result<(), Stop> {
        Ok(self.solver.propagate()?)
    }

    /// Makes an atom true and propagates.
    #[inline]
    pub fn impose(&mut self, atom: Atom) -> Result<(), Stop> {
        self.assume(atom)?;
        self.propagate()
    }

    pub fn fix(&mut self, variable: View, value: i64) -> Result<(), Stop> {
        self.impose(variable.equals(value))
    }

    /// Makes an atom true for a trial, and says whether propagation survives it. The caller must have opened a level.
    pub fn survives(&mut self, atom: Atom) -> Result<bool, Stop> {
        if self.guard.is_interrupted() {
            return Err(Stop::Limit);
        }
        match self.solver.assume(atom).map_err(Stop::from).and_then(|()| self.propagate()) {
            Err(Stop::Failed) => {
                self.journal.iter_mut().for_each(|journal| journal.has_tried = true);
                Ok(false)
            }
            other => other.map(|()| true),
        }
    }

    /// A scope that watches nothing. It lasts as long as the subtree of this node.
    pub fn new_scope(&mut self) -> ScopeId {
        self.scopes.push(Scope::new(self.position, Carried::default(), self.scopes[ScopeId::ROOT].started));
        ScopeId(self.scopes.len() as u32 - 1)
    }

    /// Makes the current step the watcher of the nodes below, until the scope is closed or left.
    pub fn open_scope(&mut self) {
        self.scopes.push(Scope::new(self.position, self.carried.clone(), Instant::now()));
        self.position.scope = ScopeId(self.scopes.len() as u32 - 1);
    }

    /// The innermost scope that watches.
    #[inline]
    pub fn scope(&self) -> &Scope {
        &self.scopes[self.position.scope]
    }

    /// The counts of the innermost scope. Those of the whole search are the search's statistics.
    pub fn counts_in_scope(&self) -> Counts {
        if self.position.scope != ScopeId::ROOT {
            return self.scope().counts;
        }
        let Statistics { nodes, failures, solutions, .. } = self.statistics;
        Counts { nodes: nodes - 1, failures, solutions }
    }

    pub fn leave_scope(&mut self) {
        let Position { scope, catcher, .. } = self.scope().origin;
        (self.position.scope, self.position.catcher) = (scope, catcher);
    }

    /// Leaves the innermost scope from any depth of calls within it, and goes on with the registers of its start.
    pub fn escape_scope(&mut self) {
        let Scope { origin, carried, .. } = self.scope();
        let (origin, carried) = (*origin, Carried { history: self.carried.history.clone(), ..carried.clone() });
        self.take_up(carried);
        (self.position.calls, self.position.breaking) = (origin.calls, origin.breaking);
        self.leave_scope();
    }

    /// The depth below the start of the innermost scope.
    pub fn depth_in_scope(&self) -> u32 {
        self.position.depth - self.scope().origin.depth
    }

    /// The discrepancies since the start of the innermost scope.
    pub fn discrepancies_in_scope(&self) -> u32 {
        self.position.discrepancies - self.scope().origin.discrepancies
    }

    /// The depth below the start of the innermost scope at which the latest discrepancy was made, or 0.
    pub fn last_discrepancy_in_scope(&self) -> u32 {
        self.position.last_discrepancy.saturating_sub(self.scope().origin.depth)
    }

    /// Applies `update` to each scope that encloses the node, but for that of the whole search.
    #[inline]
    fn update_scopes(&mut self, update: impl Fn(&mut Counts)) {
        let mut index = self.position.scope;
        while index != ScopeId::ROOT {
            let scope = &mut self.scopes[index];
            update(&mut scope.counts);
            index = scope.origin.scope;
        }
    }

    #[inline]
    pub fn count_node(&mut self) {
        self.statistics.nodes += 1;
        self.statistics.peak_depth = self.statistics.peak_depth.max(self.position.depth);
        self.update_scopes(|counts| counts.nodes += 1);
    }

    #[inline]
    pub fn record_solution(&mut self) {
        self.statistics.solutions += 1;
        self.incumbent = self.objective.map(|objective| self.solver.min(objective.variable()));
        self.memory.remember_solution(self.solver);
        if self.objective.is_none() {
            self.solver.note_listed_solution();
        } else {
            self.solver.save_phases();
        }
    }

    #[inline]
    pub fn count_failure(&mut self) {
        self.statistics.failures += 1;
        self.update_scopes(|counts| counts.failures += 1);
    }
}
