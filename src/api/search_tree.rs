//! `explore`: a search, kept as a tree that can be drawn.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use super::message::Message;
use super::options::SolveOptions;
use super::program::Program;
use super::results::{Outcome, Status};
use crate::explore::page::{Heading, tree_page};
use crate::explore::{Kind, Recording, draw};

/// The tree of a search. It is displayed as its counts, such as `31 nodes, 14 failures, 2 solutions`.
#[derive(Clone)]
#[non_exhaustive]
pub struct SearchTree {
    /// How the search ended.
    pub outcome: Outcome,
    /// The heading of the page. At first it names the files and the data.
    pub title: String,
    /// Why the tree is cut short or empty, if it is. Each picture shows this.
    pub notice: Option<String>,
    recording: Recording,
}

impl Program {
    /// Solves on one thread, and keeps the tree. Without a `node_limit`, it stops at [`SearchTree::NODE_LIMIT`].
    pub fn explore(&self, options: &SolveOptions) -> Result<SearchTree, Message> {
        let limit = options.node_limit.unwrap_or(SearchTree::NODE_LIMIT.into()).min(u32::MAX.into());
        let stop = options.interrupt.clone().unwrap_or_default();
        let mut options = SolveOptions { node_limit: Some(limit), interrupt: Some(stop.clone()), ..options.clone() };
        options.watch.record = true;

        let mut outcome = self.solve(&options, |_| ControlFlow::Continue(()))?;
        let is_stopped = stop.load(Ordering::Relaxed) || outcome.recording.is_none();
        let recording = outcome.recording.take().unwrap_or_default();
        let notice = match outcome.status {
            Status::Satisfied | Status::Unknown if outcome.search.nodes >= limit => {
                Some(format!("The search stopped at its limit of {limit} nodes."))
            }
            Status::Satisfied | Status::Unknown if is_stopped => {
                Some("The search was stopped by its time limit or an interrupt.".to_owned())
            }
            Status::Unsatisfiable if recording.nodes.is_empty() => {
                Some("Propagation alone refutes the model.".to_owned())
            }
            _ => None,
        };
        Ok(SearchTree { outcome, title: self.title(), notice, recording })
    }
}

impl SearchTree {
    /// The number of nodes at which [`Program::explore`] stops unless it is told otherwise.
    pub const NODE_LIMIT: u32 = 100_000;
    /// The width and height, in pixels, that fill a slide with text that can still be read.
    pub const SVG_SIZE: (u32, u32) = (1400, 900);

    /// The number of nodes in the tree.
    pub fn nodes(&self) -> usize {
        self.recording.nodes.len()
    }

    /// How many of them are failures.
    pub fn failures(&self) -> usize {
        self.recording.count(Kind::Failure)
    }

    /// How many of them are solutions.
    pub fn solutions(&self) -> usize {
        self.recording.count(Kind::Solution)
    }

    /// A page that shows the domains at each node, and needs no other file.
    pub fn to_html(&self) -> String {
        let heading =
            Heading { title: &self.title, status: self.outcome.status.words(), notice: self.notice.as_deref() };
        tree_page(&self.recording, &heading)
    }

    /// A picture of at most [`SearchTree::SVG_SIZE`].
    pub fn to_svg(&self) -> String {
        let (width, height) = SearchTree::SVG_SIZE;
        self.to_svg_within(width, height)
    }

    /// A picture in which parts of the tree are collapsed until it fits into so many pixels.
    pub fn to_svg_within(&self, width: u32, height: u32) -> String {
        draw::svg(&self.recording, self.notice.as_deref(), draw::Size { width, height })
    }

    /// A graph for Graphviz.
    pub fn to_dot(&self) -> String {
        draw::dot(&self.recording, self.notice.as_deref())
    }
}

impl fmt::Display for SearchTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [(self.nodes(), "node"), (self.failures(), "failure"), (self.solutions(), "solution")];
        f.write_str(
            &counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" })).join(", "),
        )
    }
}

impl fmt::Debug for SearchTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchTree").field("title", &self.title).field("outcome", &self.outcome).finish_non_exhaustive()
    }
}
