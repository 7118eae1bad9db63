//! The `solve` command. The work is done on one thread, while another watches the clock and flushes the output.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use clap::ValueEnum;

use super::arguments::{OutputModeFlag, Solve};
use super::console::{note, program, show, tell, written};
use super::live_line::LiveLine;
use super::protocol::Protocol;
use super::signals::{end_at_second_signal, raised_by_signals};
use crate::api::{Message, OutputMode, Program, SolveOptions, Status};
use crate::explore::Watch;
use crate::outside::{self, Listener, Request};
use crate::shard::{End, Header};

/// A solution is on standard output at most this long after it is found.
const TICK: Duration = Duration::from_millis(10);
/// How long a search has to end by itself, with its statistics, once it should stop.
const PATIENCE: Duration = Duration::from_millis(30);

/// What the work and its watcher share.
struct Run {
    protocol: Mutex<Protocol>,
    deadline: Option<Instant>,
    interrupt: Arc<AtomicBool>,
    is_compiled: Arc<AtomicBool>,
    /// The work has something to print or to clear up, and must be left to end by itself.
    must_finish: Arc<AtomicBool>,
    /// It is drawn and erased only while the protocol is locked.
    live_line: Option<LiveLine>,
}

pub fn solve(flags: &Solve) -> Result<(), Message> {
    let time_limit = flags.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis);
    let run = Arc::new(Run {
        protocol: Mutex::new(Protocol::new(flags.json_stream)),
        deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)),
        interrupt: raised_by_signals(),
        is_compiled: Arc::default(),
        must_finish: Arc::default(),
        live_line: LiveLine::on_terminal()
            .filter(|_| flags.solver.is_none() && !flags.engine.step && !flags.engine.trace)
            // Only a search on the calling thread is watched.
            .filter(|_| threads(flags).unwrap_or(1) == 1 && flags.shard.is_none()),
    });
    if flags.solver.is_none() {
        end_at_second_signal();
    } else {
        // MiniZinc is in a process group of its own, which a closing terminal does not reach.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGHUP, Arc::clone(&run.interrupt));
    }
    let (watched, warned) = (Arc::clone(&run), Arc::clone(&run));
    thread::spawn(move || watched.watch());
    let program = program(&flags.source, flags.limits.max_steps).on_warning(move |warning| {
        let mut protocol = warned.protocol();
        warned.live_line.iter().for_each(LiveLine::erase);
        show(warning);
        protocol.message("warning", warning);
    });
    let outcome = match &flags.solver {
        Some(solver) => run.with_outside_solver(&program, solver, flags),
        None => run.with_bundled_solver(&program, flags),
    };
    let mut protocol = run.finish();
    let outcome = outcome.inspect_err(|error| protocol.message("error", error));
    outcome.and(written(protocol.close()))
}

fn threads(flags: &Solve) -> Option<usize> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    flags.parallel.map(|threads| if threads == 0 { cores() } else { threads.into() })
}

