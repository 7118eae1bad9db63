//! Threads that search, and the calling thread, which hears of their solutions and watches the limits.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use crate::search::engine::{Ending, Options};
use crate::search::error::SearchError;
use crate::search::limits::Guard;
use crate::search::protocol::{Node, Strategy};
use crate::search::statistics::Statistics;
use crate::{Solver, View};

/// The caller looks for solutions and at the limits this often. Waking it for each solution would cost more than one.
const POLL: Duration = Duration::from_millis(5);

/// How a search on several threads went.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// `Stopped` also when the caller wanted no more solutions.
    pub ending: Ending,
    /// The work of all threads, including any that proved needless. Only the solutions reported count.
    pub statistics: Statistics,
    /// How many times a propagator ran.
    pub propagations: u64,
    /// How many nogoods were learnt.
    pub nogoods: u64,
    /// See [`Solver::range_was_exceeded`].
    pub range_was_exceeded: bool,
}

/// One thread's part in a search.
pub struct Member<'t> {
    number: usize,
    role: &'t Role<'t>,
}

type Role<'t> = dyn Fn(usize, &mut Solver, Strategy, &[View]) + Sync + 't;

impl Member<'_> {
    /// From 0.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Works until the search is over. A solution is reported as the values of `shown`.
    pub fn search(self, solver: &mut Solver, strategy: Strategy, shown: &[View]) {
        (self.role)(self.number, solver, strategy, shown);
    }
}

/// How many solutions of `width` values a member may gather before it passes them on.
pub(super) fn batch_size(width: usize) -> usize {
    ((1 << 14) / width.max(1)).clamp(1, 256)
}

/// `T` is what the members need to agree on their work.
pub(super) struct Team<T> {
    state: Mutex<State<T>>,
    for_members: Condvar,
    for_caller: Condvar,
    /// By member.
    interrupts: Vec<Arc<AtomicBool>>,
}

pub(super) struct State<T> {
    pub work: T,
    /// Solutions that the caller has yet to hear of, each with the number of its piece.
    pub ready: Vec<(usize, Vec<i64>)>,
    pub is_over: bool,
    /// The members that wait for a change.
    pub idle: usize,
    present: usize,
    summary: Summary,
    error: Option<SearchError>,
}

/// Counts a member out, however its thread ends.
struct Presence<'t, T>(&'t Team<T>);

impl<T> Drop for Presence<'_, T> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.present -= 1;
        if thread::panicking() {
            self.0.conclude(&mut state, Ok(Ending::Stopped));
        }
        self.0.for_caller.notify_one();
    }
}

impl<T> Team<T> {
    pub fn new(work: T, size: usize) -> Self {
        let (ending, statistics) = (Ending::Stopped, Statistics::default());
        let summary = Summary { ending, statistics, propagations: 0, nogoods: 0, range_was_exceeded: false };
        let state = State { work, ready: Vec::new(), is_over: false, idle: 0, present: 0, summary, error: None };
        Team {
            state: Mutex::new(state),
            for_members: Condvar::new(),
            for_caller: Condvar::new(),
            interrupts: (0..size.max(1)).map(|_| Arc::default()).collect(),
        }
    }

    pub fn size(&self) -> usize {
        self.interrupts.len()
    }

    pub fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The options for one member, whom only the team interrupts.
    pub fn options_of(&self, member: usize, options: &Options) -> Options {
        let mut options = options.clone();
        (options.limits.deadline, options.limits.interrupt) = (None, Arc::clone(&self.interrupts[member]));
        options
    }

    /// The state must be locked, so that no interrupt is lost.
    pub fn set_interrupt(&self, member: usize, is_raised: bool) {
        self.interrupts[member].store(is_raised, Ordering::Relaxed);
    }

