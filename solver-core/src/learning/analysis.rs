//! From a conflict to a nogood: resolution back to the first unique implication point, then minimisation.
//!
//! The depth of an event is the number of assumptions up to it. An event may imply many atoms, such as all the bounds
//! that it passed, so each marked event keeps the weakest atom that serves everything which rests on it.

use super::graph::{Graph, in_terms_of};
use crate::state::{Cause, Change, ClauseId, Event};
use crate::variables::{Atom, Relation};

/// How far minimisation follows reasons from an atom of the nogood.
const DEEPEST_MINIMISATION: u32 = 24;
/// Once an analysis has read so many atoms, it minds the time limit and minimises no more.
const LONG_ANALYSIS: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    None,
    Needed(Atom),
    /// It follows from the atoms of the nogood.
    Implied,
    NotImplied,
}

#[derive(Default)]
pub(crate) struct Analysis {
    /// Atoms that cannot all hold, the latest first and the next latest second.
    pub(crate) nogood: Vec<Atom>,
    /// The literal block distance: how many depths the nogood spans.
    pub(crate) lbd: u32,
    /// The level of the second latest atom.
    pub(crate) assertion_level: usize,
    /// The depth of the conflict.
    pub(crate) depth: u32,
    /// How many levels of the search have no atom in the nogood.
    pub(crate) levels_left_out: usize,
    /// How many atoms of reasons were looked at.
    pub(crate) effort: usize,
    /// The clauses that took part.
    pub(crate) clauses: Vec<ClauseId>,
    /// The atoms that took part.
    pub(crate) involved: Vec<Atom>,
    marks: Vec<Mark>,
    marked: Vec<usize>,
    /// The marked events of the conflict's depth that are still to be resolved.
    open: usize,
    /// Atoms of the nogood with their positions.
    kept: Vec<(usize, Atom)>,
    /// For each depth, the last conflict whose nogood had an atom there.
    depth_stamps: Vec<u64>,
    conflicts: u64,
    /// A stack of reasons.
    reasons: Vec<Atom>,
}

/// All that an event says, unless it made several holes.
fn statement(event: Event) -> Option<Atom> {
    match event.change {
        Change::Bound | Change::LastBound => Some(Atom::at_least(event.slot, event.to)),
        Change::Equality => Some(Atom::equal(event.slot, event.from)),
        Change::Bits if event.to.count_ones() == 1 => {
            Some(Atom::differs(event.slot, event.from + i64::from(event.to.trailing_zeros())))
        }
        Change::Gap if event.from == event.to => Some(Atom::differs(event.slot, event.from)),
        Change::Bits | Change::Gap => None,
    }
}

/// Whether `strong` implies `weak`, for two atoms that hold together.
#[inline]
fn implies(strong: Atom, weak: Atom) -> bool {
    match (strong.relation, weak.relation) {
        _ if strong.variable() != weak.variable() => false,
        (Relation::Equal, _) => true,
        (Relation::AtLeast, Relation::AtLeast) => strong.slot == weak.slot && strong.value >= weak.value,
        (Relation::AtLeast, Relation::Differs) => !strong.holds_for(weak.value),
        _ => strong == weak,
    }
}

impl Analysis {
    /// Analyses the conflict that the store has just met. If it is interrupted, it gives nothing and is of no more use.
    pub(crate) fn run(&mut self, graph: &Graph<'_>) -> Option<()> {
        let (store, trail) = (graph.store, &graph.store.trail);
        self.conflicts += 1;
        self.effort = 0;
        self.clauses.clear();
        self.involved.clear();
        self.kept.clear();
        self.marks.resize(self.marks.len().max(trail.events.len()), Mark::None);
        self.reasons.push(!store.refuted);
        self.push_reason(graph, store.cause, store.refuted, trail.events.len());
        let mut depth = 0;
        for &atom in &self.reasons {
            graph.for_each_source(atom, |position, _| depth = depth.max(trail.records[position].depth));
        }
        self.depth = depth;
        self.open = 0;
        self.mark_reasons(graph);

        let mut position = trail.events.len();
        while self.open > 0 {
            position -= 1;
            let Mark::Needed(atom) = self.marks[position] else { continue };
            self.open -= 1;
            let cause = trail.records[position].cause;
            if self.open == 0 || cause == Cause::Assumed {
                continue;
            }
            if (graph.is_dear(cause) || self.effort > LONG_ANALYSIS) && graph.interrupt.is_overdue() {
                return None;
            }
            self.marks[position] = Mark::None;
            self.push_reason(graph, cause, in_terms_of(&trail.events[position], atom), position);
            self.mark_reasons(graph);
        }
        self.minimise(graph);
        self.finish(graph);
        debug_assert!(self.nogood.iter().all(|&atom| store.is_true(atom)), "a nogood is violated where it is learnt");
        Some(())
    }

    fn push_reason(&mut self, graph: &Graph<'_>, cause: Cause, atom: Atom, position: usize) {
        if let Cause::Clause(clause) = cause {
            self.clauses.push(clause);
        }
        self.effort += graph.breadth(cause) / 4;
        graph.antecedents(cause, atom, position, &mut self.reasons);
    }

