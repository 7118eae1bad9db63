//! A search under way, which its caller drives.

use std::sync::Arc;

use crate::search::engine::assembly;
use crate::search::engine::driver::Drive;
use crate::search::engine::interpreter::Interpreter;
use crate::search::engine::options::Options;
use crate::search::engine::visit::{Ending, Observer, Outcome, Visit};
use crate::search::error::SearchError;
use crate::search::inquest::Inquest;
use crate::search::limits::Guard;
use crate::search::protocol::{Node, ScopeId, Stop, Strategy};
use crate::search::scout::{Scout, Twin};
use crate::search::statistics::Statistics;
use crate::{Learning, Solver, View};

/// A strategy running on a solver, one node or one solution at a time.
///
/// Where the strategy succeeds, the search tries the values of the objective from the best down, and then finds one
/// value for each variable that is still open. So every variable is fixed in a solution, and those that the strategy
/// does not mention never make a solution appear twice.
///
/// Dropping the search returns the solver to the state it had, propagated, so another search can follow.
pub struct Search<'s> {
    pub(crate) node: Node<'s>,
    /// There is none if the root did not survive propagation.
    driver: Option<Box<dyn Drive>>,
    observer: Option<Box<dyn Observer + 's>>,
    inquest: Option<Inquest<'s>>,
    ending: Option<Ending>,
    learning: Learning,
    /// Whether a subtree without solutions may be left out, with nothing else changed.
    may_skip: bool,
    scout: Option<Scout<'s>>,
}

impl<'s> Search<'s> {
    /// Propagates the root and gets ready to search.
    ///
    /// # Errors
    /// [`SearchError::Refused`] if the strategy and the options have no meaning together.
    pub fn new(solver: &'s mut Solver, strategy: Strategy, options: Options) -> Result<Self, SearchError> {
        let guard = Guard::start(&options.limits);
        solver.set_interrupt_flag(Arc::clone(&options.limits.interrupt));
        let root = solver.propagate().map_err(Stop::from);
        let (mut layout, entry) = assembly::lay_out(strategy, &options, solver)?;

        let learning = assembly::learning(&layout, &options);
        let may_skip = learning != Learning::Off && !layout.is_stateful && !layout.has_scopes;
        solver.set_learning(learning);
        if !layout.followed.is_empty() {
            solver.follow_activity(&layout.followed);
        }

        let mut node = Node::root(solver, &mut layout, entry, guard, options.seed);
        node.objective = options.objective;
        let (driver, ending) = match root {
            Ok(()) => (Some(assembly::driver(Interpreter::new(layout.steps), &options, &mut node)), None),
            Err(Stop::Failed) => {
                node.count_failure();
                (None, Some(Ending::Exhausted))
            }
            Err(_) => (None, Some(Ending::Stopped)),
        };
        Ok(Search { node, driver, observer: None, inquest: None, ending, learning, may_skip, scout: None })
    }

    /// The learning in force. It is off, whatever the options say, where it could change what the strategy finds.
    pub fn learning(&self) -> Learning {
        self.learning
    }

    /// Lets a hard search make a second solver of the model, which proves subtrees to be empty. Each of its turns may take
    /// `least_slice` of work, or more in a long search.
    ///
    /// It is not made without learning, under an observer, or for a strategy that restarts or counts.
    #[doc(hidden)]
    pub fn scout_with(&mut self, least_slice: u64, make_twin: impl FnOnce() -> Option<Twin> + 's) {
        self.scout = self.may_skip.then(|| Scout::new(least_slice, Box::new(make_twin), self.node.solver));
    }

    /// Has `observer` told of every node from now on.
    pub fn observe(&mut self, observer: impl Observer + 's) {
        self.observer = Some(Box::new(observer));
    }

    /// Has each node that fails or is cut off examined, before the observer is told of it. The search must not have begun.
    #[doc(hidden)]
    pub fn hold(&mut self, inquest: Inquest<'s>) {
        self.node.journal = Some(Box::default());
        self.inquest = Some(inquest);
    }

    /// Explores one node, unless the search has ended. [`solver`](Self::solver) then has that node's domains.
    pub fn step(&mut self) -> Result<Option<Visit>, SearchError> {
        let visit = self.advance(|driver, node, _| driver.visit(node))?;
        if let (Some(inquest), Some(journal), Some(visit)) = (&mut self.inquest, &self.node.journal, &visit) {
            match visit.outcome {
                Outcome::Failed => inquest.examine_failure(journal, self.node.solver),
                Outcome::Pruned => inquest.examine_cut(journal),
                Outcome::Branched | Outcome::Solution => {}
            }
        }
        if let (Some(observer), Some(visit)) = (&mut self.observer, &visit) {
            observer.visit(visit, self.node.solver);
        }
        Ok(visit)
    }

    /// Goes on to the next solution, and gives the solver with every variable fixed to it.
    pub fn next_solution(&mut self) -> Result<Option<&Solver>, SearchError> {
        let found = if self.observer.is_none() {
            self.advance(|driver, node, scout| Ok(driver.solve(node, scout)?.then_some(())))?.is_some()
        } else {
            loop {
                match self.step()? {
                    Some(visit) if visit.outcome != Outcome::Solution => {}
                    visit => break visit.is_some(),
                }
            }
        };
        Ok(found.then_some(self.solver()))
    }

    /// The values of `variables` in the next solution.
    pub fn first(&mut self, variables: &[View]) -> Result<Option<Vec<i64>>, SearchError> {
        Ok(self.next_solution()?.map(|solution| variables.iter().map(|&variable| solution.min(variable)).collect()))
    }

    /// The values of `variables` in each of the solutions that remain.
    pub fn all(&mut self, variables: &[View]) -> Result<Vec<Vec<i64>>, SearchError> {
        std::iter::from_fn(|| self.first(variables).transpose()).collect()
    }

    /// The values of `variables` in the last solution, which with an objective is the best found.
    pub fn last(&mut self, variables: &[View]) -> Result<Option<Vec<i64>>, SearchError> {
        std::iter::from_fn(|| self.first(variables).transpose()).last().transpose()
    }

    /// Why the search has ended, if it has.
    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }

    /// What the search has done so far.
    pub fn statistics(&self) -> Statistics {
        self.node.statistics
    }

    /// The solver, in the state of the last node explored.
    pub fn solver(&self) -> &Solver {
        self.node.solver
    }

    /// Lets the driver run, and notes the ending if it comes back with nothing.
    #[inline]
    fn advance<T>(
        &mut self,
        drive: impl FnOnce(&mut dyn Drive, &mut Node, Option<&mut Scout>) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, SearchError> {
        let (Some(driver), None) = (&mut self.driver, self.ending) else { return Ok(None) };
        match drive(driver.as_mut(), &mut self.node, self.scout.as_mut()) {
            Ok(Some(result)) => return Ok(Some(result)),
            Ok(None) if self.node.scopes[ScopeId::ROOT].is_pruned => self.ending = Some(Ending::Pruned),
            Ok(None) => self.ending = Some(Ending::Exhausted),
            Err(halt) => {
                self.ending = Some(Ending::Stopped);
                if let Stop::Error(error) = halt {
                    return Err(*error);
                }
            }
        }
        Ok(None)
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        if let Some(driver) = &mut self.driver {
            driver.finish(&mut self.node);
        }
        // Nogoods may rest on the bound of this search.
        self.node.solver.set_learning(Learning::Off);
        // The flag may have been raised, and belongs to this search alone.
        self.node.solver.set_interrupt_flag(Arc::default());
    }
}
