//! How far to the left a constraint may act.

use clpzinc_solver_core::search::program::{Mode, Op, Statistic};
use rustc_hash::FxHashMap;

use crate::encode::survey::is_stock;
use crate::horn::{Control, Functor, Node, NodeKind, Strategy, Term, descendants, reachable};

/// What a node does, itself or within.
#[derive(Clone, Copy, Default)]
struct Deeds {
    /// No constraint acts across it.
    is_sequence_point: bool,
    /// It looks at domains.
    reads: bool,
    /// It needs the bundled solver.
    is_dynamic: bool,
}

pub struct Early {
    is_exact: bool,
    /// It reads the depth or the discrepancies from the root, to which each choice must then add what it should.
    counts_from_root: bool,
    calls_have_effects: bool,
    /// Of the nodes that have goals, by their addresses.
    deeds: FxHashMap<*const Node, Deeds>,
}

impl Early {
    pub fn new(strategy: &Strategy, mode: Mode) -> Early {
        let Strategy { tree, procedures, .. } = strategy;
        let is_point = |node: &Node| matches!(&node.kind, NodeKind::Control(control, _) if control.is_sequence_point());
        let counts = |part: &Term| {
            matches!(part.parts(), Some((Functor::Run(Op::Statistic(Statistic::Depth | Statistic::Discrepancies)), _)))
        };
        let has_scope = |node: &&Node| matches!(&node.kind, NodeKind::Control(it, _) if matches!(**it, Control::IfThenElse(_) | Control::Restart(_)));
        let unscoped = reachable(tree, procedures).filter(|node| !has_scope(node));
        Early {
            is_exact: mode >= Mode::Exact,
            counts_from_root: unscoped.flat_map(Node::terms).any(|term| term.has_run_time_part(&mut { counts })),
            calls_have_effects: procedures.iter().flat_map(|procedure| descendants(&procedure.body)).any(is_point),
            deeds: FxHashMap::default(),
        }
    }

    fn deeds(&mut self, node: &Node) -> Deeds {
        if let Some(&known) = self.deeds.get(&std::ptr::from_ref(node)) {
            return known;
        }
        // From the leaves up, so that each finds those within it done.
        let with_goals: Vec<&Node> =
            descendants(std::slice::from_ref(node)).filter(|it| !it.goals().is_empty()).collect();
        for outer in with_goals.into_iter().rev() {
            let mut deeds = self.own_deeds(outer, true);
            for inner in outer.goals().iter().flatten() {
                let more =
                    self.deeds.get(&std::ptr::from_ref(inner)).copied().unwrap_or_else(|| self.own_deeds(inner, true));
                deeds.is_sequence_point |= more.is_sequence_point;
                deeds.reads |= more.reads;
                deeds.is_dynamic |= more.is_dynamic;
            }
            self.deeds.insert(outer, deeds);
        }
        self.deeds.get(&std::ptr::from_ref(node)).copied().unwrap_or_else(|| self.own_deeds(node, false))
    }

    fn own_deeds(&self, node: &Node, is_in_branch: bool) -> Deeds {
        let is_sequence_point = match &node.kind {
            NodeKind::Control(control, _) => control.is_sequence_point(),
            kind => matches!(kind, NodeKind::Call(_)) && self.calls_have_effects,
        };
        let reads = node.is_dynamic() || matches!(node.kind, NodeKind::Search(_));
        Deeds { is_sequence_point, reads, is_dynamic: !is_stock(node, is_in_branch) }
    }

    fn is_barrier(&mut self, node: &Node) -> bool {
        let deeds = self.deeds(node);
        deeds.is_sequence_point || (self.is_exact && deeds.reads)
    }

    /// For each node at the top of the goal, whether it may be part of the model, and so act from the start.
    pub fn parts_of_model(&mut self, nodes: &[Node]) -> Vec<bool> {
        let mut is_open = true;
        let is_part = |node: &Node| {
            let branches = !matches!(node.kind, NodeKind::Constraint(_) | NodeKind::Declare(_));
            let is_part = is_open && !self.deeds(node).is_dynamic && !(branches && self.counts_from_root);
            is_open &= !self.is_barrier(node);
            is_part
        };
        nodes.iter().map(is_part).collect()
    }

    /// The nodes, with each static constraint as early as it may act. The first `kept` stay where they are.
    pub fn in_order<'n>(&mut self, nodes: &'n [Node], kept: usize) -> Vec<&'n Node> {
        let (mut done, mut passed): (Vec<&Node>, Vec<&Node>) = (nodes[..kept].iter().collect(), Vec::new());
        for node in &nodes[kept..] {
            let NodeKind::Constraint(constraint) = &node.kind else {
                passed.push(node);
                if self.is_barrier(node) {
                    done.append(&mut passed);
                }
                continue;
            };
            match done.len().checked_sub(2) {
                _ if constraint.traits().is_run_time() => {
                    passed.push(node);
                    if self.is_exact && !constraint.traits().is_pure() {
                        done.append(&mut passed);
                    }
                }
                Some(place) if passed.is_empty() && self.bounds_count(constraint, done[place..].try_into().ok()) => {
                    done.insert(place, node)
                }
                _ => done.push(node),
            }
        }
        done.append(&mut passed);
        done
    }

    /// Whether a constraint is only on a new variable that has just been made to count discrepancies, which no read sees.
    fn bounds_count(&mut self, constraint: &Term, last: Option<[&Node; 2]>) -> bool {
        let Some(
            [Node { kind: NodeKind::Declare(id), .. }, counting @ Node { kind: NodeKind::Control(control, goals), .. }],
        ) = last
        else {
            return false;
        };
        let is_it = |term: &Term| term.as_generated() == Some(*id);
        let mut is_seen = false;
        goals
            .iter()
            .flat_map(|goal| descendants(goal))
            .flat_map(Node::terms)
            .for_each(|term| term.for_each_generated(&mut |own| is_seen |= own == *id));
        let is_unary =
            constraint.parts().is_some_and(|(_, sides)| sides.iter().all(|it| is_it(it) || it.traits().is_fixed()));
        matches!(&**control, Control::Count(total) if is_it(total))
            && is_unary
            && !is_seen
            && !self.deeds(counting).is_sequence_point
    }
}

/// Whether it may leave its first goal half way while the search goes on, so that what is not reached must not hold.
pub fn interrupts(node: &Node) -> bool {
    let gives_up = |first: &Node| match &first.kind {
        NodeKind::Control(control, _) => matches!(**control, Control::Prune),
        kind => matches!(kind, NodeKind::Fail),
    };
    matches!(&node.kind, NodeKind::Control(control, goals) if matches!(**control, Control::IfThenElse(_)) && !goals[1].first().is_some_and(gives_up))
}
