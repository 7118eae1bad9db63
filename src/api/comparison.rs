//! `compare`: several goals, run one after another under the same limits.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::message::Message;
use super::options::SolveOptions;
use super::program::Program;
use super::results::Outcome;
use crate::explore::comparison::{self, Run};
use crate::explore::page::comparison_page;

/// An interrupt reaches the goal that is running at most this much later.
const RELAY_DELAY: Duration = Duration::from_millis(5);

/// A goal to compare with others. A string turns into one by `into`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strategy {
    /// What its row is called. At first it is the goal itself.
    pub name: String,
    /// The goal.
    pub goal: String,
    /// If set, it replaces [`SolveOptions::free_search`] for this goal.
    pub free_search: Option<bool>,
}

impl Strategy {
    /// A goal whose row has a name of its own.
    pub fn named(name: impl Into<String>, goal: impl Into<String>) -> Strategy {
        Strategy { name: name.into(), goal: goal.into(), free_search: None }
    }

    /// What a goal has to beat: the model's own search, and free search.
    pub fn baselines() -> [Strategy; 2] {
        [("(the model's search)", false), ("(free search)", true)]
            .map(|(name, is_free)| Strategy { free_search: Some(is_free), ..Strategy::named(name, "true") })
    }
}

impl From<&str> for Strategy {
    fn from(goal: &str) -> Strategy {
        Strategy::named(goal, goal)
    }
}

impl From<String> for Strategy {
    fn from(goal: String) -> Strategy {
        goal.as_str().into()
    }
}

/// How one strategy did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The strategy.
    pub strategy: Strategy,
    /// How its run ended, or why it could not run.
    pub outcome: Result<Outcome, Message>,
    /// The time to the first solution, with reading and compiling.
    pub first_solution_time: Option<Duration>,
    /// The time to the end, likewise.
    pub total_time: Duration,
}

/// Strategies side by side. It is displayed as a table.
#[non_exhaustive]
pub struct Comparison {
    /// The heading of the page. At first it names the files and the data.
    pub title: String,
    trials: Vec<Trial>,
    /// For each trial, its row and its solutions over time.
    runs: Vec<Run>,
}

impl Program {
    /// Runs each strategy in place of the program's goal, with the whole of the limits in `options`.
    ///
    /// A strategy with a fault does not keep the others from running. An interrupt ends the one that is running, and
    /// leaves out the rest.
    pub fn compare(
        &self,
        strategies: impl IntoIterator<Item = impl Into<Strategy>>,
        options: &SolveOptions,
    ) -> Comparison {
        self.compare_reporting(strategies.into_iter().map(Into::into).collect(), options, |_| {})
    }

    /// As `compare`, and gives each trial to `report` as soon as it ends.
    pub(crate) fn compare_reporting(
        &self,
        strategies: Vec<Strategy>,
        options: &SolveOptions,
        report: fn(&Trial),
    ) -> Comparison {
        let interrupt = options.interrupt.clone().unwrap_or_default();
        let (trials, runs) = (strategies.into_iter())
            .take_while(|_| !interrupt.load(Ordering::Relaxed))
            .map(|strategy| with_relayed(&interrupt, |stop| self.measure(strategy, options, stop)))
            .inspect(|(trial, _)| report(trial))
            .unzip();
        Comparison { title: self.title(), trials, runs }
    }

    fn measure(&self, strategy: Strategy, options: &SolveOptions, stop: Arc<AtomicBool>) -> (Trial, Run) {
        let free_search = strategy.free_search.unwrap_or(options.free_search);
        let options = SolveOptions { intermediate: true, free_search, interrupt: Some(stop), ..options.clone() };
        let (mut run, mut first_solution_time) = (Run::new(&strategy.name), None);
        let (program, started) = (self.clone().goal(&strategy.goal), Instant::now());
        let outcome = program.solve(&options, |solution| {
            let time = started.elapsed();
            first_solution_time.get_or_insert(time);
            run.note_solution(time, solution.score);
            ControlFlow::Continue(())
        });
        let total_time = started.elapsed();
        if let Ok(Outcome { status, score, search, .. }) = &outcome {
            (run.status, run.objective, run.total) = (status.words(), *score, total_time);
            (run.solutions, run.nodes, run.failures) = (search.solutions, search.nodes, search.failures);
        }
        (Trial { strategy, outcome, first_solution_time, total_time }, run)
    }
}

/// Gives `work` a flag of its own that follows `interrupt`, since a time limit raises the flag of the run that it ends.
fn with_relayed<T>(interrupt: &AtomicBool, work: impl FnOnce(Arc<AtomicBool>) -> T) -> T {
    let own = Arc::<AtomicBool>::default();
    thread::scope(|scope| {
        let ((_until_done, done), own) = (mpsc::channel::<()>(), &own);
        scope.spawn(move || {
            while done.recv_timeout(RELAY_DELAY) == Err(RecvTimeoutError::Timeout) {
                own.fetch_or(interrupt.load(Ordering::Relaxed), Ordering::Relaxed);
            }
        });
        work(Arc::clone(own))
    })
}

impl Comparison {
    /// In the order in which they ran.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// The table, with a line of headings.
    pub fn to_csv(&self) -> String {
        comparison::csv(&self.runs)
    }

    /// The table, and each strategy's solutions over time.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", comparison::json(&self.runs))
    }

    /// A page with the table and a plot, which needs no other file.
    pub fn to_html(&self) -> String {
        comparison_page(&self.runs, &self.title)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&comparison::table(&self.runs))
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison").field("title", &self.title).field("trials", &self.trials).finish_non_exhaustive()
    }
}
