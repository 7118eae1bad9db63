//! The `merge` command.

use std::fs::File;
use std::io::{self, BufReader};
use std::ops::ControlFlow;

use super::arguments::Merge;
use super::console::{show, written};
use super::protocol::Protocol;
use super::records;
use crate::api::{Message, Solution, Status};
use crate::diagnostics::{Diagnostic, Result, SourceMap};
use crate::shard::{self, Gathered};

pub fn merge(flags: &Merge) -> std::result::Result<(), Message> {
    let mut protocol = Protocol::new(flags.json_stream, &flags.lines);
    let outcome = print_answer(flags, &mut protocol).map_err(|error| message(&error));
    outcome.inspect_err(|error| protocol.message(&records::error(error))).and(written(protocol.close()))
}

fn message(diagnostic: &Diagnostic) -> Message {
    Message::new(diagnostic, &SourceMap::default())
}

fn print_answer(flags: &Merge, protocol: &mut Protocol) -> Result<()> {
    let mut gathered = Gathered::new()?;
    for path in &flags.files {
        if path.as_os_str() == "-" {
            gathered.read("<stdin>", Ok(io::stdin().lock()))?;
        } else {
            gathered.read(&path.display().to_string(), File::open(path).map(BufReader::new))?;
        }
    }
    for warning in gathered.warnings()?.iter().map(message) {
        show(&warning);
        protocol.message(&records::warning(&warning, false));
    }
    let merged = shard::merge(gathered, |record, text| {
        if flags.json_stream {
            protocol.object(record);
        } else {
            protocol.solution(&Solution::of_text(text));
        }
        if protocol.is_open() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    protocol.status(Status::of(merged.is_complete, merged.has_solution, merged.optimises));
    Ok(())
}
