//! A depth-first search that starts at any piece, and can hand over what it has left.

use std::sync::Arc;

use crate::search::engine::{self, Drive, Driver, Interpreter, Open, Options, Outcome};
use crate::search::limits::Guard;
use crate::search::parallel::piece::Piece;
use crate::search::parallel::tracking::Tracking;
use crate::search::program::Mode;
use crate::search::protocol::{Address, Layout, Node, ScopeId, Stop};
use crate::{Learning, Solver};

/// It runs layouts that have no scopes and no lasting state, so a piece is all that it needs to know.
pub(super) struct Explorer<'s> {
    pub node: Node<'s>,
    driver: Driver<Vec<Open<u32>>, Tracking>,
    learning: Learning,
    /// Some steps must not see the bound, so it stays out of the way that pieces share.
    is_exact: bool,
}

impl<'s> Explorer<'s> {
    /// The solver must be at its fixpoint.
    pub fn new(solver: &'s mut Solver, (mut layout, entry): (Layout, Address), options: &Options) -> Self {
        let learning = engine::learning(&layout, options);
        solver.set_learning(learning);
        let (tracking, is_exact) = (Tracking::new(solver), layout.mode >= Some(Mode::Exact));
        let mut node = Node::root(solver, &mut layout, entry, Guard::start(&options.limits), options.seed);
        node.objective = options.objective;
        let driver = Driver::new(Interpreter::new(layout.steps), Vec::new(), tracking, &mut node);
        Explorer { node, driver, learning, is_exact }
    }

    /// Leaves the piece in hand for another, in which a solution must be better than `incumbent`.
    pub fn begin(&mut self, piece: &Piece, incumbent: Option<i64>) -> Result<(), Stop> {
        let (node, tracking) = (&mut self.node, &mut self.driver.restoration);
        if let (Some(objective), Some(assumed)) = (node.objective, node.incumbent)
            && incumbent.is_none_or(|incumbent| objective.prefers(assumed, incumbent))
        {
            // The trail and the nogoods rest on a bound that does not hold here.
            tracking.retreat(node.solver, None);
            node.solver.set_learning(self.learning);
        }
        self.driver.frontier.clear();
        self.driver.adjacent = None;
        (node.incumbent, node.position) = (incumbent, piece.position);
        node.take_up(piece.carried.clone());
        node.scopes[ScopeId::ROOT].is_pruned = false;

        let rest = tracking.retreat(node.solver, piece.path.as_ref());
        let follow = || {
            if !self.is_exact {
                node.assume_improvement()?;
            }
            tracking.advance(node.solver, rest)?;
            node.assume_improvement()?;
            node.post_history()
        };
        match follow() {
            Ok(()) => self.driver.adjacent = Some(piece.edge),
            Err(Stop::Failed) => {
                node.count_node();
                node.count_failure();
            }
            Err(stop) => return Err(stop),
        }
        node.log.iter_mut().for_each(Vec::clear);
        Ok(())
    }

    /// Explores one node of the piece, if any is left.
    #[inline]
    pub fn visit(&mut self) -> Result<Option<Outcome>, Stop> {
        Ok(self.driver.visit(&mut self.node)?.map(|visit| visit.outcome))
    }

    /// Whether some part of the piece has been cut off unexplored.
    pub fn has_pruned(&self) -> bool {
        self.node.scopes[ScopeId::ROOT].is_pruned
    }

    /// What is left of the piece after a `visit`, in depth-first order. Only `begin` may follow.
    pub fn hand_over(&mut self) -> Vec<Piece> {
        let segments = self.driver.restoration.publish(self.node.solver);
        let Node { position, carried, .. } = &self.node;
        let left_child = self.driver.adjacent.take().map(|edge| (segments.last(), edge, *position, carried.clone()));
        let open = self.driver.frontier.drain(..).rev();
        let open = open.map(|open| (Some(&segments[open.mark as usize]), open.edge, open.position, open.carried));
        let nodes = left_child.into_iter().chain(open);
        nodes.map(|(path, edge, position, carried)| Piece { path: path.cloned(), edge, position, carried }).collect()
    }
}

impl Drop for Explorer<'_> {
    fn drop(&mut self) {
        self.driver.finish(&mut self.node);
        self.node.solver.set_learning(Learning::Off);
        self.node.solver.set_interrupt_flag(Arc::default());
    }
}
