//! What a step sees and may change.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::search::error::SearchError;
use crate::search::limits::Guard;
use crate::search::objective::Objective;
use crate::search::protocol::memory::Memory;
use crate::search::protocol::position::{Address, Position};
use crate::search::protocol::scope::Scope;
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
    /// Indexed by `Position::scope`.
    pub scopes: Vec<Scope>,
    pub memory: Memory,
    pub statistics: Statistics,
    pub objective: Option<Objective>,
    /// The objective's value in the best solution so far.
    pub incumbent: Option<i64>,
    pub random: Xoshiro256PlusPlus,
    pub guard: Guard,
    /// What was imposed at this node, if anyone needs to know.
    pub log: Option<Vec<Atom>>,
}

impl<'s> Node<'s> {
    pub fn root(solver: &'s mut Solver, entry: Address, memory: Memory, guard: Guard, seed: u64) -> Self {
        let position = Position::root(entry);
        Node {
            solver,
            position,
            scopes: vec![Scope::new(position)],
            memory,
            statistics: Statistics::default(),
            objective: None,
            incumbent: None,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            guard,
            log: None,
        }
    }

    /// Makes an atom true without propagating.
    ///
    /// Every lasting change that search makes to the domains comes through here. So the atoms on a path are all that
    /// is needed to rebuild a node, and they are the only changes that no constraint explains.
    #[inline]
    pub fn assume(&mut self, atom: Atom) -> Result<(), Stop> {
        self.note(atom);
        Ok(self.solver.assume(atom)?)
    }

    /// Requires the objective to be better than in the best solution so far, without propagating.
    #[inline]
    pub fn assume_improvement(&mut self) -> Result<(), Stop> {
        let (Some(objective), Some(incumbent)) = (self.objective, self.incumbent) else { return Ok(()) };
        self.assume_for_good(objective.better_than(incumbent))
    }

    /// As `assume`, for an atom that learning may take for granted.
    #[inline]
    pub fn assume_for_good(&mut self, atom: Atom) -> Result<(), Stop> {
        self.note(atom);
        Ok(self.solver.assume_for_good(atom)?)
    }

    #[inline]
    fn note(&mut self, atom: Atom) {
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
            Err(Stop::Failed) => Ok(false),
            other => other.map(|()| true),
        }
    }

    /// Makes the current step the watcher of the nodes below, until the scope is closed or left.
    pub fn open_scope(&mut self) {
        self.scopes.push(Scope::new(self.position));
        self.position.scope = self.scopes.len() as u32 - 1;
    }

    /// The innermost scope.
    #[inline]
    pub fn scope(&self) -> &Scope {
        &self.scopes[self.position.scope as usize]
    }

    /// The innermost scope with its counts. Those of the whole search are the search's statistics.
    pub fn counts_in_scope(&self) -> Scope {
        if self.position.scope != Position::ROOT_SCOPE {
            return *self.scope();
        }
        let Statistics { nodes, failures, solutions, .. } = self.statistics;
        Scope { nodes: nodes - 1, failures, solutions, ..*self.scope() }
    }

    pub fn leave_scope(&mut self) {
        self.position.scope = self.scope().origin.scope;
    }

    /// The depth below the start of the innermost scope.
    pub fn depth_in_scope(&self) -> u32 {
        self.position.depth - self.scope().origin.depth
    }

    /// The discrepancies since the start of the innermost scope.
    pub fn discrepancies_in_scope(&self) -> u32 {
        self.position.discrepancies - self.scope().origin.discrepancies
    }

    /// Applies `update` to each scope that encloses the node, but for that of the whole search.
    #[inline]
    fn update_scopes(&mut self, update: impl Fn(&mut Scope)) {
        let mut index = self.position.scope;
        while index != Position::ROOT_SCOPE {
            let scope = &mut self.scopes[index as usize];
            update(scope);
            index = scope.origin.scope;
        }
    }

    #[inline]
    pub fn count_node(&mut self) {
        self.statistics.nodes += 1;
        self.statistics.peak_depth = self.statistics.peak_depth.max(self.position.depth);
        self.update_scopes(|scope| scope.nodes += 1);
    }

    #[inline]
    pub fn record_solution(&mut self) {
        self.statistics.solutions += 1;
        self.incumbent = self.objective.map(|objective| self.solver.min(objective.variable()));
        self.memory.remember_solution(self.solver);
        if self.objective.is_none() {
            self.solver.note_listed_solution();
        }
    }

    #[inline]
    pub fn count_failure(&mut self) {
        self.statistics.failures += 1;
        self.update_scopes(|scope| scope.failures += 1);
    }
}
