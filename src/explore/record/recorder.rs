//! Builds a recording, node by node.

use std::rc::Rc;

use clpzinc_solver_core::search::Outcome;

use super::domains::History;
use super::places::places;
use super::ranges::Ranges;
use super::recording::{Cause, Edge, Failure, Grounds, Kind, Node, Recording};
use super::table::Table;
use crate::diagnostics::Span;
use crate::explore::words::{self, Account, Narrator, Variables, Way, shortened};
use crate::flat::Score;
use crate::solve::search::Sighting;

/// These bound the size of a page, whatever the model.
const MOST_VARIABLES: usize = 10_000;
const MOST_CHANGES_AND_READS: usize = 4_000_000;
const MOST_OUTLINE_LINES: usize = 50_000;
const MOST_RANGES: usize = 2_000_000;

#[derive(Default)]
pub struct Recorder {
    recording: Recording,
    history: History,
    edges: Table<Edge>,
    read_texts: Table<String>,
    spans: Table<Span>,
    causes: Table<Rc<words::Cause>>,
    /// How many the grounds of the failures have.
    ranges: usize,
}

impl Recorder {
    pub fn add(&mut self, sighting: &Sighting<'_>, account: Account, objective: Option<Score>, variables: &Variables) {
        let edge = Edge {
            label: account.label,
            is_next_run: account.way == Way::NextRun,
            is_else: account.way == Way::Else,
            place: self.place(account.span),
            outline_line: account.line.filter(|&line| line < MOST_OUTLINE_LINES),
        };
        let kind = match sighting.visit.outcome {
            Outcome::Failed => Kind::Failure,
            Outcome::Solution => Kind::Solution,
            Outcome::Pruned => Kind::Pruned,
            _ => Kind::Choice,
        };
        let parent = sighting.visit.parent.map(|number| number as u32 - 1);
        let mut node = Node { parent, kind, edge: self.edges.number(&edge), changes: 0, reads: 0 };
        let recording = &mut self.recording;
        if self.history.size() + recording.reads.len() < MOST_CHANGES_AND_READS {
            let entries = variables.own();
            node.changes = self.history.add(parent, &entries[..entries.len().min(MOST_VARIABLES)], sighting);
            node.reads = account.reads.len() as u32;
            recording.reads.extend(account.reads.iter().map(|read| self.read_texts.number(read)));
            recording.nodes_in_detail += 1;
        }
        recording.objectives.extend(objective.map(|value| (recording.nodes.len() as u32, value)));
        recording.nodes.push(node);
    }

    /// Says why the node that was added last has failed.
    pub fn add_failure(&mut self, failure: words::Failure) {
        let recording = &mut self.recording;
        let grounds = (self.ranges < MOST_RANGES).then(|| {
            let decisions = Ranges::of(failure.decisions.iter().map(|&number| number as u32 - 1));
            let variables = failure.variables.iter().filter(|&&variable| variable < MOST_VARIABLES);
            let variables = Ranges::of(variables.map(|&variable| variable as u32));
            self.ranges += decisions.0.len() + variables.0.len();
            Grounds { decisions, variables }
        });
        let (node, cause) = (recording.nodes.len() as u32 - 1, self.causes.number(&failure.cause));
        recording.failures.push(Failure { node, cause, aids: failure.aids.into(), grounds });
    }

    pub fn finish(mut self, narrator: &mut Narrator<'_>) -> Recording {
        for cause in std::mem::take(&mut self.causes).into_keys() {
            let words::Cause { kind, text, name, values, span, .. } = Rc::unwrap_or_clone(cause);
            let place = self.place(span);
            self.recording.causes.push(Cause { kind, text, name, values, place });
        }
        let mut lines = narrator.outline();
        let kept = lines.by_ref().take(MOST_OUTLINE_LINES);
        let outline = kept.map(|(depth, text, span)| (depth, text, self.place(span))).collect();
        let lines_left_out = lines.len();
        drop(lines);
        let Narrator { program, sources, .. } = *narrator;
        let (places, files) = places(&self.spans.into_keys(), program, sources);
        let (domains, changes) = self.history.finish();
        let entries = narrator.variables().own();
        let goal = program.goal.as_ref().map_or("", |goal| sources.snippet(goal.span));
        let goal = goal.trim().trim_start_matches(":-").trim_end_matches('.').split_whitespace();
        Recording {
            edges: self.edges.into_keys(),
            variables: entries.iter().take(MOST_VARIABLES).map(|entry| entry.name.clone()).collect(),
            variables_left_out: entries.len().saturating_sub(MOST_VARIABLES),
            domains,
            changes,
            read_texts: self.read_texts.into_keys(),
            outline,
            lines_left_out,
            places,
            files,
            goal: shortened(goal.collect::<Vec<_>>().join(" "), 200),
            ..self.recording
        }
    }

    fn place(&mut self, span: Span) -> Option<u32> {
        (!span.is_none()).then(|| self.spans.number(&span))
    }
}
