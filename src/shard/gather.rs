//! Reads the streams of shards and checks that they belong together.
//!
//! The solutions go to a temporary file: there may be too many to hold, and too many streams to keep open.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, SeekFrom, Write};
use std::ops::{ControlFlow, Range};

use clpzinc_solver_core::search::Ending;
use serde_json::Value;

use super::format::{End, FORMAT, Goal, Header, Marks};
use super::share::Shard;
use crate::diagnostics::{Diagnostic, Result, Span};

/// A message names this many missing shards.
const MOST_NAMED: usize = 10;

/// All that has been read.
pub struct Gathered {
    /// The first header, and the name of its stream.
    first: Option<(Header, String)>,
    /// By index.
    shards: BTreeMap<usize, Received>,
    spool: BufWriter<File>,
    /// For each piece that has solutions, where they are in `spool`.
    extents: BTreeMap<usize, Range<u64>>,
    spooled: u64,
    /// The texts of the shards' warnings and errors, each once.
    remarks: Vec<String>,
}

struct Received {
    source: String,
    solutions: u64,
    last_piece: usize,
    end: Option<End>,
}

fn fault(message: String) -> Diagnostic {
    Diagnostic::error(Span::NONE, message)
}

fn spool_fault(error: io::Error) -> Diagnostic {
    fault(format!("cannot use a temporary file: {error}")).with_help("TMPDIR chooses its folder")
}

impl Gathered {
    pub fn new() -> Result<Gathered> {
        let spool = BufWriter::new(tempfile::tempfile().map_err(spool_fault)?);
        let (shards, extents) = Default::default();
        Ok(Gathered { first: None, shards, spool, extents, spooled: 0, remarks: Vec::new() })
    }

