//! The solver as a search sees it: decisions, checkpoints and snapshots.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::owners::{Culprit, Owners};
use crate::learning::{Activity, Analysis, Learning, Nogoods, Phases, Policy};
use crate::propagation::{
    Agenda, Clauses, Interrupt, Posted, Precedence, Subscriber, Subscriptions, Topic, Watched, Watches,
};
use crate::state::{Cause, Cell, Conflict, Store, StoreCopy};
use crate::variables::{Atom, View};

/// Why propagation stopped short of a fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// There is no solution below this node.
    Conflict,
    /// The deadline passed or the interrupt flag was raised. Nothing is known about this node.
    Interrupted,
}

impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Halt {
        Halt::Conflict
    }
}

/// A change to a propagator's standing, which backtracking undoes.
#[derive(Clone, Copy)]
pub(crate) enum Transition {
    Opened(u32),
    Entailed(u32),
}

/// How long the propagation under way may go on before a cycle is looked for.
#[derive(Default)]
pub(super) struct Patience {
    pub first_event: usize,
    pub events: usize,
}

/// A copy of the domains, the cells and the standing of each propagator. See [`Solver::snapshot`].
#[derive(Clone)]
pub struct Snapshot {
    store: StoreCopy,
    transitions: Vec<Transition>,
    has_failed: bool,
}

/// Variables and constraints, and the means to explore them.
///
/// Variables and constraints are added at the root, before the search. A solver reads as its [`Store`] and
/// [`Domains`](crate::Domains), so `solver.min(x)` is the present lower bound of `x`.
pub struct Solver {
    pub(crate) store: Store,
    pub(crate) posted: Vec<Posted>,
    pub(crate) agenda: Agenda,
    /// By [`Topic`].
    pub(crate) subscribers: Vec<Vec<Subscriber>>,
    pub(crate) watches: Watches,
    pub(crate) clauses: Clauses,
    pub(crate) precedences: Vec<Precedence>,
    pub(crate) transitions: Vec<Transition>,
    /// How many transitions there were at each checkpoint.
    transition_marks: Vec<usize>,
    /// The first event that has not been propagated.
    pub(crate) next_event: usize,
    /// The level at which a conflict stands.
    pub(crate) failed_at: Option<usize>,
    /// What met the last conflict.
    pub(super) culprit: Culprit,
    pub(super) owners: Option<Box<Owners>>,
    /// The gates of the constraints being posted, and their conjunction, once one is needed.
    pub(crate) gates: Vec<Atom>,
    pub(crate) joint_gate: Option<Atom>,
    pub(crate) scratch: Subscriptions,
    pub(crate) degrees: Vec<u32>,
    pub(crate) failures: Vec<u64>,
    pub(crate) propagations: u64,
    pub(crate) interrupt: Interrupt,
    pub(super) patience: Patience,
    pub(super) policy: Policy,
    pub(super) analysis: Analysis,
    pub(super) nogoods: Nogoods,
    pub(super) nogood_count: u64,
    pub(super) activity: Activity,
    pub(super) phases: Phases,
    /// The short nogoods that other solvers have yet to hear of, if any listen.
    pub(super) exports: Option<Vec<Box<[Atom]>>>,
    /// The assumption under which the last conflict arose.
    pub(super) refuted_assumption: Option<Atom>,
    /// The variables from this one on were added during a search.
    pub(super) first_late_variable: usize,
}

impl Deref for Solver {
    type Target = Store;

    #[inline]
    fn deref(&self) -> &Store {
        &self.store
    }
}

impl Default for Solver {
    fn default() -> Solver {
        Solver::new()
    }
}

