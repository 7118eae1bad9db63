//! Runs of several goals side by side, as a table, CSV or JSON.

use std::time::Duration;

use serde_json::{Value, json};

use super::words::shortened;
use crate::flat::Score;

const LONGEST_GOAL_IN_TABLE: usize = 60;
/// A run keeps about this many of its solutions for the plot.
const MOST_POINTS: usize = 2000;

/// How one goal did.
#[derive(Default)]
pub struct Run {
    pub goal: String,
    pub status: &'static str,
    pub objective: Option<Score>,
    pub solutions: u64,
    pub nodes: u64,
    pub failures: u64,
    pub total: Duration,
    /// The first solution, the last, and a sample of the others.
    points: Vec<Point>,
}

struct Point {
    time: Duration,
    number: u64,
    objective: Option<Score>,
}

impl Run {
    pub fn new(goal: &str) -> Run {
        Run { goal: goal.to_owned(), status: "error", ..Run::default() }
    }

    pub fn note_solution(&mut self, time: Duration, objective: Option<Score>) {
        let number = self.points.last().map_or(0, |point| point.number) + 1;
        // The latest point gives way to this one, unless it lies on a grid that widens as the solutions go on.
        let spacing = (number / MOST_POINTS as u64 + 1).next_power_of_two();
        let is_on_grid = |number: u64| (number - 1).is_multiple_of(spacing);
        self.points.pop_if(|point| !is_on_grid(point.number));
        if self.points.len() > MOST_POINTS {
            self.points.retain(|point| is_on_grid(point.number));
        }
        self.points.push(Point { time, number, objective });
    }

    /// The cells under [`COLUMNS`].
    fn cells(&self) -> [Value; 8] {
        [
            self.goal.as_str().into(),
            self.status.into(),
            json!(self.objective),
            self.solutions.into(),
            self.nodes.into(),
            self.failures.into(),
            self.points.first().map(|point| seconds(point.time)).into(),
            seconds(self.total).into(),
        ]
    }
}

/// The name of each column in a file, and its heading in the table.
const COLUMNS: [(&str, &str); 8] = [
    ("goal", "goal"),
    ("status", "status"),
    ("objective", "objective"),
    ("solutions", "solutions"),
    ("nodes", "nodes"),
    ("failures", "failures"),
    ("first_seconds", "first (s)"),
    ("total_seconds", "total (s)"),
];

fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

pub fn table(runs: &[Run]) -> String {
    let cell = |value: Value| match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => shortened(text, LONGEST_GOAL_IN_TABLE),
        _ if value.is_f64() => format!("{:.3}", value.as_f64().unwrap_or_default()),
        _ => value.to_string(),
    };
    let headings = COLUMNS.map(|column| column.1.to_owned());
    let rows: Vec<[String; 8]> = [headings].into_iter().chain(runs.iter().map(|run| run.cells().map(cell))).collect();
    let aligned = |(column, text): (usize, &String)| {
        let width = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or_default();
        if column < 2 { format!("{text:<width$}") } else { format!("{text:>width$}") }
    };
    rows.iter().map(|row| row.iter().enumerate().map(aligned).collect::<Vec<_>>().join("  ") + "\n").collect()
}

pub fn csv(runs: &[Run]) -> String {
    let field = |value: Value| match value {
        Value::Null => String::new(),
        Value::String(text) => {
            // A spreadsheet would take these for the start of a formula.
            let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
            format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
        }
        _ => value.to_string(),
    };
    let rows = runs.iter().map(|run| run.cells().map(field).join(","));
    [COLUMNS.map(|column| column.0).join(",")].into_iter().chain(rows).map(|row| row + "\n").collect()
}

pub fn json(runs: &[Run]) -> Value {
    let object = |run: &Run| {
        let mut object: Value = COLUMNS.iter().map(|column| column.0).zip(run.cells()).collect();
        let point = |it: &Point| json!({"seconds": seconds(it.time), "solution": it.number, "objective": it.objective});
        object["history"] = run.points.iter().map(point).collect();
        object
    };
    json!({"runs": runs.iter().map(object).collect::<Value>()})
}