    /// Reads the output of one shard, or of several one after another.
    pub fn read(&mut self, name: &str, stream: io::Result<impl BufRead>) -> Result<()> {
        let unreadable = |error| fault(format!("cannot read `{name}`: {error}"));
        let mut current = None;
        for (line, number) in stream.map_err(unreadable)?.split(b'\n').zip(1u64..) {
            let line = line.map_err(unreadable)?;
            // A scheduler mixes in standard error, and a killed process leaves half a line. The count at the end tells
            // whether a solution was lost.
            let Ok(record) = serde_json::from_slice::<Value>(&line) else { continue };
            let at_line = |cause: String| fault(format!("`{name}`, line {number}: {cause}"));
            match record["type"].as_str() {
                Some(Header::TYPE) => current = Some(self.begin(name, &record).map_err(at_line)?),
                Some("solution") => {
                    let piece = self.count_solution(current, record).map_err(at_line)?;
                    self.keep(piece, &line).map_err(spool_fault)?;
                }
                Some(End::TYPE) => {
                    if let Some(shard) = current.take().and_then(|index| self.shards.get_mut(&index)) {
                        shard.end = End::from_json(&record);
                    }
                }
                Some(kind @ ("warning" | "error")) => {
                    let message = record["message"].as_str().unwrap_or_default();
                    let remark = if kind == "error" { format!("a shard failed: {message}") } else { message.into() };
                    if !self.remarks.contains(&remark) {
                        self.remarks.push(remark);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Gives the index of the shard.
    fn begin(&mut self, name: &str, record: &Value) -> std::result::Result<usize, String> {
        if record["format"] != FORMAT {
            return Err(format!("this shard has format {}, and this version reads format {FORMAT}", record["format"]));
        }
        let header = Header::from_json(record).ok_or("the header of this shard is damaged")?;
        let (first, first_name) = self.first.get_or_insert_with(|| (header.clone(), name.to_owned()));
        let (index, count) = (header.shard.index, header.shard.count);
        if count != first.shard.count {
            return Err(format!("this is one of {count} shards, but `{first_name}` is one of {}", first.shard.count));
        }
        if (Header { shard: first.shard, ..header }) != *first {
            return Err(format!(
                "this shard is from another model than `{first_name}`, or from other data, other flags or another \
                 version of clpzinc"
            ));
        }
        match self.shards.insert(index, Received { source: name.to_owned(), solutions: 0, last_piece: 0, end: None }) {
            Some(earlier) => Err(format!("shard {index}/{count} is repeated: `{}` has it too", earlier.source)),
            None => Ok(index),
        }
    }

    /// Gives the piece of the solution.
    fn count_solution(&mut self, index: Option<usize>, mut record: Value) -> std::result::Result<usize, String> {
        let (Some(index), Some((header, _))) = (index, &self.first) else {
            return Err("this solution is in no shard; only `solve --shard I/N --json-stream` prints shards".into());
        };
        let marks = Marks::take_from(&mut record)
            .filter(|marks| marks.objective.is_some() == (header.terms.goal != Goal::Satisfy))
            .ok_or("this solution is damaged")?;
        let is_own = marks.piece < header.pieces && Shard { index, ..header.shard }.owns(marks.piece);
        let shard = self.shards.get_mut(&index).filter(|shard| is_own && shard.last_piece <= marks.piece);
        let shard = shard.ok_or("this solution is out of place, as if the lines of several shards were mixed")?;
        (shard.solutions, shard.last_piece) = (shard.solutions + 1, marks.piece);
        Ok(marks.piece)
    }

    fn keep(&mut self, piece: usize, line: &[u8]) -> io::Result<()> {
        let start = self.spooled;
        self.spooled += line.len() as u64 + 1;
        self.extents.entry(piece).or_insert(start..start).end = self.spooled;
        self.spool.write_all(line).and_then(|()| self.spool.write_all(b"\n"))
    }

    pub(super) fn header(&self) -> Result<&Header> {
        self.first.as_ref().map(|(header, _)| header).ok_or_else(|| {
            let remarks: String = self.remarks.iter().map(|remark| format!("; {remark}")).collect();
            fault(format!("there is no shard to merge{remarks}"))
                .with_help("`clpzinc solve --shard I/N --json-stream` prints one")
        })
    }

    /// Whether every shard is there, whole, and has explored all of its pieces.
    pub(super) fn is_exhaustive(&self) -> bool {
        let is_exhausted = |shard: &Received| shard.ending() == Ending::Exhausted;
        self.header().is_ok_and(|header| header.shard.count == self.shards.len())
            && self.shards.values().all(is_exhausted)
    }

    /// The shards' own warnings, and then what is lacking for the answer of a single run.
    pub fn warnings(&self) -> Result<Vec<Diagnostic>> {
        let Header { shard, terms, .. } = self.header()?;
        let had_enough =
            |shard: &Received| terms.goal == Goal::Satisfy && terms.limit.is_some_and(|limit| shard.solutions >= limit);
        let missing: Vec<usize> = (1..=shard.count).filter(|index| !self.shards.contains_key(index)).collect();
        let is_cut_short =
            |shard: &Received| shard.ending() == Ending::Stopped && !(shard.is_whole() && had_enough(shard));
        let cut_short = self.shards.iter().filter(|(_, shard)| is_cut_short(shard)).map(|(&index, _)| index).collect();

        let lack = |(indices, what): (Vec<usize>, &str)| {
            let mut names: Vec<String> = indices.iter().take(MOST_NAMED).map(usize::to_string).collect();
            names.extend((indices.len() > MOST_NAMED).then(|| format!("and {} more", indices.len() - MOST_NAMED)));
            let (noun, verb) = if indices.len() == 1 { ("shard", "is") } else { ("shards", "are") };
            let (names, count) = (names.join(", "), shard.count);
            (!indices.is_empty()).then(|| {
                format!("{noun} {names} of {count} {verb} {what}, so there may be earlier, further or better solutions")
            })
        };
        let lacks = [(missing, "missing"), (cut_short, "cut short")].into_iter().filter_map(lack);
        Ok(self.remarks.iter().cloned().chain(lacks).map(|text| Diagnostic::warning(Span::NONE, text)).collect())
    }

    /// Visits the solutions in the order of their pieces, each as a single run would print it and with its marks.
    pub(super) fn replay(self, mut visit: impl FnMut(Value, Marks) -> ControlFlow<()>) -> Result<()> {
        let mut spool = BufReader::new(self.spool.into_inner().map_err(|error| spool_fault(error.into_error()))?);
        for extent in self.extents.into_values() {
            spool.seek(SeekFrom::Start(extent.start)).map_err(spool_fault)?;
            for line in io::Read::take(&mut spool, extent.end - extent.start).split(b'\n') {
                let mut record = serde_json::from_slice(&line.map_err(spool_fault)?).unwrap_or_default();
                let marks =
                    Marks::take_from(&mut record).ok_or_else(|| spool_fault(io::ErrorKind::InvalidData.into()))?;
                if visit(record, marks).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

impl Received {
    fn is_whole(&self) -> bool {
        self.end.is_some_and(|end| end.solutions == self.solutions)
    }

    fn ending(&self) -> Ending {
        self.end.filter(|_| self.is_whole()).map_or(Ending::Stopped, |end| end.ending)
    }
}