impl Solver {
    /// A solver with no variables and no constraints.
    pub fn new() -> Solver {
        let mut solver = Solver {
            store: Store::new(),
            posted: Vec::new(),
            agenda: Agenda::default(),
            subscribers: Vec::new(),
            watches: Watches::default(),
            clauses: Clauses::default(),
            precedences: Vec::new(),
            transitions: Vec::new(),
            transition_marks: Vec::new(),
            next_event: 0,
            failed_at: None,
            culprit: Culprit::Imposition,
            owners: None,
            gates: Vec::new(),
            joint_gate: None,
            scratch: Subscriptions::default(),
            degrees: Vec::new(),
            failures: Vec::new(),
            propagations: 0,
            interrupt: Interrupt::default(),
            patience: Patience::default(),
            policy: Policy::new(Learning::Off, 0),
            analysis: Analysis::default(),
            nogoods: Nogoods::default(),
            nogood_count: 0,
            activity: Activity::default(),
            phases: Phases::default(),
            exports: None,
            refuted_assumption: None,
            first_late_variable: usize::MAX,
        };
        solver.grow_tables();
        solver
    }

    /// Makes room for the newest variable.
    pub(crate) fn grow_tables(&mut self) {
        self.subscribers.extend([const { Vec::new() }; Topic::PER_VARIABLE]);
        self.watches.variables.push(Watched::Not);
        self.degrees.push(0);
        self.failures.push(0);
    }

    /// See [`Store::new_cell`].
    pub fn new_cell(&mut self, value: i64) -> Cell {
        self.store.new_cell(value)
    }

    /// See [`Store::new_cells`].
    pub fn new_cells(&mut self, count: usize, value: i64) -> Cell {
        self.store.new_cells(count, value)
    }

    /// See [`Store::set_cell`].
    #[inline]
    pub fn set_cell(&mut self, cell: Cell, value: i64) {
        self.store.set_cell(cell, value);
    }

    /// Makes `atom` true until backtracking, as a choice of the search that follows from nothing. It does not
    /// propagate the atom. After a conflict, propagation fails too until the solver backtracks.
    #[inline]
    pub fn assume(&mut self, atom: Atom) -> Result<(), Conflict> {
        if self.store.is_recording { self.assume_while_learning(atom) } else { self.impose(atom, Cause::Assumed) }
    }

    /// Like [`assume`](Solver::assume), for an atom that the search will impose at every node from now on, such as the
    /// bound of branch and bound. Learning takes it for granted.
    #[inline]
    pub fn assume_for_good(&mut self, atom: Atom) -> Result<(), Conflict> {
        self.impose(atom, Cause::Fact)
    }

    #[inline]
    pub(crate) fn impose(&mut self, atom: Atom, cause: Cause) -> Result<(), Conflict> {
        if self.failed_at.is_some() {
            return Err(Conflict);
        }
        if self.store.is_true(atom) {
            return Ok(());
        }
        self.store.cause = cause;
        self.store.enforce(atom).inspect_err(|_| {
            (self.failed_at, self.culprit) = (Some(self.store.level()), Culprit::Imposition);
        })
    }

    /// Opens a new level and gives the one before it, to hand to [`backtrack_to`](Solver::backtrack_to).
    /// Propagation must be at its fixpoint.
    #[inline]
    pub fn checkpoint(&mut self) -> usize {
        self.transition_marks.push(self.transitions.len());
        self.store.push_level();
        self.store.level() - 1
    }

    /// Returns to the state of the checkpoint that gave `level`, and closes that checkpoint and all later ones.
    /// It does nothing if the solver is not above `level`.
    #[inline]
    pub fn backtrack_to(&mut self, level: usize) {
        if level >= self.store.level() {
            return;
        }
        self.agenda.clear();
        self.undo_transitions(self.transition_marks[level]);
        self.transition_marks.truncate(level);
        self.store.pop_to_level(level);
        self.next_event = self.next_event.min(self.store.trail.events.len());
        self.nogoods.backtracked_to(self.store.trail.events.len());
        self.activity.backtracked_to(self.store.trail.events.len());
        self.failed_at = self.failed_at.filter(|&failed| failed <= level);
    }

