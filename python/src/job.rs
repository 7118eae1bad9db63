//! Work on a thread of its own, which never touches the interpreter.
//!
//! Python waits for it in short spells without the interpreter's lock, so that other threads run and Ctrl-C is seen.
//! Ctrl-C can strike between any two steps of Python's, so a solution is kept here until Python says that it has it.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use clpzinc::{Message, Program, Solution, Values};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::reports::{MessageParts, Number, Report, message_parts};
use crate::values::Writer;

/// The longest that Python waits before it looks for signals.
const SPELL: Duration = Duration::from_millis(20);
/// Waking Python for each of many quick solutions would slow the search, so those of such a time go together.
const NAP: Duration = Duration::from_millis(4);

/// Work that has started. It is stopped when Python lets go of it.
#[pyclass(frozen, module = "clpzinc._native")]
pub struct Job(Arc<Shared>);

/// What the work and Python both see.
pub struct Shared {
    pub interrupt: Arc<AtomicBool>,
    started: Instant,
    /// If Python iterates over the solutions, how many may wait for it.
    lookahead: Option<usize>,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    waiting: VecDeque<Arc<Found>>,
    /// How many solutions came before those.
    received: usize,
    /// Those that Python has had. The search frees one for each that it makes, which is what its allocator is fastest at.
    spent: Vec<Arc<Found>>,
    /// Python has had its nap, and is to be woken by the next solution.
    is_awaited: bool,
    warnings: Vec<Message>,
    is_done: bool,
    /// There is none after a panic.
    report: Option<Arc<Result<Report, Message>>>,
}

struct Found {
    values: Values,
    text: String,
    objective: Option<Number>,
    time: Duration,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns when the work is done, `is_enough` holds, or the time is up.
    fn wait<'a>(
        &self,
        state: MutexGuard<'a, State>,
        time: Duration,
        is_enough: impl Fn(&State) -> bool,
    ) -> MutexGuard<'a, State> {
        let waited = self.changed.wait_timeout_while(state, time, |it| !it.is_done && !is_enough(it));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    pub fn deliver(&self, solution: &Solution) -> ControlFlow<()> {
        let objective = Number::of(solution.objective, solution.float_objective);
        let (values, text, time) = (solution.values.clone(), solution.text.clone(), self.started.elapsed());
        let mut state = self.state();
        state.spent.pop();
        state.waiting.push_back(Arc::new(Found { values, text, objective, time }));
        if let Some(lookahead) = self.lookahead {
            if state.is_awaited || state.waiting.len() >= lookahead {
                self.changed.notify_all();
            }
            let is_ahead = |it: &mut State| it.waiting.len() >= lookahead && !self.interrupt.load(Ordering::Relaxed);
            drop(self.changed.wait_while(state, is_ahead));
        }
        ControlFlow::Continue(())
    }
}

impl Job {
    pub fn start(
        program: &Program,
        lookahead: Option<usize>,
        work: impl FnOnce(Program, &Shared) -> Result<Report, Message> + Send + 'static,
    ) -> PyResult<Job> {
        let (interrupt, state, changed) = Default::default();
        let shared = Arc::new(Shared { interrupt, started: Instant::now(), lookahead, state, changed });
        let (warned, own) = (Arc::clone(&shared), Arc::clone(&shared));
        let program = program.clone().on_warning(move |warning| warned.state().warnings.push(warning.clone()));
        thread::Builder::new().name("clpzinc".to_owned()).spawn(move || {
            let report = catch_unwind(AssertUnwindSafe(|| work(program, &own))).ok().map(Arc::new);
            let mut state = own.state();
            (state.is_done, state.report) = (true, report);
            own.changed.notify_all();
        })?;
        Ok(Job(shared))
    }
}

type Delivered<'py> = (Bound<'py, PyAny>, String, Option<Number>, f64);

#[pymethods]
impl Job {
    /// Forgets the first `received` solutions, waits a little, and tells whether the work is done.
    fn wait(&self, py: Python<'_>, received: usize) -> bool {
        let shared = &*self.0;
        py.detach(|| {
            let mut state = shared.state();
            let known = received.saturating_sub(state.received).min(state.waiting.len());
            let State { waiting, spent, .. } = &mut *state;
            spent.extend(waiting.drain(..known));
            state.received += known;
            shared.changed.notify_all();
            if let Some(lookahead) = shared.lookahead {
                state = shared.wait(state, NAP, |it| it.waiting.len() >= lookahead);
                state.is_awaited = true;
            }
            state = shared.wait(state, SPELL, |it| it.is_awaited && !it.waiting.is_empty());
            state.is_awaited = false;
            state.is_done
        })
    }

    /// The solutions after the first `received`: the values, the text, the objective and the seconds of each.
    fn solutions<'py>(&self, received: usize, members: Bound<'py, PyDict>) -> PyResult<Vec<Delivered<'py>>> {
        let state = self.0.state();
        let found: Vec<_> = state.waiting.iter().skip(received.saturating_sub(state.received)).cloned().collect();
        drop(state);
        let writer = Writer::new(members)?;
        found
            .iter()
            .map(|it| Ok((writer.values(&it.values)?, it.text.clone(), it.objective, it.time.as_secs_f64())))
            .collect()
    }

    /// The warnings since the last call.
    fn warnings(&self) -> Vec<MessageParts> {
        self.0.state().warnings.drain(..).map(|warning| message_parts(&warning)).collect()
    }

    /// Of work that is done: what it gave, or else its error.
    fn report<'py>(&self, py: Python<'py>) -> PyResult<(Option<Bound<'py, PyAny>>, Option<MessageParts>)> {
        let report = self.0.state().report.clone();
        match report.as_deref() {
            Some(Ok(report)) => Ok((Some(report.to_python(py)?), None)),
            Some(Err(error)) => Ok((None, Some(message_parts(error)))),
            None => Err(PyRuntimeError::new_err("clpzinc has a bug, and has printed its place on standard error")),
        }
    }

    /// Asks the work to end with what it has.
    fn stop(&self) {
        let _state = self.0.state();
        self.0.interrupt.store(true, Ordering::Relaxed);
        self.0.changed.notify_all();
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}
