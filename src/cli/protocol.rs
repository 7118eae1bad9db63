//! MiniZinc's output protocol, as text or as a stream of JSON objects.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::output_flags::{Lines, OutputFlags};
use super::records;
use super::sink::{Sink, is_standard_output};
use crate::api::{Outcome, Solution, Status};
use crate::diagnostics::Trace;
use crate::pipeline::Selection;

/// The statistics that are known before the search.
const OF_COMPILING: [&str; 3] = ["flatTime", "variables", "propagators"];

pub struct Protocol {
    standard_output: Sink,
    /// It takes the answer, but not traces, nor the warnings and errors of a JSON stream.
    file: Option<Sink>,
    is_json: bool,
    lines: Lines,
    selection: Selection,
    /// When the run began, if times are shown.
    started: Option<Instant>,
    /// The solutions so far by their texts, if they wait to be printed in that order.
    sorted: Option<BTreeMap<String, Solution>>,
    has_solution: bool,
}

impl Protocol {
    pub fn new(is_json: bool, lines: &Lines) -> Protocol {
        Protocol {
            standard_output: Sink::new(None),
            file: None,
            is_json,
            lines: lines.clone(),
            selection: Selection::default(),
            started: None,
            sorted: None,
            has_solution: false,
        }
    }

    pub fn with_flags(flags: &OutputFlags, file: Option<PathBuf>) -> Protocol {
        Protocol {
            file: file.filter(|path| !is_standard_output(path)).map(|path| Sink::new(Some(path))),
            selection: flags.selection(),
            started: flags.output_time.then(Instant::now),
            sorted: flags.canonicalize.then(BTreeMap::new),
            ..Protocol::new(flags.json_stream, &flags.lines)
        }
    }

    pub fn is_open(&self) -> bool {
        self.standard_output.is_open() && self.file.iter().all(Sink::is_open)
    }

    /// Makes the file of the answer, so that a fault in its path shows before a long search.
    pub fn begin(&mut self) {
        self.write("");
    }

    /// Adds to the answer.
    pub fn write(&mut self, text: &str) {
        self.file.as_mut().unwrap_or(&mut self.standard_output).write(text);
    }

    /// Writes what is no part of the answer.
    pub fn aside(&mut self, text: &str) {
        self.standard_output.write(text);
    }

    pub fn flush(&mut self) {
        self.standard_output.flush();
        self.file.iter_mut().for_each(Sink::flush);
    }

    /// Flushes, and gives the first error of any write.
    pub fn close(&mut self) -> io::Result<()> {
        self.release_sorted();
        self.file.as_mut().map_or(Ok(()), Sink::close).and(self.standard_output.close())
    }

    /// A part of the answer that plain text has no place for.
    pub fn object(&mut self, object: &Value) {
        if self.is_json {
            self.write(&format!("{object}\n"));
        }
    }

    /// An error, a warning or a trace, as a JSON stream carries it.
    pub fn message(&mut self, record: &Value) {
        if self.is_json {
            self.aside(&format!("{record}\n"));
        }
    }

    pub fn trace(&mut self, trace: &Trace) {
        if self.is_json {
            self.message(&records::trace(trace));
        } else if trace.section.is_none_or(|section| self.selection.admits(section)) {
            self.aside(trace.text);
        }
    }

    pub fn solution(&mut self, solution: &Solution) {
        let time = self.time();
        match &mut self.sorted {
            None => self.write_solution(solution, time),
            Some(sorted) => {
                let text = if self.is_json { records::solution(solution).to_string() } else { solution.text.clone() };
                sorted.insert(text, solution.clone());
                match time {
                    Some(_) if self.is_json => self.timed_object(json!({"type": "time"}), time),
                    _ => self.write(&time_line(time)),
                }
            }
        }
    }

    fn write_solution(&mut self, solution: &Solution, time: Option<Duration>) {
        if self.is_json {
            return self.timed_object(records::solution(solution), time);
        }
        let (sink, text) = (self.file.as_mut().unwrap_or(&mut self.standard_output), &solution.text);
        if std::mem::replace(&mut self.has_solution, true) {
            write_lines(sink, &self.lines.soln_comma);
        }
        sink.write(text);
        if !text.is_empty() && !text.ends_with('\n') {
            sink.write("\n");
        }
        sink.write(&time_line(time));
        write_lines(sink, &self.lines.soln_sep);
    }

    fn release_sorted(&mut self) {
        for solution in self.sorted.take().unwrap_or_default().values() {
            self.write_solution(solution, None);
        }
    }

    pub fn status(&mut self, status: Status) {
        self.release_sorted();
        let (Some(record), time) = (records::status(status), self.time()) else { return };
        if self.is_json {
            return self.timed_object(record, time);
        }
        let sink = self.file.as_mut().unwrap_or(&mut self.standard_output);
        write_lines(sink, self.lines.of_status(status));
        sink.write(&time_line(time));
    }

    fn time(&self) -> Option<Duration> {
        self.started.map(|started| started.elapsed())
    }

    fn timed_object(&mut self, mut object: Value, time: Option<Duration>) {
        if let Some(time) = time {
            object["time"] = (time.as_millis() as u64).into();
        }
        self.object(&object);
    }

    pub fn statistics(&mut self, outcome: &Outcome, with_search: bool) {
        let seconds = |time: Duration| time.as_micros() as f64 / 1e6;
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
        if let Some(objective) = outcome.score {
            statistics["objective"] = json!(objective);
        }
        if let (false, Some(all)) = (with_search, statistics.as_object_mut()) {
            all.retain(|name, _| OF_COMPILING.contains(&name.as_str()));
        }
        if self.is_json {
            return self.object(&json!({"type": "statistics", "statistics": statistics}));
        }
        for (name, value) in statistics.as_object().into_iter().flatten() {
            let value = if name.ends_with("Time") {
                format!("{:.6}", value.as_f64().unwrap_or_default())
            } else {
                value.to_string()
            };
            self.write(&format!("%%%mzn-stat: {name}={value}\n"));
        }
        self.write("%%%mzn-stat-end\n");
    }
}

fn write_lines(sink: &mut Sink, text: &str) {
    if !text.is_empty() {
        sink.write(text);
        sink.write("\n");
    }
}

fn time_line(time: Option<Duration>) -> String {
    time.map(|time| format!("% time elapsed: {:.2} s\n", time.as_secs_f64())).unwrap_or_default()
}
