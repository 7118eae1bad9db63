//! A turn of the scout: which nodes it asks about.

use super::pace::{Pace, Turn};
use super::twin::{Dictionary, Twin};
use crate::search::protocol::Node;
use crate::search::prover::{Answer, Prover};
use crate::{Atom, Solver};

/// A node whose second child waits to be explored.
#[derive(Clone, Copy)]
pub(crate) struct Waiting {
    /// The solver's level at the node.
    pub level: usize,
    pub number: u64,
}

type MakeTwin<'s> = Box<dyn FnOnce() -> Option<Twin> + 's>;

pub(crate) struct Scout<'s> {
    /// An easy search never needs the twin, so it is made at the first turn.
    make_twin: Option<MakeTwin<'s>>,
    twin: Option<(Prover, Dictionary)>,
    pace: Pace,
    /// The nodes and the objective's bound at the last turn.
    nodes: u64,
    bound: Option<Atom>,
}

impl<'s> Scout<'s> {
    pub fn new(least_slice: u64, make_twin: MakeTwin<'s>, solver: &Solver) -> Self {
        let pace = Pace::new(least_slice, solver.work(), solver.variable_count());
        Scout { make_twin: Some(make_twin), twin: None, pace, nodes: 0, bound: None }
    }

    #[inline]
    pub fn is_due(&self, solver: &Solver) -> bool {
        solver.work() >= self.pace.due_at
    }

    pub fn note_solution(&mut self, solver: &Solver) {
        self.pace.note_solution(solver.work());
    }

    /// Gives how many of the waiting nodes, counted from the root, may have a solution below them.
    pub fn take_turn(&mut self, waiting: &[Waiting], node: &mut Node) -> usize {
        if let Some(Twin { mut solver, dictionary }) = self.make_twin.take().and_then(|make| make()) {
            solver.interrupt.flag.clone_from(&node.solver.interrupt.flag);
            self.twin = Prover::new(solver, u64::MAX).map(|prover| (prover, dictionary));
        }
        let Some((prover, dictionary)) = &mut self.twin else {
            self.pace.due_at = u64::MAX;
            return waiting.len();
        };
        let bound = node.improvement().and_then(|bound| dictionary.translate(bound));
        if let Some(bound) = bound.filter(|&bound| self.bound.replace(bound) != Some(bound)) {
            prover.require(bound);
        }
        let path = Path::of(waiting, node.solver, dictionary);
        // Below the deepest node that has waited since the last turn, the search has been stuck for all that time.
        let old = waiting.partition_point(|it| it.number <= self.nodes);
        self.nodes = node.statistics.nodes;
        let (before, assumptions) = (prover.solver.work(), path.atoms.len());
        let limit = before + self.pace.slice(node.solver.work(), assumptions);
        let (kept, is_settled) = path.narrow(old.saturating_sub(1), prover, limit);
        node.solver.store.range_was_exceeded |= prover.solver.range_was_exceeded();
        let (work, has_refuted, has_refuted_old) = (prover.solver.work() - before, kept < waiting.len(), kept < old);
        self.pace.note_turn(Turn { work, assumptions, has_refuted, has_refuted_old, is_settled }, node.solver.work());
        kept
    }
}

/// What holds at each waiting node, in the twin's atoms.
struct Path {
    atoms: Vec<Atom>,
    /// For each node, how many of the atoms hold there.
    lengths: Vec<usize>,
}

impl Path {
    fn of(waiting: &[Waiting], solver: &Solver, dictionary: &Dictionary) -> Path {
        let (mut path, mut described) = (Path { atoms: Vec::new(), lengths: Vec::new() }, 0);
        for node in waiting {
            let events = solver.events_until(node.level);
            dictionary.describe(&events[described..], &mut path.atoms);
            described = events.len();
            path.lengths.push(path.atoms.len());
        }
        path
    }

    /// Looks for the first node that has no solution. From `start` it climbs in growing steps, and then it bisects.
    ///
    /// It gives the first that is known to have none, and whether those before it are known to have one.
    fn narrow(&self, start: usize, prover: &mut Prover, limit: u64) -> (usize, bool) {
        let solved = |prover: &Prover| {
            prover.satisfied(&self.atoms).map_or(0, |count| self.lengths.partition_point(|&length| length <= count))
        };
        let (mut low, mut high, mut asked, mut step) = (solved(prover), self.lengths.len(), start, 1);
        while low < high {
            asked = asked.clamp(low, high - 1);
            match prover.ask(&self.atoms[..self.lengths[asked]], limit) {
                Answer::Refuted(count) => {
                    high = self.lengths.partition_point(|&length| length < count);
                    (asked, step) = (high.saturating_sub(step), 2 * step);
                }
                Answer::Solved => {
                    low = solved(prover);
                    (asked, step) = (low.midpoint(high), 1);
                }
                Answer::Unknown => return (high, false),
            }
        }
        (high, true)
    }
}
