//! A program, and the jobs that can be started on one.

use std::path::PathBuf;
use std::sync::Arc;

use clpzinc::{ExplainOptions, Message, SolveOptions, Strategy};
use pyo3::prelude::*;

use crate::data::Reader;
use crate::job::{Job, Shared};
use crate::options::Options;
use crate::reports::Report;

/// A model as it is at the start of one call.
#[pyclass(module = "clpzinc._native")]
pub struct Program(clpzinc::Program);

#[derive(FromPyObject)]
enum Source {
    Text(String, String),
    File(PathBuf),
}

#[pymethods]
impl Program {
    #[new]
    fn new(sources: Vec<Source>, folders: Vec<PathBuf>, goal: Option<String>, max_steps: Option<u64>) -> Program {
        let program = sources.into_iter().fold(clpzinc::Program::new(), |program, source| match source {
            Source::Text(name, text) => program.text(name, text),
            Source::File(path) => program.file(path),
        });
        let program = folders.into_iter().fold(program, clpzinc::Program::include_directory);
        let program = goal.into_iter().fold(program, clpzinc::Program::goal);
        Program(max_steps.into_iter().fold(program, clpzinc::Program::max_steps))
    }

    fn give<'py>(&mut self, name: String, object: Bound<'py, PyAny>, simplify: Bound<'py, PyAny>) -> PyResult<()> {
        let value = Reader::new(simplify)?.value(&object, 0)?;
        self.0 = std::mem::take(&mut self.0).data(name, value);
        Ok(())
    }

    fn check(&self) -> PyResult<Job> {
        Job::start(&self.0, None, |program, _| program.check().map(|()| Report::Text(String::new())))
    }

    fn to_minizinc(&self, portable: bool) -> PyResult<Job> {
        Job::start(&self.0, None, move |program, _| Ok(Report::Text(program.portable(portable).to_minizinc()?.text)))
    }

    fn to_flatzinc(&self) -> PyResult<Job> {
        Job::start(&self.0, None, |program, _| Ok(Report::Text(program.to_flatzinc()?.text)))
    }

    fn solve(&self, options: Options, lookahead: Option<usize>) -> PyResult<Job> {
        self.search(options, lookahead, |program, mut options, shared| {
            options.output_values = true;
            program.solve(&options, |solution| shared.deliver(solution)).map(|it| Report::Outcome(Box::new(it)))
        })
    }

    fn explain(&self, correction: bool, whole_items: bool, options: Options) -> PyResult<Job> {
        self.search(options, None, move |program, limits, _| {
            let mut options = ExplainOptions::default();
            (options.correction, options.whole_items) = (correction, whole_items);
            (options.time_limit, options.interrupt, options.seed) = (limits.time_limit, limits.interrupt, limits.seed);
            program.explain(&options).map(Report::Explanation)
        })
    }

    fn explore(&self, options: Options) -> PyResult<Job> {
        self.search(options, None, |program, options, _| Ok(Report::Tree(Arc::new(program.explore(&options)?))))
    }

    fn compare(&self, goals: Vec<(String, String)>, baselines: bool, options: Options) -> PyResult<Job> {
        let named = goals.into_iter().map(|(name, goal)| Strategy::named(name, goal));
        let strategies = Strategy::baselines().into_iter().filter(move |_| baselines).chain(named);
        self.search(options, None, |program, options, _| {
            Ok(Report::Comparison(Arc::new(program.compare(strategies, &options))))
        })
    }
}

impl Program {
    /// Starts work that can be stopped.
    fn search(
        &self,
        options: Options,
        lookahead: Option<usize>,
        work: impl FnOnce(clpzinc::Program, SolveOptions, &Shared) -> Result<Report, Message> + Send + 'static,
    ) -> PyResult<Job> {
        let mut options = options.resolve()?;
        Job::start(&self.0, lookahead, |program, shared| {
            options.interrupt = Some(Arc::clone(&shared.interrupt));
            work(program, options, shared)
        })
    }
}
