//! The loop over nodes, for any frontier and any restoration policy.

use crate::Atom;
use crate::search::engine::frontier::{Edge, Frontier, Open};
use crate::search::engine::interpreter::{Children, Interpreter, Request};
use crate::search::engine::restoration::Restore;
use crate::search::engine::visit::{Outcome, Visit};
use crate::search::protocol::{Flag, Node, Position, Stop};

/// A driver, with its type parameters hidden. Neither method ever fails with `Stop::Failed`.
pub(crate) trait Drive {
    /// Explores one node, if any is left.
    fn visit(&mut self, node: &mut Node) -> Result<Option<Visit>, Stop>;

    /// Explores nodes up to the next solution, and says whether there was one.
    fn solve(&mut self, node: &mut Node) -> Result<bool, Stop>;

    /// Leaves the solver as the search found it.
    fn finish(&mut self, node: &mut Node);
}

pub(crate) struct Driver<F, R> {
    interpreter: Interpreter,
    pub frontier: F,
    pub restoration: R,
    /// The node to enter next if that needs no restoring: the root, or a left child in depth-first order.
    pub adjacent: Option<Option<Atom>>,
    /// The number of the node that was entered last.
    visits: u64,
}

impl<F: Frontier<R::Mark>, R: Restore> Drive for Driver<F, R> {
    fn visit(&mut self, node: &mut Node) -> Result<Option<Visit>, Stop> {
        self.visit_next(node)
    }

    fn solve(&mut self, node: &mut Node) -> Result<bool, Stop> {
        while let Some(visit) = self.visit_next(node)? {
            if visit.outcome == Outcome::Solution {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn finish(&mut self, node: &mut Node) {
        self.restoration.finish(node.solver);
    }
}

impl<F: Frontier<R::Mark>, R: Restore> Driver<F, R> {
    pub fn new(interpreter: Interpreter, frontier: F, restoration: R, node: &mut Node) -> Self {
        node.log = R::READS_ASSUMPTIONS.then(Vec::new);
        Driver { interpreter, frontier, restoration, adjacent: Some(None), visits: 0 }
    }

    #[inline(always)]
    fn visit_next(&mut self, node: &mut Node) -> Result<Option<Visit>, Stop> {
        let (parent, decision, mark) = match self.adjacent.take() {
            Some(decision) => (self.visits, decision, None),
            None => {
                let Some(open) = self.next_open(node) else { return Ok(None) };
                node.position = open.position;
                if F::IS_STACK {
                    node.scopes.truncate(open.scopes as usize);
                }
                let decision = if let Edge::Decision(decision) = open.edge { Some(decision) } else { None };
                (open.parent, decision, Some(open.mark))
            }
        };
        if node.guard.is_reached(&node.statistics) {
            return Err(Stop::Limit);
        }
        self.visits += 1;
        node.count_node();
        let depth = node.position.depth;
        let outcome = match self.explore(mark, decision, node) {
            Err(Stop::Failed) => {
                node.count_failure();
                Outcome::Failed
            }
            other => other?,
        };
        Ok(Some(Visit { number: self.visits, parent: (parent > 0).then_some(parent), decision, depth, outcome }))
    }

    #[inline(always)]
    fn next_open(&mut self, node: &mut Node) -> Option<Open<R::Mark>> {
        loop {
            let open = self.frontier.pop()?;
            match open.edge {
                Edge::Retry(flag) if !node.memory.lower(flag) => continue,
                Edge::Retry(_) => node.statistics.restarts += 1,
                Edge::Decision(_) => {}
            }
            return Some(open);
        }
    }

    #[inline(always)]
    fn explore(&mut self, mark: Option<R::Mark>, decision: Option<Atom>, node: &mut Node) -> Result<Outcome, Stop> {
        if let Some(mark) = mark {
            if R::READS_ASSUMPTIONS {
                node.log.iter_mut().for_each(Vec::clear);
            }
            self.restoration.restore(node.solver, mark)?;
            node.assume_improvement()?;
        }
        if let Some(decision) = decision {
            node.assume(decision)?;
        }
        let mut request = self.interpreter.enter(node)?;
        loop {
            match request {
                Request::Branch(decision, children) => {
                    self.branch(decision, children, node);
                    return Ok(Outcome::Branched);
                }
                Request::Attempt { body, retry } => {
                    let mark = self.mark(node);
                    let cursor = node.position.cursor.saturating_add(1);
                    node.memory.lower(retry);
                    self.postpone(mark, Edge::Retry(retry), Position { cursor, ..node.position }, node);
                    request = self.interpreter.resume(body, node)?;
                }
                Request::Prune(flag) => {
                    node.memory.raise(flag);
                    return Ok(Outcome::Pruned);
                }
                Request::Abandon(flag) => {
                    self.abandon(flag, node);
                    return Ok(Outcome::Pruned);
                }
                Request::Solution => {
                    node.record_solution();
                    return Ok(Outcome::Solution);
                }
            }
        }
    }

    #[inline(always)]
    fn branch(&mut self, decision: Atom, children: Children, node: &mut Node) {
        let mark = self.mark(node);
        let (mut left, mut right) = (node.position, node.position);
        match children {
            Children::Counted => {
                left.descend(0);
                right.descend(1);
            }
            Children::Uncounted => {}
            Children::At([first, second]) => {
                left.go_to(first);
                right.go_to(second);
            }
        }
        if F::IS_STACK {
            node.position = left;
            self.adjacent = Some(Some(decision));
        } else {
            self.postpone(mark.clone(), Edge::Decision(decision), left, node);
        }
        self.postpone(mark, Edge::Decision(!decision), right, node);
    }

    #[inline(always)]
    fn mark(&mut self, node: &mut Node) -> R::Mark {
        match &mut node.log {
            Some(log) if R::READS_ASSUMPTIONS => self.restoration.mark(node.solver, log.drain(..).as_slice()),
            _ => self.restoration.mark(node.solver, &[]),
        }
    }

    #[inline(always)]
    fn postpone(&mut self, mark: R::Mark, edge: Edge, position: Position, node: &Node) {
        let open = Open { mark, edge, position, parent: self.visits, scopes: node.scopes.len() as u32 };
        self.frontier.push(open, || node.objective.map_or(0, |objective| objective.least_cost(node.solver)));
    }

    /// Drops the open nodes of an attempt, so that its retry is next.
    fn abandon(&mut self, attempt: Flag, node: &mut Node) {
        node.memory.raise(attempt);
        while let Some(open) = self.frontier.pop() {
            if matches!(open.edge, Edge::Retry(flag) if flag == attempt) {
                return self.frontier.push(open, || 0);
            }
        }
    }
}
