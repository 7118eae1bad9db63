//! The nodes of a recording as they are drawn: a later run stands beside the node that it starts from, not below it.

use std::ops::{Add, Sub};

use rustc_hash::FxHashMap;

use crate::explore::record::{Kind, Node, Recording};
use crate::explore::words::shortened;
use crate::flat::Score;

const LONGEST_LABEL: usize = 48;

pub struct Tree<'a> {
    pub recording: &'a Recording,
    pub above: Vec<Option<usize>>,
    pub below: Vec<Vec<usize>>,
    pub roots: Vec<usize>,
    /// Of each node's subtree.
    pub tallies: Vec<Tally>,
    runs: FxHashMap<usize, Run>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub nodes: usize,
    pub solutions: usize,
    /// The nodes below which something was left unexplored.
    pub unfinished: usize,
}

/// One of several searches from the same node.
#[derive(Clone, Copy)]
pub struct Run {
    pub first: usize,
    /// From 1.
    pub number: usize,
}

impl<'a> Tree<'a> {
    pub fn new(recording: &'a Recording) -> Tree<'a> {
        let count = recording.nodes.len();
        let (mut above, mut below, mut roots) = (Vec::with_capacity(count), vec![Vec::new(); count], Vec::new());
        let (mut runs, mut run_counts) = (FxHashMap::<usize, Run>::default(), FxHashMap::default());
        let mut branches = vec![0; count];
        for (index, node) in recording.nodes.iter().enumerate() {
            let mut upper = node.parent.map(|parent| parent as usize);
            match upper {
                Some(parent) if recording.edge(index).is_next_run => {
                    let first = runs.entry(parent).or_insert(Run { first: parent, number: 1 }).first;
                    let number = *run_counts.entry(first).and_modify(|count| *count += 1).or_insert(2);
                    runs.insert(index, Run { first, number });
                    upper = above[parent];
                }
                Some(parent) => branches[parent] += 1,
                None => {}
            }
            above.push(upper);
            upper.map_or(&mut roots, |upper: usize| &mut below[upper]).push(index);
        }
        let own = |(node, branches): (&Node, u32)| Tally {
            nodes: 1,
            solutions: usize::from(node.kind == Kind::Solution),
            unfinished: usize::from(node.kind == Kind::Pruned || node.kind == Kind::Choice && branches < 2),
        };
        let mut tallies: Vec<Tally> = recording.nodes.iter().zip(branches).map(own).collect();
        for node in (0..count).rev() {
            if let Some(upper) = above[node] {
                tallies[upper] = tallies[upper] + tallies[node];
            }
        }
        Tree { recording, above, below, roots, tallies, runs }
    }

    pub fn run(&self, node: usize) -> Option<Run> {
        self.runs.get(&node).copied()
    }

    pub fn later_run(&self, node: usize) -> Option<Run> {
        self.run(node).filter(|run| run.number > 1)
    }

    /// The text on the edge to a node.
    pub fn label(&self, node: usize) -> String {
        match self.run(node) {
            Some(run) if run.number > 1 || node == 0 => format!("run {}", run.number),
            None if node == 0 => String::new(),
            _ => shortened(self.recording.edge(node).label.clone(), LONGEST_LABEL),
        }
    }

    /// The objective, if the node is a solution that has one.
    pub fn objective(&self, node: usize) -> Option<Score> {
        let objectives = &self.recording.objectives;
        objectives.binary_search_by_key(&(node as u32), |solution| solution.0).ok().map(|found| objectives[found].1)
    }
}

impl Add for Tally {
    type Output = Tally;

    fn add(self, other: Tally) -> Tally {
        Tally {
            nodes: self.nodes + other.nodes,
            solutions: self.solutions + other.solutions,
            unfinished: self.unfinished + other.unfinished,
        }
    }
}

impl Sub for Tally {
    type Output = Tally;

    fn sub(self, part: Tally) -> Tally {
        Tally {
            nodes: self.nodes - part.nodes,
            solutions: self.solutions - part.solutions,
            unfinished: self.unfinished - part.unfinished,
        }
    }
}