    pub fn wait<'t>(&self, mut state: MutexGuard<'t, State<T>>) -> MutexGuard<'t, State<T>> {
        state.idle += 1;
        state = self.for_members.wait(state).unwrap_or_else(PoisonError::into_inner);
        state.idle -= 1;
        state
    }

    pub fn wake_members(&self, state: &State<T>) {
        if state.idle > 0 {
            self.for_members.notify_all();
        }
    }

    /// Passes a solution on to the caller, who is woken for the first and for each full batch.
    pub fn deliver(&self, state: &mut State<T>, piece: usize, values: Vec<i64>) {
        if state.summary.statistics.solutions == 0 || state.ready.len() + 1 == batch_size(values.len()) {
            self.for_caller.notify_one();
        }
        state.summary.statistics.solutions += 1;
        state.ready.push((piece, values));
    }

    /// Ends the search, unless it has ended.
    pub fn conclude(&self, state: &mut State<T>, ending: Result<Ending, SearchError>) {
        if !std::mem::replace(&mut state.is_over, true) {
            match ending {
                Ok(ending) => state.summary.ending = ending,
                Err(error) => state.error = Some(error),
            }
            (0..self.size()).for_each(|member| self.set_interrupt(member, true));
            self.wake_members(state);
        }
    }

    /// Adds what a member has done to the summary.
    pub fn account(&self, node: &Node) {
        let summary = &mut self.lock().summary;
        let (total, own) = (&mut summary.statistics, node.statistics);
        total.nodes += own.nodes;
        total.failures += own.failures;
        total.restarts += own.restarts;
        total.peak_depth = total.peak_depth.max(own.peak_depth);
        summary.propagations += node.solver.propagations();
        summary.nogoods += node.solver.nogoods();
        summary.range_was_exceeded |= node.solver.range_was_exceeded();
    }

    /// Runs `work` on a thread for each member, and `on_solution` on this one.
    pub fn run(
        &self,
        options: &Options,
        role: &Role<'_>,
        work: impl Fn(Member<'_>) + Sync,
        on_solution: impl FnMut(usize, &[i64]) -> ControlFlow<()>,
    ) -> Result<Summary, SearchError>
    where
        T: Send,
    {
        let guard = Guard::start(&options.limits);
        let (reported, flow) = thread::scope(|scope| {
            self.lock().present += 1;
            let _caller = Presence(self);
            for number in 0..self.size() {
                self.lock().present += 1;
                let (presence, work) = (Presence(self), &work);
                let member = move || {
                    let _presence = presence;
                    work(Member { number, role });
                };
                // If the system has no more threads, those that it gave do the work.
                if thread::Builder::new().spawn_scoped(scope, member).is_err() {
                    break;
                }
            }
            self.listen(&guard, on_solution)
        });
        let mut state = self.lock();
        state.summary.statistics.solutions = reported;
        // The members run ahead, and one thread would never have met what they found after the caller's last solution.
        if flow.is_break() {
            (state.summary.ending, state.error) = (Ending::Stopped, None);
        }
        state.error.take().map_or(Ok(state.summary), Err)
    }

    /// Counts the solutions that it reports, and says whether they were enough for the caller.
    fn listen(
        &self,
        guard: &Guard,
        mut on_solution: impl FnMut(usize, &[i64]) -> ControlFlow<()>,
    ) -> (u64, ControlFlow<()>) {
        let mut reported = 0;
        loop {
            let mut state = self.lock();
            if state.ready.is_empty() && state.present > 1 {
                state = self.for_caller.wait_timeout(state, POLL).unwrap_or_else(PoisonError::into_inner).0;
            }
            if guard.is_interrupted() {
                self.conclude(&mut state, Ok(Ending::Stopped));
            }
            let (ready, is_alone) = (std::mem::take(&mut state.ready), state.present == 1);
            if !ready.is_empty() {
                self.wake_members(&state);
            }
            drop(state);
            for (piece, values) in ready {
                reported += 1;
                if on_solution(piece, &values).is_break() {
                    self.conclude(&mut self.lock(), Ok(Ending::Stopped));
                    return (reported, ControlFlow::Break(()));
                }
            }
            if is_alone {
                return (reported, ControlFlow::Continue(()));
            }
        }
    }
}
