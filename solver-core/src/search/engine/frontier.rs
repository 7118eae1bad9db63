//! The nodes that wait to be explored, and the order in which they get their turn.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::Atom;
use crate::search::protocol::{Carried, Position, ScopeId};

/// How an open node differs from its parent.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Edge {
    Decision(Atom),
    /// An alternative whose own steps post its constraints.
    Alternative,
    /// A second attempt from the parent's state, which is made only if the scope has been pruned.
    Retry(ScopeId),
    /// The parent again, where a new nogood now implies something.
    Backjump,
}

impl Edge {
    #[inline]
    pub fn decision(self) -> Option<Atom> {
        if let Edge::Decision(decision) = self { Some(decision) } else { None }
    }
}

/// A node that has not been entered.
pub(crate) struct Open<Mark> {
    /// Leads back to the parent's state.
    pub mark: Mark,
    pub edge: Edge,
    pub position: Position,
    pub carried: Carried,
    /// The number of the parent.
    pub parent: u64,
    /// How many scopes there were at the parent.
    pub scopes: u32,
    /// Whether a backjump may take its place, or drop it.
    pub is_revisable: bool,
}

/// An order of exploration. A retry must come out only after everything that was put in since.
pub(crate) trait Frontier<Mark> {
    /// Whether the last in is the first out. If so, the engine enters a left child at once and never puts it in.
    const IS_STACK: bool;

    /// `cost` is the least that the objective allows at the parent. A left child is put in before its sibling.
    fn push(&mut self, open: Open<Mark>, cost: impl FnOnce() -> i64);

    fn pop(&mut self) -> Option<Open<Mark>>;

    /// The open nodes from the root down, if they are a stack.
    fn stack(&mut self) -> Option<&mut Vec<Open<Mark>>> {
        None
    }
}

impl<Mark> Frontier<Mark> for Vec<Open<Mark>> {
    const IS_STACK: bool = true;

    #[inline]
    fn push(&mut self, open: Open<Mark>, _: impl FnOnce() -> i64) {
        Vec::push(self, open);
    }

    #[inline]
    fn pop(&mut self) -> Option<Open<Mark>> {
        Vec::pop(self)
    }

    fn stack(&mut self) -> Option<&mut Vec<Open<Mark>>> {
        Some(self)
    }
}

/// Ranks a node by its parent's cost and number. The least rank comes out first, and of equals the first put in.
pub(crate) type Ranking = fn(i64, u64) -> (i64, u64);

pub(crate) fn oldest_first(_cost: i64, parent: u64) -> (i64, u64) {
    (0, parent)
}

pub(crate) fn cheapest_first(cost: i64, parent: u64) -> (i64, u64) {
    (cost, u64::MAX - parent)
}

/// A priority queue. The nodes of an attempt have a queue of their own, which is emptied before any other is served.
pub(crate) struct Ranked<Mark> {
    ranking: Ranking,
    pushed: u64,
    queue: BinaryHeap<Entry<Mark>>,
    /// For each attempt under way, its retry and the queue that waits for it.
    suspended: Vec<(Open<Mark>, BinaryHeap<Entry<Mark>>)>,
}

impl<Mark> Ranked<Mark> {
    pub fn new(ranking: Ranking) -> Self {
        Ranked { ranking, pushed: 0, queue: BinaryHeap::new(), suspended: Vec::new() }
    }
}

impl<Mark> Frontier<Mark> for Ranked<Mark> {
    const IS_STACK: bool = false;

    fn push(&mut self, open: Open<Mark>, cost: impl FnOnce() -> i64) {
        self.pushed += 1;
        match open.edge {
            Edge::Retry(_) => self.suspended.push((open, std::mem::take(&mut self.queue))),
            Edge::Decision(_) | Edge::Alternative | Edge::Backjump => {
                self.queue.push(Entry { key: ((self.ranking)(cost(), open.parent), self.pushed), open })
            }
        }
    }

    fn pop(&mut self) -> Option<Open<Mark>> {
        if let Some(entry) = self.queue.pop() {
            return Some(entry.open);
        }
        let (retry, queue) = self.suspended.pop()?;
        self.queue = queue;
        Some(retry)
    }
}

struct Entry<Mark> {
    key: ((i64, u64), u64),
    open: Open<Mark>,
}

impl<Mark> Ord for Entry<Mark> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.cmp(&self.key)
    }
}

impl<Mark> PartialOrd for Entry<Mark> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Mark> PartialEq for Entry<Mark> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<Mark> Eq for Entry<Mark> {}
