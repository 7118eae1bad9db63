//! The objects of MiniZinc's JSON stream.

use serde_json::{Map, Value, json};

use crate::api::{Message, Solution, Status};
use crate::diagnostics::Trace;
use crate::shard::Marks;

pub fn solution(solution: &Solution) -> Value {
    let content = |name: &String, text: &str| content(text, solution.json_sections.contains(name));
    let output: Map<_, _> = solution.sections.iter().map(|(name, text)| (name.clone(), content(name, text))).collect();
    let sections: Vec<&String> = output.keys().collect();
    let mut record = json!({"type": "solution", "output": output, "sections": sections});
    if let Some(piece) = solution.piece {
        Marks { piece, objective: solution.score.map(|score| score.held), text: solution.text.clone() }
            .add_to(&mut record);
    }
    record
}

/// JSON has no word for an infinite number, so a value with one stays a text.
fn content(text: &str, is_json: bool) -> Value {
    is_json.then(|| serde_json::from_str(text).ok()).flatten().unwrap_or_else(|| text.into())
}

pub fn trace(trace: &Trace) -> Value {
    json!({"type": "trace", "section": trace.section.unwrap_or("default"), "message": content(trace.text, trace.is_json)})
}

/// All that a checker's run has said. Its verdict stands beside that again, for the readers that know only the verdict.
pub fn checker(messages: &[Value]) -> Value {
    let mut record = json!({"type": "checker", "messages": messages});
    if let Some(verdict) = messages.last().filter(|last| last["type"] == "solution") {
        (record["output"], record["sections"]) = (verdict["output"].clone(), verdict["sections"].clone());
    }
    record
}

/// There is none if there may be more solutions.
pub fn status(status: Status) -> Option<Value> {
    let name = match status {
        Status::Satisfied => return None,
        Status::AllSolutions => "ALL_SOLUTIONS",
        Status::Optimal => "OPTIMAL_SOLUTION",
        Status::Unsatisfiable => "UNSATISFIABLE",
        Status::Unknown => "UNKNOWN",
    };
    Some(json!({"type": "status", "status": name}))
}

pub fn error(error: &Message) -> Value {
    message("error", error.kind().map_or("error", |kind| kind.name()), error)
}

pub fn warning(warning: &Message, is_error: bool) -> Value {
    message(if is_error { "error" } else { "warning" }, "warning", warning)
}

pub fn wrong_call(text: &str) -> Value {
    json!({"type": "error", "what": "argument parsing error", "message": text})
}

fn message(severity: &str, what: &str, message: &Message) -> Value {
    let mut record = json!({"type": severity, "what": what, "message": message.summary()});
    if let Some(first) = message.place() {
        record["location"] = first.location_to(message.last_place().unwrap_or(first));
    }
    record
}