    #[inline]
    fn undo_transitions(&mut self, mark: usize) {
        for transition in self.transitions.drain(mark..).rev() {
            match transition {
                Transition::Entailed(propagator) => self.agenda.make_idle(propagator),
                Transition::Opened(propagator) => {
                    self.agenda.put_to_sleep(propagator);
                    for (topic, _) in self.posted[propagator as usize].dormant.iter().flat_map(|it| &it.topics) {
                        self.subscribers[topic.index()].pop();
                    }
                }
            }
        }
    }

    /// Subscribes a dormant propagator.
    pub(crate) fn open(&mut self, propagator: u32) {
        self.transitions.push(Transition::Opened(propagator));
        self.agenda.reset(propagator);
        self.agenda.wake(propagator);
        if let Some(dormant) = &self.posted[propagator as usize].dormant {
            self.agenda.tags[propagator as usize].extend(&dormant.tags);
            for &(topic, subscriber) in &dormant.topics {
                self.subscribers[topic.index()].push(subscriber);
            }
        }
    }

    #[inline]
    pub(crate) fn retire(&mut self, propagator: u32) {
        self.transitions.push(Transition::Entailed(propagator));
        self.agenda.put_to_sleep(propagator);
    }

    /// Copies the state. Propagation must be at its fixpoint.
    pub fn snapshot(&mut self) -> Snapshot {
        Snapshot {
            store: self.store.copy(),
            transitions: self.transitions.clone(),
            has_failed: self.failed_at.is_some(),
        }
    }

    /// Returns to a snapshot of this solver, from anywhere. Every checkpoint is dropped and the snapshot becomes
    /// level 0, so only another snapshot leads back to the real root. Learning stops.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.stop_learning();
        self.policy = Policy::new(Learning::Off, 0);
        self.activity.follow(&[], 0);
        self.agenda.clear();
        self.undo_transitions(0);
        self.transition_marks.clear();
        for &transition in &snapshot.transitions {
            match transition {
                Transition::Opened(propagator) => {
                    self.open(propagator);
                    self.agenda.clear();
                }
                Transition::Entailed(propagator) => self.retire(propagator),
            }
        }
        self.store.restore(&snapshot.store);
        self.posted.iter_mut().for_each(|posted| posted.propagator.after_restore(&mut self.store));
        self.clauses.rewatch(&self.store, &mut self.watches);
        self.next_event = 0;
        self.failed_at = snapshot.has_failed.then_some(0);
    }

    /// Has propagation give up, with [`Halt::Interrupted`], soon after `deadline`.
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.interrupt.deadline = deadline;
    }

    /// Has propagation give up, with [`Halt::Interrupted`], soon after the [`work`](Solver::work) has passed `limit`.
    #[doc(hidden)]
    pub fn set_work_limit(&mut self, limit: Option<u64>) {
        self.interrupt.work_limit = limit;
    }

    /// Has propagation give up, with [`Halt::Interrupted`], soon after `flag` is raised.
    pub fn set_interrupt_flag(&mut self, flag: Arc<AtomicBool>) {
        self.interrupt.flag = Some(flag);
    }

    /// How many constraints were posted on the variable of `view`.
    #[inline]
    pub fn degree(&self, view: View) -> u64 {
        u64::from(self.degrees[view.variable()])
    }

    /// The degree, plus the number of times that one of those constraints has failed.
    #[inline]
    pub fn weighted_degree(&self, view: View) -> u64 {
        self.degree(view) + self.failures[view.variable()]
    }

    /// A count that grows about as the time does, and is the same in each run.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        self.interrupt.total_work()
    }

    /// How many times a propagator has run.
    pub fn propagations(&self) -> u64 {
        self.propagations
    }

    /// How many propagators there are. Clauses and the simplest binary constraints need none.
    pub fn propagator_count(&self) -> usize {
        self.posted.len()
    }

    /// Whether a node failed because a variable needed a value beyond [`MAX_VALUE`](crate::MAX_VALUE). If so, an
    /// exhausted search says nothing about solutions outside the solver's range.
    pub fn range_was_exceeded(&self) -> bool {
        self.store.range_was_exceeded
    }
}
