//! The loop over nodes, for any frontier and any restoration policy.

use crate::Atom;
use crate::constraints::Formula;
use crate::search::engine::frontier::{Edge, Frontier, Open};
use crate::search::engine::interpreter::{Interpreter, Request};
use crate::search::engine::restoration::Restore;
use crate::search::engine::visit::{Outcome, Visit};
use crate::search::protocol::{Carried, Change, Children, Node, Position, ScopeId, Stop};
use crate::search::scout::{Scout, Waiting};

/// A driver, with its type parameters hidden. Neither method ever fails with `Stop::Failed`.
pub(crate) trait Drive {
    /// Explores one node, if any is left.
    fn visit(&mut self, node: &mut Node) -> Result<Option<Visit>, Stop>;

    /// Explores nodes up to the next solution, and says whether there was one.
    fn solve(&mut self, node: &mut Node, scout: Option<&mut Scout>) -> Result<bool, Stop>;

    /// Leaves the solver as the search found it.
    fn finish(&mut self, node: &mut Node);
}

pub(crate) struct Driver<F, R> {
    interpreter: Interpreter,
    pub frontier: F,
    pub restoration: R,
    /// The way to the next node if that needs no restoring: the root, or a left child in depth-first order.
    pub adjacent: Option<Edge>,
    /// The number of the node that was entered last.
    visits: u64,
}

impl<F: Frontier<R::Mark>, R: Restore> Drive for Driver<F, R> {
    fn visit(&mut self, node: &mut Node) -> Result<Option<Visit>, Stop> {
        self.visit_next(node)
    }

