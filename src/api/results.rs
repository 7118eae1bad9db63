//! What compiling and solving give.

use std::time::Duration;

use clpzinc_solver_core::search::{Ending, Statistics};

use super::values::Values;
use crate::explore::Recording;
use crate::flat::Score;

/// A program as one self-contained model, in MiniZinc or FlatZinc.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The model.
    pub text: String,
    /// Which solvers can run it.
    pub needs: Needs,
}

/// What a solver must offer to run a compiled goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Needs {
    /// MiniZinc's standard search annotations.
    Standard,
    /// Indexical annotations, which the portable form does without.
    Indexicals,
    /// The bundled solver, for the feature that is named.
    BundledSolver(String),
}

/// One solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// What MiniZinc would print before `----------`.
    pub text: String,
    /// The value of each variable that MiniZinc would print without an output item, if `output_values` is set.
    pub values: Values,
    /// The name and text of each section of the output, if they were asked for.
    pub sections: Vec<(String, String)>,
    /// The value of the objective, if it is an integer.
    pub objective: Option<i64>,
    /// The value of the objective, if it is a float.
    pub float_objective: Option<f64>,
    pub(crate) score: Option<Score>,
    /// In a shard, the number of the piece that holds it.
    pub(crate) piece: Option<usize>,
    /// The names of the sections that hold JSON.
    pub(crate) json_sections: Vec<String>,
    /// Assignments for a solution checker.
    pub(crate) checker_data: String,
}

impl Solution {
    pub(crate) fn of_text(text: String) -> Solution {
        let (sections, json_sections, checker_data) = Default::default();
        Solution {
            text,
            values: Values::default(),
            sections,
            objective: None,
            float_objective: None,
            score: None,
            piece: None,
            json_sections,
            checker_data,
        }
    }
}

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What is known about the solutions.
    pub status: Status,
    /// In a shard this is said of its own pieces, and the status of the whole search.
    pub(crate) ending: Ending,
    /// How many solutions were reported.
    pub solutions: u64,
    /// The objective of the last solution, if it is an integer.
    pub objective: Option<i64>,
    /// The objective of the last solution, if it is a float.
    pub float_objective: Option<f64>,
    pub(crate) score: Option<Score>,
    /// The counts of the search.
    pub search: Statistics,
    /// How many times a propagator ran.
    pub propagations: u64,
    /// How many nogoods were learnt.
    pub nogoods: u64,
    /// How many propagators the solver had.
    pub propagators: usize,
    /// How many variables the solver had.
    pub variables: usize,
    /// The time until the model was flat.
    pub compile_time: Duration,
    /// The time from the first propagation on.
    pub solve_time: Duration,
    /// The tree, if it was asked for.
    pub(crate) recording: Option<Recording>,
}

impl Outcome {
    /// Of a run that was stopped while it compiled.
    pub(super) fn before_search(compile_time: Duration) -> Outcome {
        Outcome {
            status: Status::Unknown,
            ending: Ending::Stopped,
            solutions: 0,
            objective: None,
            float_objective: None,
            score: None,
            search: Statistics::default(),
            propagations: 0,
            nogoods: 0,
            propagators: 0,
            variables: 0,
            compile_time,
            solve_time: Duration::ZERO,
            recording: None,
        }
    }
}

/// What a run has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a solution, and there may be more or better ones.
    Satisfied,
    /// Every solution was reported.
    AllSolutions,
    /// The last solution is a best one.
    Optimal,
    /// There is no solution.
    Unsatisfiable,
    /// No solution was found, but there may be one.
    Unknown,
}

impl Status {
    pub(super) fn words(self) -> &'static str {
        match self {
            Status::Satisfied => "satisfied",
            Status::AllSolutions => "all solutions",
            Status::Optimal => "optimal",
            Status::Unsatisfiable => "unsatisfiable",
            Status::Unknown => "unknown",
        }
    }

    pub(crate) fn of(is_complete: bool, has_solution: bool, optimises: bool) -> Status {
        match (is_complete, has_solution) {
            (true, true) if optimises => Status::Optimal,
            (true, true) => Status::AllSolutions,
            (true, false) => Status::Unsatisfiable,
            (false, true) => Status::Satisfied,
            (false, false) => Status::Unknown,
        }
    }
}