    fn mark_reasons(&mut self, graph: &Graph<'_>) {
        self.effort += self.reasons.len();
        while let Some(atom) = self.reasons.pop() {
            graph.for_each_source(atom, |position, atom| self.mark(graph, position, atom));
        }
    }

    #[inline]
    fn mark(&mut self, graph: &Graph<'_>, position: usize, atom: Atom) {
        let (event, record) = (&graph.store.trail.events[position], &graph.store.trail.records[position]);
        match self.marks[position] {
            Mark::Needed(known) if known == atom => {}
            // Only an event from before the recording began makes several holes.
            Mark::Needed(_) if matches!(event.change, Change::Bits | Change::Gap) => self.kept.push((position, atom)),
            Mark::Needed(known) => {
                self.marks[position] = Mark::Needed(in_terms_of(event, known).max(in_terms_of(event, atom)));
            }
            _ => {
                self.marks[position] = Mark::Needed(atom);
                self.marked.push(position);
                self.involved.push(atom);
                self.open += usize::from(record.depth == self.depth);
            }
        }
    }

    fn minimise(&mut self, graph: &Graph<'_>) {
        let trail = &graph.store.trail;
        self.depth_stamps.resize(self.depth_stamps.len().max(self.depth as usize + 1), 0);
        let candidates = self.marked.len();
        for &position in self.marked.iter().filter(|&&position| self.marks[position] != Mark::None) {
            self.depth_stamps[trail.records[position].depth as usize] = self.conflicts;
        }
        for index in 0..candidates {
            let position = self.marked[index];
            if let Mark::Needed(atom) = self.marks[position]
                && (trail.records[position].depth == self.depth || !self.has_implied_reason(graph, position, atom, 0))
            {
                self.kept.push((position, atom));
            }
        }
        self.marked.drain(..).for_each(|position| self.marks[position] = Mark::None);
    }

    /// Whether the atoms of the nogood that come before an event imply its reason for `atom`.
    fn has_implied_reason(&mut self, graph: &Graph<'_>, position: usize, atom: Atom, steps: u32) -> bool {
        let trail = &graph.store.trail;
        let cause = trail.records[position].cause;
        if cause == Cause::Assumed
            || steps > DEEPEST_MINIMISATION
            || self.effort > LONG_ANALYSIS
            || graph.is_dear(cause)
        {
            return false;
        }
        let first = self.reasons.len();
        graph.antecedents(cause, in_terms_of(&trail.events[position], atom), position, &mut self.reasons);
        self.effort += self.reasons.len() - first + graph.breadth(cause) / 4;
        let mut is_implied = true;
        while is_implied && self.reasons.len() > first {
            let Some(atom) = self.reasons.pop() else { break };
            graph.for_each_source(atom, |source, atom| {
                is_implied = is_implied && self.is_implied(graph, source, atom, steps)
            });
        }
        self.reasons.truncate(first);
        is_implied
    }

    fn is_implied(&mut self, graph: &Graph<'_>, position: usize, atom: Atom, steps: u32) -> bool {
        let trail = &graph.store.trail;
        match self.marks[position] {
            Mark::Needed(known) => implies(known, atom),
            Mark::Implied => true,
            Mark::NotImplied => false,
            Mark::None => {
                let is_implied = self.depth_stamps[trail.records[position].depth as usize] == self.conflicts
                    && statement(trail.events[position])
                        .is_some_and(|atom| self.has_implied_reason(graph, position, atom, steps + 1));
                self.marks[position] = if is_implied { Mark::Implied } else { Mark::NotImplied };
                self.marked.push(position);
                is_implied
            }
        }
    }

    /// Drops each atom that a later one on its variable implies, and puts the rest in order.
    fn finish(&mut self, graph: &Graph<'_>) {
        self.kept.sort_unstable_by_key(|&(position, atom)| (atom.variable(), usize::MAX - position, atom));
        let (mut count, mut group, mut strong) = (0, 0, 0);
        for index in 0..self.kept.len() {
            let (position, atom) = self.kept[index];
            if count > 0 && self.kept[group].1.variable() != atom.variable() {
                (group, strong) = (count, count);
            }
            let is_repeat = count > 0 && self.kept[count - 1].1 == atom;
            if !is_repeat && !self.kept[group..strong].iter().any(|&(_, later)| implies(later, atom)) {
                self.kept[count] = (position, atom);
                count += 1;
                if atom.relation != Relation::Differs {
                    strong = count;
                }
            }
        }
        self.kept.truncate(count);
        self.kept.sort_unstable_by_key(|&(position, _)| usize::MAX - position);
        let depth = |entry: &(usize, Atom)| graph.store.trail.records[entry.0].depth;
        self.lbd = self.kept.chunk_by(|one, other| depth(one) == depth(other)).count() as u32;
        let level = |entry: &(usize, Atom)| graph.store.level_of(entry.0);
        let levels = self.kept.chunk_by(|one, other| level(one) == level(other)).count();
        self.levels_left_out = graph.store.level().saturating_sub(levels);
        self.assertion_level = self.kept.get(1).map_or(0, level);
        self.nogood.clear();
        self.nogood.extend(self.kept.iter().map(|&(_, atom)| atom));
    }
}
