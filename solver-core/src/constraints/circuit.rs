//! One cycle through the nodes of a graph, given by each node's successor.

use super::consistency::Consistency;
use super::distinct::all_different;
use super::support::{BitMatrix, Components, has, insert, members};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Explanation, Store, because};
use crate::variables::View;

/// Connectivity takes memory in the square of the number of nodes.
const MOST_NODES_FOR_CONNECTIVITY: usize = 1 << 13;

/// Following `successors` from any node visits every node and comes back. Nodes count from 0. The consistency is that
/// of the [`all_different`] that this implies.
pub fn circuit(solver: &mut Solver, successors: &[View], consistency: Consistency) {
    if successors.len() > 1 {
        (0..).zip(successors).for_each(|(node, successor)| solver.require(successor.differs_from(node)));
    }
    subcircuit(solver, successors, consistency);
}

/// Like [`circuit`], except that a node that is its own successor is left out. All of them may be.
pub fn subcircuit(solver: &mut Solver, successors: &[View], consistency: Consistency) {
    let nodes = successors.len();
    for successor in successors {
        solver.require(successor.at_least(0));
        solver.require(successor.at_most(nodes as i64 - 1));
    }
    all_different(solver, successors, consistency);
    let (other_end, length, joined) =
        (solver.new_cells(nodes, 0), solver.new_cells(nodes, 1), solver.new_cells(nodes, 0));
    (0..nodes).for_each(|node| solver.set_cell(other_end.at(node), node as i64));
    let is_total = (0..).zip(successors).all(|(node, &successor)| !solver.contains(successor, node));
    let on_path = vec![0; nodes.div_ceil(64)];
    solver.post(Paths { successors: successors.to_vec(), is_total, other_end, length, joined, on_path });
    if (4..=MOST_NODES_FOR_CONNECTIVITY).contains(&nodes) {
        let (edges, components) = (BitMatrix::new(nodes, nodes), Components::new(nodes));
        solver.post(Connectivity {
            successors: successors.to_vec(),
            edges,
            components,
            nodes: vec![0; nodes.div_ceil(64)],
        });
    }
}

/// Joins fixed edges into paths, and keeps a path from closing while a node off it must be visited.
struct Paths {
    successors: Vec<View>,
    /// Whether no node may be left out.
    is_total: bool,
    /// For the first and the last node of a path.
    other_end: Cell,
    /// For the first node of a path, its number of nodes.
    length: Cell,
    /// For each node, whether the edge from it is part of a path.
    joined: Cell,
    on_path: Vec<u64>,
}

impl Paths {
    /// Explains the edges from `first` to `last`.
    fn add_path(&self, why: &mut Explanation<'_>, first: usize, last: usize) {
        let mut node = first;
        while node != last {
            why.add_domain(self.successors[node]);
            node = why.min(self.successors[node]) as usize;
        }
    }

    /// Closing the path would leave out every node off it.
    fn weigh_closing(&mut self, store: &mut Store, first: usize, last: usize) -> Result<(), Conflict> {
        let closes = self.successors[last].equals(first as i64);
        if store.is_false(closes) || store.cell(self.length.at(first)) == self.successors.len() as i64 {
            return Ok(());
        }
        if self.is_total {
            return store.infer(!closes, because(|why| self.add_path(why, first, last)));
        }
        self.on_path.fill(0);
        let mut node = first;
        insert(&mut self.on_path, last);
        while node != last {
            insert(&mut self.on_path, node);
            node = store.min(self.successors[node]) as usize;
        }
        for node in (0..self.successors.len()).filter(|&node| !has(&self.on_path, node)) {
            let is_left_out = self.successors[node].equals(node as i64);
            for (known, consequence) in [(closes, is_left_out), (!is_left_out, !closes)] {
                if store.is_true(known) {
                    let reason = because(|why| {
                        why.add(known);
                        self.add_path(why, first, last);
                    });
                    store.infer(consequence, reason)?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Paths {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.successors.iter().enumerate().for_each(|(node, &successor)| on.tagged(node).fixed(successor));
    }

    // All different has the higher priority, so no node has two predecessors when this starts.
    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let mut fixed = smallvec::SmallVec::<[usize; 32]>::new();
        while let Some(node) = store.next_changed() {
            if store.value(self.successors[node]).is_some_and(|next| next != node as i64) {
                fixed.push(node);
            }
        }
        for node in fixed {
            if store.cell(self.joined.at(node)) == 1 {
                continue;
            }
            store.set_cell(self.joined.at(node), 1);
            let next = store.min(self.successors[node]) as usize;
            let first = store.cell(self.other_end.at(node)) as usize;
            if first == next {
                self.weigh_closing(store, first, node)?;
                continue;
            }
            let last = store.cell(self.other_end.at(next)) as usize;
            store.set_cell(self.other_end.at(first), last as i64);
            store.set_cell(self.other_end.at(last), first as i64);
            store.set_cell(self.length.at(first), store.cell(self.length.at(first)) + store.cell(self.length.at(next)));
            self.weigh_closing(store, first, last)?;
        }
        Ok(Status::Active)
    }
}

/// The nodes of the cycle lie in one strongly connected component.
struct Connectivity {
    successors: Vec<View>,
    edges: BitMatrix,
    components: Components,
    nodes: Vec<u64>,
}

impl Propagator for Connectivity {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.successors.iter().for_each(|&successor| on.domain(successor));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let successors = &self.successors;
        let is_left_out = |node: usize| successors[node].equals(node as i64);
        let Some(root) = (0..successors.len()).find(|&node| store.is_false(is_left_out(node))) else {
            return Ok(Status::Active);
        };
        self.nodes.fill(0);
        for (node, &successor) in successors.iter().enumerate() {
            (0..)
                .step_by(64)
                .zip(&mut self.edges[node])
                .for_each(|(start, word)| *word = store.window(successor, start));
            if !store.is_true(is_left_out(node)) {
                insert(&mut self.nodes, node);
            }
        }
        self.components.start(&self.nodes);
        self.components.enter(root, &self.edges);
        // No edge leaves the first component, so the cycle lies wholly inside it or wholly outside.
        let Some(closed) = self.components.next(&self.edges) else { return Ok(Status::Active) };
        let is_inside = has(closed, root);
        for node in members(&self.nodes).filter(|&node| has(closed, node) != is_inside) {
            let reason = because(|why| {
                why.add(!is_left_out(root));
                for outside in (0..successors.len()).filter(|&node| !has(closed, node)) {
                    members(closed).for_each(|inside| why.add(successors[inside].differs_from(outside as i64)));
                }
            });
            store.infer(is_left_out(node), reason)?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Quadratic
    }
}
