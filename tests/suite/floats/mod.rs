//! Float variables on the bundled solver.

mod answers;
mod goals;
mod random_linear;
mod random_nonlinear;

use serde_json::Value;

use crate::support::{Folder, Run};

fn solve(model: &str, flags: &[&str]) -> Run {
    Folder::with(&[("model.clpzinc", model)]).clpzinc(&[&["solve", "model.clpzinc"], flags].concat())
}

/// The solutions of a run with `--output-mode json`.
fn json_solutions(run: &Run) -> Vec<Value> {
    run.solutions().into_iter().map(|text| serde_json::from_str(text).unwrap()).collect()
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

fn is_complete(run: &Run) -> bool {
    run.answer().contains("==========")
}
