//! The options of a search, from the dict that `clpzinc/_options.py` makes.

use std::time::Duration;

use clpzinc::{Exploration, Learning, Optimisation, Restoration, SolveOptions};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    all_solutions: bool,
    intermediate_solutions: bool,
    nr_solutions: Option<u64>,
    time_limit: Option<f64>,
    max_nodes: Option<u64>,
    processes: Option<usize>,
    random_seed: u64,
    free_search: bool,
    learning: Option<String>,
    exploration: Option<String>,
    restoration: Option<String>,
    optimisation: Option<String>,
}

const LEARNING: &[(&str, Learning)] = &[("auto", Learning::Auto), ("on", Learning::On), ("off", Learning::Off)];
const EXPLORATION: &[(&str, Exploration)] = &[
    ("depth-first", Exploration::DepthFirst),
    ("breadth-first", Exploration::BreadthFirst),
    ("best-first", Exploration::BestFirst),
    ("iterative-deepening", Exploration::IterativeDeepening),
    ("limited-discrepancy", Exploration::LimitedDiscrepancy),
];
const RESTORATION: &[(&str, Restoration)] = &[
    ("trailing", Restoration::Trailing),
    ("copying", Restoration::Copying),
    ("recomputation", Restoration::Recomputation),
];
const OPTIMISATION: &[(&str, Optimisation)] =
    &[("branch-and-bound", Optimisation::BranchAndBound), ("restart", Optimisation::Restart)];

impl Options {
    pub fn resolve(self) -> PyResult<SolveOptions> {
        let mut options = SolveOptions::default();
        options.all_solutions = self.all_solutions;
        options.intermediate = self.intermediate_solutions;
        options.solution_limit = self.nr_solutions;
        // A time that is too long to hold is no limit.
        options.time_limit = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options.node_limit = self.max_nodes;
        options.threads = self.processes.unwrap_or(1);
        options.seed = self.random_seed;
        options.free_search = self.free_search;
        options.learning = chosen("learning", self.learning, LEARNING)?;
        options.exploration = chosen("exploration", self.exploration, EXPLORATION)?;
        options.restoration = chosen("restoration", self.restoration, RESTORATION)?;
        options.optimisation = chosen("optimisation", self.optimisation, OPTIMISATION)?;
        Ok(options)
    }
}

fn chosen<T: Copy + Default>(option: &str, word: Option<String>, choices: &[(&str, T)]) -> PyResult<T> {
    let Some(word) = word else { return Ok(T::default()) };
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        PyValueError::new_err(format!("{option} must be one of {words:?}, not {word:?}"))
    })
}
