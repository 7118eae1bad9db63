//! A search as indented text on standard error.

use std::fmt::Write as _;
use std::io::{self, Write as _};

use clpzinc_solver_core::search::{Outcome, Visit};
use rustc_hash::FxHashMap;

use super::words::{Account, Failure, Way};
use crate::flat::Score;

/// Deeper lines give their level as a number.
const DEEPEST_INDENTATION: usize = 40;
/// Of the decisions that a failure rests on, the latest so many are given.
const MOST_DECISIONS: usize = 8;

#[derive(Default)]
pub struct Trace {
    /// By node, from the first.
    nodes: Vec<Shown>,
    /// The nodes whose lines the next one would seem to stand under, by level.
    path: Vec<u64>,
    /// Those of the nodes that have children.
    labels: FxHashMap<u64, String>,
    /// By parent, the label of its first child, until the second comes.
    first_children: FxHashMap<u64, String>,
}

#[derive(Clone, Copy, Default)]
struct Shown {
    level: usize,
    /// The node whose line it stands under, or 0.
    under: u64,
    /// It has no line, so the alternatives of one choice all stand at one level.
    is_silent: bool,
}

impl Trace {
    /// Tells whether the node got a line.
    pub fn print(
        &mut self,
        visit: &Visit,
        account: &Account,
        objective: Option<Score>,
        failure: Option<&Failure>,
    ) -> bool {
        let parent = visit.parent.and_then(|number| Some((number, *self.nodes.get(number as usize - 1)?)));
        let (level, under) = match parent {
            Some((_, parent)) if parent.is_silent || account.way == Way::NextRun => (parent.level, parent.under),
            Some((number, parent)) => (parent.level + 1, number),
            None => (0, 0),
        };
        let is_silent = account.way == Way::Else && visit.outcome == Outcome::Branched && account.reads.is_empty();
        self.nodes.push(Shown { level, under, is_silent });
        self.keep_label(visit, account);
        if is_silent {
            return false;
        }

        let mut text = format!("{:>5}  {}{}", visit.number, indentation(level), account.label);
        self.path.resize(level, 0);
        if self.path.last().is_some_and(|&seeming| seeming != under) {
            let _ = write!(text, " (under {under})");
        }
        self.path.push(visit.number);
        let below = format!("\n{:7}{}", "", indentation(level + 1));
        account.reads.iter().for_each(|read| _ = write!(text, "{below}read {read}"));
        let separator = if account.reads.is_empty() { ": " } else { &below };
        let _ = match (visit.outcome, objective) {
            (Outcome::Failed, _) => write!(text, "{separator}fails"),
            (Outcome::Pruned, _) => write!(text, "{separator}pruned"),
            (Outcome::Solution, Some(value)) => write!(text, "{separator}solution with objective {value}"),
            (Outcome::Solution, None) => write!(text, "{separator}solution"),
            _ => Ok(()),
        };
        failure.iter().flat_map(|it| self.reason(it, visit.number)).for_each(|line| _ = write!(text, "{below}{line}"));
        text.push('\n');
        // With nobody to read it, the search is better off running on.
        io::stderr().write_all(text.as_bytes()).is_ok()
    }

    /// A node that only passes an alternative by is called after that alternative, which is its parent's first child.
    fn keep_label(&mut self, visit: &Visit, account: &Account) {
        let Some(parent) = visit.parent else { return };
        let passed = self.first_children.remove(&parent);
        if passed.is_none() && account.way != Way::NextRun {
            self.first_children.insert(parent, account.label.clone());
        }
        if visit.outcome == Outcome::Branched {
            let label = passed.filter(|_| account.way == Way::Else).map(|passed| format!("not ({passed})"));
            self.labels.insert(visit.number, label.unwrap_or_else(|| account.label.clone()));
        }
    }

    /// The lines that say why node `number` failed.
    fn reason(&self, Failure { cause, decisions, aids, .. }: &Failure, number: u64) -> Vec<String> {
        let mut first = if cause.line.is_empty() {
            format!("by {}", cause.text)
        } else {
            format!("at {}: {}", cause.line, cause.text)
        };
        if !cause.name.is_empty() {
            let _ = write!(first, " in \"{}\"", cause.name);
        }
        if !cause.values.is_empty() {
            let _ = write!(first, ", where {}", cause.values);
        }
        let earlier = decisions.strip_suffix(&[number]).unwrap_or(decisions);
        let (left_out, latest) = earlier.split_at(earlier.len().saturating_sub(MOST_DECISIONS));
        let mut given = Vec::from_iter((!left_out.is_empty()).then(|| format!("{} earlier decisions", left_out.len())));
        given.extend(latest.iter().map(|node| match self.labels.get(node) {
            Some(label) if self.nodes[*node as usize - 1].is_silent => label.clone(),
            Some(label) => format!("{label} ({node})"),
            None => "the root".to_owned(),
        }));
        given.extend(aids.iter().map(|aid| aid.words().to_owned()));
        [first].into_iter().chain((!given.is_empty()).then(|| format!("given {}", given.join(", ")))).collect()
    }
}

fn indentation(level: usize) -> String {
    let number = if level > DEEPEST_INDENTATION { format!("[{level}] ") } else { String::new() };
    "  ".repeat(level.min(DEEPEST_INDENTATION)) + &number
}