impl Run {
    fn protocol(&self) -> MutexGuard<'_, Protocol> {
        self.protocol.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The protocol, for the last words of the work, which the watcher must then not add to.
    fn finish(&self) -> MutexGuard<'_, Protocol> {
        self.must_finish.store(true, Ordering::Relaxed);
        let protocol = self.protocol();
        self.live_line.iter().for_each(LiveLine::end);
        protocol
    }

    fn watch(&self) {
        let mut stopping_since = None;
        loop {
            thread::sleep(TICK);
            let mut protocol = self.protocol();
            protocol.flush();
            self.live_line.iter().for_each(LiveLine::refresh);
            if !protocol.is_open() {
                self.interrupt.store(true, Ordering::Relaxed);
            }
            let now = Instant::now();
            let should_stop =
                self.interrupt.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| now >= deadline);
            let patience = if self.is_compiled.load(Ordering::Relaxed) { PATIENCE } else { Duration::ZERO };
            if should_stop
                && now >= *stopping_since.get_or_insert(now) + patience
                && !self.must_finish.load(Ordering::Relaxed)
            {
                self.live_line.iter().for_each(LiveLine::end);
                protocol.status(Status::Unknown);
                std::process::exit(written(protocol.close()).inspect_err(show).map_or(1, |()| 0));
            }
        }
    }

    fn with_bundled_solver(&self, program: &Program, flags: &Solve) -> Result<(), Message> {
        let options = SolveOptions {
            all_solutions: flags.all_solutions || flags.num_solutions == Some(0),
            intermediate: flags.intermediate,
            solution_limit: flags.num_solutions.filter(|&limit| limit > 0),
            // A FlatZinc solver leaves repeats to MiniZinc, which knows the model's output.
            non_unique: flags.non_unique || program.inputs.flatzinc().is_some(),
            time_limit: self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())),
            interrupt: Some(Arc::clone(&self.interrupt)),
            seed: flags.random_seed.unwrap_or_default().cast_unsigned(),
            output_mode: match flags.output_mode {
                OutputModeFlag::Item => OutputMode::Item,
                OutputModeFlag::Dzn => OutputMode::Dzn,
                OutputModeFlag::Json => OutputMode::Json,
            },
            output_objective: flags.output_objective,
            output_sections: flags.json_stream,
            exploration: flags.engine.exploration.into(),
            restoration: flags.engine.restoration.into(),
            optimisation: flags.engine.optimisation.into(),
            learning: flags.engine.learning.into(),
            free_search: flags.free_search,
            threads: threads(flags).unwrap_or(1),
            shard: flags.shard,
            watch: Watch {
                trace: flags.engine.trace,
                step: flags.engine.step,
                record: false,
                progress: self.live_line.as_ref().map(|line| Arc::clone(&line.progress)),
            },
            explain: flags.verbose.then_some(tell),
            node_limit: None,
            is_compiled: Arc::clone(&self.is_compiled),
            has_solution: Arc::clone(&self.must_finish),
        };
        if flags.shard.is_some() && !flags.json_stream {
            note("`clpzinc merge` can read the output of a shard only with --json-stream.");
        }
        let on_header = |header: Header| self.protocol().object(&header.to_json());
        let outcome =
            program.solve_part(&options, on_header, |solution| self.print(|protocol| protocol.solution(solution)))?;
        let mut protocol = self.finish();
        protocol.status(outcome.status);
        if flags.statistics {
            protocol.statistics(&outcome);
        }
        if flags.shard.is_some() {
            protocol.object(&End { ending: outcome.ending, solutions: outcome.solutions }.to_json());
        }
        Ok(())
    }

    fn with_outside_solver(&self, program: &Program, solver: &str, flags: &Solve) -> Result<(), Message> {
        let switches = [
            (flags.all_solutions || flags.num_solutions == Some(0), "--all-solutions"),
            (flags.intermediate, "--intermediate"),
            (flags.free_search, "--free-search"),
            (flags.statistics, "--statistics"),
            (flags.verbose, "--verbose"),
            (flags.non_unique, "--non-unique"),
            (flags.output_objective, "--output-objective"),
            (flags.json_stream, "--json-stream"),
        ];
        let mut words: Vec<String> =
            switches.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| (*flag).to_owned()).collect();
        words.extend(threads(flags).iter().flat_map(|threads| ["--parallel".to_owned(), threads.to_string()]));
        words.extend(flags.random_seed.iter().flat_map(|seed| ["--random-seed".to_owned(), seed.to_string()]));
        words.extend(
            flags
                .output_mode
                .to_possible_value()
                .iter()
                .flat_map(|mode| ["--output-mode", mode.get_name()])
                .map(str::to_owned),
        );
        let solution_limit = flags.num_solutions.filter(|&limit| limit > 0);
        let request =
            Request { solver, flags: words, solution_limit, deadline: self.deadline, interrupt: &self.interrupt };
        let has_answered = program.in_session(|session| outside::solve(session, &program.inputs, &request, self))?;
        if !has_answered {
            self.finish().status(Status::Unknown);
        }
        Ok(())
    }

    fn print(&self, write: impl FnOnce(&mut Protocol)) -> ControlFlow<()> {
        let mut protocol = self.protocol();
        self.live_line.iter().for_each(LiveLine::erase);
        write(&mut protocol);
        if protocol.is_open() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl Listener for Run {
    fn starting(&self) {
        drop(self.finish());
    }

    fn output(&self, line: &str) -> ControlFlow<()> {
        self.print(|protocol| protocol.write(line))
    }

    fn message(&self, line: &str) {
        tell(line);
    }

    fn note(&self, text: &str) {
        note(text);
    }
}
