//! MiniZinc's output protocol on standard output, as text or as a stream of JSON objects.

use std::io::{self, BufWriter, Stdout, Write};

use serde_json::{Map, Value, json};

use crate::api::{Message, Outcome, Solution, Status};
use crate::shard::Marks;

/// Buffers what it is given. After a failed write it writes no more, and keeps the error.
pub struct Protocol {
    out: BufWriter<Stdout>,
    is_json: bool,
    error: Option<io::Error>,
}

impl Protocol {
    pub fn new(is_json: bool) -> Protocol {
        Protocol { out: BufWriter::with_capacity(1 << 16, io::stdout()), is_json, error: None }
    }

    pub fn is_open(&self) -> bool {
        self.error.is_none()
    }

    pub fn write(&mut self, text: &str) {
        if self.is_open() {
            self.error = self.out.write_all(text.as_bytes()).err();
        }
    }

    pub fn flush(&mut self) {
        if self.is_open() {
            self.error = self.out.flush().err();
        }
    }

    /// Flushes, and gives the first error of any write.
    pub fn close(&mut self) -> io::Result<()> {
        self.flush();
        self.error.replace(io::ErrorKind::BrokenPipe.into()).map_or(Ok(()), Err)
    }

    /// Plain text has no place for it.
    pub fn object(&mut self, object: &Value) {
        if self.is_json {
            self.write(&format!("{object}\n"));
        }
    }

    pub fn solution(&mut self, solution: &Solution) {
        if self.is_json {
            // The sections called `json` or `..._json` hold JSON, and the others text.
            let content = |name: &str, text: &str| {
                let parsed = (name == "json" || name.ends_with("_json")).then(|| serde_json::from_str(text).ok());
                parsed.flatten().unwrap_or_else(|| Value::from(text))
            };
            let output: Map<_, _> =
                solution.sections.iter().map(|(name, text)| (name.clone(), content(name, text))).collect();
            let sections: Vec<&String> = output.keys().collect();
            let mut record = json!({"type": "solution", "output": output, "sections": sections});
            if let Some(piece) = solution.piece {
                Marks { piece, objective: solution.objective, text: solution.text.clone() }.add_to(&mut record);
            }
            return self.object(&record);
        }
        let ends_line = solution.text.is_empty() || solution.text.ends_with('\n');
        self.write(&solution.text);
        self.write(if ends_line { "----------\n" } else { "\n----------\n" });
    }

    pub fn status(&mut self, status: Status) {
        let (name, line) = match status {
            Status::Satisfied => return,
            Status::AllSolutions => ("ALL_SOLUTIONS", "==========\n"),
            Status::Optimal => ("OPTIMAL_SOLUTION", "==========\n"),
            Status::Unsatisfiable => ("UNSATISFIABLE", "=====UNSATISFIABLE=====\n"),
            Status::Unknown => ("UNKNOWN", "=====UNKNOWN=====\n"),
        };
        if self.is_json { self.object(&json!({"type": "status", "status": name})) } else { self.write(line) }
    }

    pub fn statistics(&mut self, outcome: &Outcome) {
        let seconds = |time: std::time::Duration| time.as_micros() as f64 / 1e6;
        let mut statistics = json!({
            "flatTime": seconds(outcome.compile_time),
            "solveTime": seconds(outcome.solve_time),
            "solutions": outcome.search.solutions,
            "nSolutions": outcome.solutions,
            "variables": outcome.variables,
            "propagators": outcome.propagators,
            "propagations": outcome.propagations,
            "nogoods": outcome.nogoods,
            "nodes": outcome.search.nodes,
            "failures": outcome.search.failures,
            "restarts": outcome.search.restarts,
            "peakDepth": outcome.search.peak_depth,
        });
        if let Some(objective) = outcome.objective {
            statistics["objective"] = objective.into();
        }
        if self.is_json {
            return self.object(&json!({"type": "statistics", "statistics": statistics}));
        }
        for (name, value) in statistics.as_object().into_iter().flatten() {
            let value =
                if value.is_f64() { format!("{:.6}", value.as_f64().unwrap_or_default()) } else { value.to_string() };
            self.write(&format!("%%%mzn-stat: {name}={value}\n"));
        }
        self.write("%%%mzn-stat-end\n");
    }

    /// A JSON stream also carries errors and warnings. `kind` is "error" or "warning".
    pub fn message(&mut self, kind: &str, message: &Message) {
        if self.is_json {
            let mut object = json!({"type": kind, "what": kind, "message": message.summary()});
            if let Some(place) = message.place() {
                let (file, line, column) = (&place.file, place.line, place.column);
                object["location"] = json!({
                    "filename": file, "firstLine": line, "firstColumn": column, "lastLine": line, "lastColumn": column,
                });
            }
            self.object(&object);
        }
    }
}
