//! A search tree as plain data. Everything refers to everything else by position.

use super::ranges::Ranges;
use crate::diagnostics::Span;
use crate::explore::words::CauseKind;
use crate::flat::Score;

#[derive(Clone, Debug, Default)]
pub struct Recording {
    /// In the order of the search, so a parent comes before its children.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Each solution of an optimisation, as its node and its objective.
    pub objectives: Vec<(u32, Score)>,

    /// In the order of the nodes: each that failed, and each that was pruned for a known reason.
    pub failures: Vec<Failure>,
    pub causes: Vec<Cause>,

    pub variables: Vec<String>,
    /// How many more the model has.
    pub variables_left_out: usize,
    /// The texts of domains.
    pub domains: Vec<String>,
    /// For one node after another, each variable whose domain is not its parent's, and that domain.
    pub changes: Vec<[u32; 2]>,
    pub read_texts: Vec<String>,
    /// For one node after another, what it read.
    pub reads: Vec<u32>,
    /// The changes and reads of only so many nodes were kept.
    pub nodes_in_detail: usize,

    /// The goal's and/or tree: the depth, text and place of each line.
    pub outline: Vec<(u32, String, Option<u32>)>,
    pub lines_left_out: usize,
    pub places: Vec<Place>,
    /// The name and text of each file that has a place.
    pub files: Vec<(String, String)>,
    /// The text of the goal, or nothing.
    pub goal: String,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub parent: Option<u32>,
    pub kind: Kind,
    pub edge: u32,
    /// How many of the changes and of the reads are its own.
    pub changes: u32,
    pub reads: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Choice,
    Failure,
    Solution,
    Pruned,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub label: String,
    /// It leads from a node to another run from the same state, which is drawn beside it and not below.
    pub is_next_run: bool,
    /// It passes an alternative by, and states no constraint.
    pub is_else: bool,
    pub place: Option<u32>,
    pub outline_line: Option<usize>,
}

/// Why a node failed or was pruned.
#[derive(Clone, Debug)]
pub struct Failure {
    pub node: u32,
    pub cause: u32,
    /// What it rests on besides decisions.
    pub aids: Box<[CauseKind]>,
    /// A large recording has these for its first failures only.
    pub grounds: Option<Grounds>,
}

#[derive(Clone, Debug)]
pub struct Grounds {
    /// The nodes on the failure's path whose decisions it rests on, perhaps with itself.
    pub decisions: Ranges,
    /// Those that lie nearest to the conflict.
    pub variables: Ranges,
}

/// One instance of a constraint, or something else that ends nodes. The instances of a constraint have one place.
#[derive(Clone, Debug)]
pub struct Cause {
    pub kind: CauseKind,
    /// The source text on one line, or else a few words.
    pub text: String,
    /// The name that the model gives to the constraint, or nothing.
    pub name: String,
    /// Those of the generators around it, as `i = 1, j = 3`, or nothing.
    pub values: String,
    pub place: Option<u32>,
}

/// Lines and columns count from 1.
#[derive(Clone, Debug)]
pub struct Place {
    pub span: Span,
    pub file: u32,
    /// The line and column of its start, and of what follows it.
    pub range: [usize; 4],
    /// What it stands in, such as `place/2`, with the first and last line of that.
    pub clause: (String, usize, usize),
}

impl Recording {
    pub fn count(&self, kind: Kind) -> usize {
        self.nodes.iter().filter(|node| node.kind == kind).count()
    }

    /// What ended a node, if it failed or was pruned for a known reason.
    pub fn cause(&self, node: usize) -> Option<&Cause> {
        let found = self.failures.binary_search_by_key(&(node as u32), |failure| failure.node).ok()?;
        Some(&self.causes[self.failures[found].cause as usize])
    }

    pub fn edge(&self, node: usize) -> &Edge {
        &self.edges[self.nodes[node].edge as usize]
    }
}
