//! What a job gives in the end, in the forms that Python reads.

use std::sync::Arc;

use clpzinc::{ErrorKind, Explanation, Message, Outcome, Status};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// The kind, the summary, the place and the whole text of a message.
pub type MessageParts = (Option<&'static str>, String, Option<Place>, String);
/// A file, the first and last line, and the first and last column.
type Place = (String, (usize, usize), (usize, usize));

pub enum Report {
    Text(String),
    Outcome(Box<Outcome>),
    Explanation(Explanation),
    Tree(Arc<clpzinc::SearchTree>),
    Comparison(Arc<clpzinc::Comparison>),
}

impl Report {
    pub fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Report::Text(text) => text.into_bound_py_any(py),
            Report::Outcome(outcome) => outcome_parts(py, outcome),
            Report::Explanation(it) => (it.to_string(), it.to_json()).into_bound_py_any(py),
            Report::Tree(tree) => SearchTree(Arc::clone(tree)).into_bound_py_any(py),
            Report::Comparison(comparison) => Comparison(Arc::clone(comparison)).into_bound_py_any(py),
        }
    }
}

#[derive(Clone, Copy, IntoPyObject)]
pub enum Number {
    Int(i64),
    Float(f64),
}

impl Number {
    pub fn of(integer: Option<i64>, float: Option<f64>) -> Option<Number> {
        integer.map(Number::Int).or(float.map(Number::Float))
    }
}

pub fn message_parts(message: &Message) -> MessageParts {
    let place = message.place().map(|first| {
        let last = message.last_place().unwrap_or(first);
        (first.file.clone(), (first.line, last.line), (first.column, last.column))
    });
    (message.kind().map(ErrorKind::name), message.summary().to_owned(), place, message.to_string())
}

/// The name of the status in Python, and the statistics under the names that `solve -s` prints.
fn outcome_parts<'py>(py: Python<'py>, outcome: &Outcome) -> PyResult<Bound<'py, PyAny>> {
    let status = match outcome.status {
        Status::Satisfied => "SATISFIED",
        Status::AllSolutions => "ALL_SOLUTIONS",
        Status::Optimal => "OPTIMAL_SOLUTION",
        Status::Unsatisfiable => "UNSATISFIABLE",
        _ => "UNKNOWN",
    };
    let (statistics, search) = (PyDict::new(py), &outcome.search);
    statistics.set_item("time", outcome.compile_time + outcome.solve_time)?;
    statistics.set_item("flatTime", outcome.compile_time)?;
    statistics.set_item("solveTime", outcome.solve_time)?;
    let counts = [
        ("solutions", search.solutions),
        ("nSolutions", outcome.solutions),
        ("variables", outcome.variables as u64),
        ("propagators", outcome.propagators as u64),
        ("propagations", outcome.propagations),
        ("nogoods", outcome.nogoods),
        ("nodes", search.nodes),
        ("failures", search.failures),
        ("restarts", search.restarts),
        ("peakDepth", search.peak_depth.into()),
    ];
    counts.into_iter().try_for_each(|(name, count)| statistics.set_item(name, count))?;
    if let Some(objective) = Number::of(outcome.objective, outcome.float_objective) {
        statistics.set_item("objective", objective)?;
    }
    (status, statistics).into_bound_py_any(py)
}

/// The tree of a search.
#[pyclass(frozen, module = "clpzinc._native")]
pub struct SearchTree(Arc<clpzinc::SearchTree>);

#[pymethods]
impl SearchTree {
    fn outcome<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        outcome_parts(py, &self.0.outcome)
    }

    fn counts(&self) -> (usize, usize, usize) {
        (self.0.nodes(), self.0.failures(), self.0.solutions())
    }

    fn notice(&self) -> Option<&str> {
        self.0.notice.as_deref()
    }

    fn to_text(&self) -> String {
        self.0.to_string()
    }

    fn to_html(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_html())
    }

    fn to_svg(&self, py: Python<'_>, size: Option<(u32, u32)>) -> String {
        py.detach(|| size.map_or_else(|| self.0.to_svg(), |(width, height)| self.0.to_svg_within(width, height)))
    }

    fn to_dot(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_dot())
    }
}

/// Goals side by side.
#[pyclass(frozen, module = "clpzinc._native")]
pub struct Comparison(Arc<clpzinc::Comparison>);

#[pymethods]
impl Comparison {
    /// The name and the error of each goal that could not be run.
    fn errors(&self) -> Vec<(&str, MessageParts)> {
        let trials = self.0.trials().iter();
        trials.filter_map(|it| Some((it.strategy.name.as_str(), message_parts(it.outcome.as_ref().err()?)))).collect()
    }

    fn to_text(&self) -> String {
        self.0.to_string()
    }

    fn to_html(&self) -> String {
        self.0.to_html()
    }

    fn to_csv(&self) -> String {
        self.0.to_csv()
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }
}