    fn solve(&mut self, node: &mut Node, mut scout: Option<&mut Scout>) -> Result<bool, Stop> {
        while let Some(visit) = self.visit_next(node)? {
            match (visit.outcome, &mut scout) {
                (Outcome::Solution, _) => {
                    scout.into_iter().for_each(|scout| scout.note_solution(node.solver));
                    return Ok(true);
                }
                (Outcome::Failed, Some(scout)) if scout.is_due(node.solver) => self.consult(scout, node),
                _ => {}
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
        Driver { interpreter, frontier, restoration, adjacent: Some(Edge::Alternative), visits: 0 }
    }

    #[inline(always)]
    fn visit_next(&mut self, node: &mut Node) -> Result<Option<Visit>, Stop> {
        let (parent, edge, mark) = match self.adjacent.take() {
            Some(edge) => (self.visits, edge, None),
            None => {
                let Some(open) = self.next_open(node) else { return Ok(None) };
                node.position = open.position;
                node.take_up(open.carried);
                if F::IS_STACK {
                    node.scopes.truncate(open.scopes as usize);
                }
                (open.parent, open.edge, Some(open.mark))
            }
        };
        if node.guard.is_reached(&node.statistics) {
            return Err(Stop::Limit);
        }
        self.visits += 1;
        node.count_node();
        if let Some(journal) = &mut node.journal {
            journal.enter(parent, if let Edge::Retry(scope) = edge { Some(scope) } else { None });
        }
        let (depth, decision) = (node.position.depth, edge.decision());
        let (is_retry, nogoods) = (matches!(edge, Edge::Retry(_) | Edge::Backjump), node.solver.nogoods());
        let outcome = match self.explore(mark, edge, node) {
            Err(Stop::Failed) => {
                node.count_failure();
                if node.backjumps_in.is_some() && node.solver.nogoods() > nogoods {
                    self.backjump(node);
                }
                Outcome::Failed
            }
            other => other?,
        };
        Ok(Some(Visit {
            number: self.visits,
            parent: (parent > 0).then_some(parent),
            decision,
            is_retry,
            depth,
            outcome,
        }))
    }

    #[inline(always)]
    fn next_open(&mut self, node: &mut Node) -> Option<Open<R::Mark>> {
        loop {
            let open = self.frontier.pop()?;
            match open.edge {
                Edge::Retry(scope) if !node.scopes[scope].is_pruned => continue,
                Edge::Retry(_) => node.statistics.restarts += 1,
                Edge::Decision(_) | Edge::Alternative | Edge::Backjump => {}
            }
            return Some(open);
        }
    }

    /// Drops the open nodes that the scout proves to have no solution.
    #[cold]
    fn consult(&mut self, scout: &mut Scout, node: &mut Node) {
        let Some(stack) = self.frontier.stack() else { return };
        let waiting = |open: &Open<R::Mark>| Some(Waiting { level: R::level(&open.mark)?, number: open.parent });
        if let Some(waiting) = stack.iter().map(waiting).collect::<Option<Vec<_>>>() {
            stack.truncate(scout.take_turn(&waiting, node));
        }
    }

    /// Undoes the decisions that have no part in the latest nogood.
    fn backjump(&mut self, node: &mut Node) {
        let Some(stack) = self.frontier.stack() else { return };
        let level = Some(node.solver.assertion_level());
        let undone = stack.iter().rev().take_while(|open| open.is_revisable && R::level(&open.mark) >= level).count();
        let target = stack.len() - undone;
        stack.truncate(target + 1);
        if let Some(open) = stack.get_mut(target) {
            open.edge = Edge::Backjump;
            node.solver.forget_refuted_assumption();
        }
    }

    #[inline(always)]
    fn explore(&mut self, mark: Option<R::Mark>, edge: Edge, node: &mut Node) -> Result<Outcome, Stop> {
        if let Some(mark) = mark {
            if R::READS_ASSUMPTIONS {
                node.log.iter_mut().for_each(Vec::clear);
            }
            self.restoration.restore(node.solver, mark)?;
            if R::REPLAYS {
                node.post_history()?;
            }
            node.assume_improvement()?;
        }
        if let Some(decision) = edge.decision() {
            node.take_branch(decision)?;
        }
        if node.position.breaking > 0 && !matches!(edge, Edge::Retry(_)) {
            node.break_symmetries()?;
        }
        let mut request = self.interpreter.enter(node)?;
        loop {
            match request {
                Request::Branch(children) => {
                    self.branch(children, node);
                    return Ok(Outcome::Branched);
                }
                Request::Attempt { body, scope, catches } => {
                    let mark = self.mark(node);
                    let position = Position { cursor: node.position.cursor.saturating_add(1), ..node.position };
                    node.scopes[scope].is_pruned = false;
                    node.journal.iter_mut().for_each(|journal| journal.begin_attempt(scope));
                    self.postpone(mark, Edge::Retry(scope), position, node.carried.clone(), false, node);
                    if catches {
                        node.position.catcher = scope;
                    }
                    request = self.interpreter.resume(body, node)?;
                }
                Request::Prune(scope) => {
                    scope.into_iter().for_each(|scope| node.scopes[scope].is_pruned = true);
                    return Ok(Outcome::Pruned);
                }
                Request::Abandon(scope) => {
                    self.abandon(scope, node);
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
    fn branch(&mut self, children: Children, node: &mut Node) {
        let mark = self.mark(node);
        let (decision, [left, right]) = children.positions(node.position);
        let edges = decision.map_or([Edge::Alternative; 2], |atom| [atom, !atom].map(Edge::Decision));
        let mut carried = node.carried.clone();
        if node.position.breaking > 0 {
            note_branch(decision, &mut carried, node);
        }
        if F::IS_STACK {
            node.position = left;
            self.adjacent = Some(edges[0]);
        } else {
            self.postpone(mark.clone(), edges[0], left, node.carried.clone(), false, node);
        }
        let is_revisable =
            matches!(children, Children::Revisable(_)) && node.backjumps_in == Some(right.scope) && right.breaking == 0;
        self.postpone(mark, edges[1], right, carried, is_revisable, node);
    }

    #[inline(always)]
    fn mark(&mut self, node: &mut Node) -> R::Mark {
        match &mut node.log {
            Some(log) if R::READS_ASSUMPTIONS => self.restoration.mark(node.solver, log.drain(..).as_slice()),
            _ => self.restoration.mark(node.solver, &[]),
        }
    }

    #[inline(always)]
    fn postpone(
        &mut self,
        mark: R::Mark,
        edge: Edge,
        position: Position,
        carried: Carried,
        is_revisable: bool,
        node: &Node,
    ) {
        let (parent, scopes) = (self.visits, node.scopes.len() as u32);
        let open = Open { mark, edge, position, carried, parent, scopes, is_revisable };
        self.frontier.push(open, || node.objective.map_or(0, |objective| objective.least_cost(node.solver)));
    }

    /// Drops the open nodes of an attempt, so that its retry is next.
    fn abandon(&mut self, attempt: ScopeId, node: &mut Node) {
        node.scopes[attempt].is_pruned = true;
        while let Some(open) = self.frontier.pop() {
            if matches!(open.edge, Edge::Retry(scope) if scope == attempt) {
                return self.frontier.push(open, || 0);
            }
        }
    }
}

/// Tells the history of each child what the first explores. The node's own becomes that of the first.
#[cold]
fn note_branch(decision: Option<Atom>, second: &mut Carried, node: &mut Node) {
    let explored = match decision {
        Some(decision) => Formula::Atom(node.solver.as_equation(decision)),
        None => node.lead.take().unwrap_or(Formula::constant(true)),
    };
    second.history.push(Change::Explored(explored.clone()));
    node.carried.history.push(Change::Decided(explored));
}
