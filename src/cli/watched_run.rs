//! What the work of `solve` shares with the thread that watches the clock and flushes the output.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::console::{failure, note, show, tell, written};
use super::live_line::LiveLine;
use super::protocol::Protocol;
use super::records;
use super::signals::{end_at_second_signal, raised_by_signals};
use super::solve_flags::Solve;
use super::time_limit::time_limit;
use crate::api::{Message, Status};
use crate::diagnostics::ErrorKind;
use crate::outside::Listener;

/// A solution is on standard output at most this long after it is found.
const TICK: Duration = Duration::from_millis(10);
/// How long a search has to end by itself, with its statistics, once it should stop.
const PATIENCE: Duration = Duration::from_millis(30);

pub struct Run {
    protocol: Mutex<Protocol>,
    pub deadline: Option<Instant>,
    search_time_limit: Option<Duration>,
    pub interrupt: Arc<AtomicBool>,
    pub is_compiled: Arc<AtomicBool>,
    pub is_refuted: Arc<AtomicBool>,
    /// The work has something to print or to clear up, and must be left to end by itself.
    pub must_finish: Arc<AtomicBool>,
    /// It is drawn and erased only while the protocol is locked.
    pub live_line: Option<LiveLine>,
    shows_warnings: bool,
    warnings_are_errors: bool,
    has_refused_warning: AtomicBool,
}

impl Run {
    pub fn new(flags: &Solve) -> Arc<Run> {
        let run = Arc::new(Run {
            protocol: Mutex::new(Protocol::with_flags(&flags.output, flags.answer_file())),
            deadline: time_limit(flags.time_limit).and_then(|limit| Instant::now().checked_add(limit)),
            search_time_limit: time_limit(flags.solver_time_limit),
            interrupt: raised_by_signals(),
            is_compiled: Arc::default(),
            is_refuted: Arc::default(),
            must_finish: Arc::default(),
            live_line: LiveLine::on_terminal()
                .filter(|_| flags.solver.is_none() && !flags.compiling.compile)
                .filter(|_| !flags.engine.step && !flags.engine.trace)
                // Only a search on the calling thread is watched.
                .filter(|_| flags.threads().unwrap_or(1) == 1 && flags.shard.is_none()),
            shows_warnings: !flags.output.disable_warnings,
            warnings_are_errors: flags.output.warnings_are_errors(),
            has_refused_warning: AtomicBool::default(),
        });
        if flags.solver.is_none() {
            end_at_second_signal();
        } else {
            // MiniZinc is in a process group of its own, which a closing terminal does not reach.
            #[cfg(unix)]
            let _ = signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&run.interrupt));
        }
        run
    }

    pub fn start_watching(self: &Arc<Run>) {
        let run = Arc::clone(self);
        thread::spawn(move || run.watch());
    }

    pub fn protocol(&self) -> MutexGuard<'_, Protocol> {
        self.protocol.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The protocol, for the last words of the work, which the watcher must then not add to.
    pub fn finish(&self) -> MutexGuard<'_, Protocol> {
        self.must_finish.store(true, Ordering::Relaxed);
        let protocol = self.protocol();
        self.live_line.iter().for_each(LiveLine::end);
        protocol
    }

    /// As `finish`, for an answer, which there may not be after a warning that counts as an error.
    pub fn conclude(&self) -> Result<MutexGuard<'_, Protocol>, Message> {
        let protocol = self.finish();
        if self.has_refused_warning.load(Ordering::Relaxed) {
            return Err(failure("warnings count as errors under -Werror".to_owned()));
        }
        Ok(protocol)
    }

    fn watch(&self) {
        let (mut searching_since, mut stopping_since) = (None, None);
        loop {
            thread::sleep(TICK);
            let (mut protocol, now) = (self.protocol(), Instant::now());
            if searching_since.is_none() && self.is_compiled.load(Ordering::Relaxed) {
                searching_since = Some(now);
                protocol.begin();
            }
            protocol.flush();
            self.live_line.iter().for_each(LiveLine::refresh);
            let is_overtime =
                searching_since.zip(self.search_time_limit).is_some_and(|(since, limit)| now - since >= limit);
            if is_overtime || !protocol.is_open() {
                self.interrupt.store(true, Ordering::Relaxed);
            }
            let should_stop =
                self.interrupt.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| now >= deadline);
            let patience = if searching_since.is_some() { PATIENCE } else { Duration::ZERO };
            if should_stop
                && now >= *stopping_since.get_or_insert(now) + patience
                && !self.must_finish.load(Ordering::Relaxed)
            {
                self.live_line.iter().for_each(LiveLine::end);
                let is_refuted = self.is_refuted.load(Ordering::Relaxed);
                protocol.status(if is_refuted { Status::Unsatisfiable } else { Status::Unknown });
                std::process::exit(written(protocol.close()).inspect_err(show).map_or(1, |()| 0));
            }
        }
    }

    pub fn print(&self, write: impl FnOnce(&mut Protocol)) -> ControlFlow<()> {
        if self.has_refused_warning.load(Ordering::Relaxed) {
            return ControlFlow::Break(());
        }
        let mut protocol = self.protocol();
        self.live_line.iter().for_each(LiveLine::erase);
        write(&mut protocol);
        if protocol.is_open() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    pub fn warn(&self, warning: &Message) {
        if !self.shows_warnings {
            return;
        }
        let mut protocol = self.protocol();
        self.live_line.iter().for_each(LiveLine::erase);
        show(warning);
        let is_error = self.warnings_are_errors && warning.kind() != Some(ErrorKind::Refutation);
        protocol.message(&records::warning(warning, is_error));
        if is_error {
            for flag in [&self.has_refused_warning, &*self.must_finish, &*self.interrupt] {
                flag.store(true, Ordering::Relaxed);
            }
        }
    }
}

impl Listener for Run {
    fn starting(&self) {
        drop(self.finish());
    }

    fn output(&self, line: &str) -> ControlFlow<()> {
        self.print(|protocol| protocol.write(line))
    }

    fn record(&self, line: &str) {
        self.protocol().aside(line);
    }

    fn message(&self, line: &str) {
        tell(line);
    }

    fn note(&self, text: &str) {
        note(text);
    }
}
