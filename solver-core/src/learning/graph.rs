//! The implication graph: which event made an atom true, and which atoms implied an event.

use std::collections::BTreeSet;

use crate::propagation::{Clauses, Interrupt, Posted, Priority};
use crate::state::{Cause, Change, Event, Explanation, Store};
use crate::variables::{Atom, Relation, View};

/// To explain one inference, a propagator may go through all its variables.
const LONG_SCOPE: usize = 100;

pub(crate) struct Graph<'a> {
    pub(crate) store: &'a Store,
    pub(crate) clauses: &'a Clauses,
    pub(crate) posted: &'a [Posted],
    pub(crate) interrupt: &'a Interrupt,
}

/// The weakest atom of the event's own kind that implies `atom`. They differ where a bound has passed over a value.
#[inline]
pub(super) fn in_terms_of(event: &Event, atom: Atom) -> Atom {
    if atom.relation == Relation::Differs && matches!(event.change, Change::Bound | Change::LastBound) {
        Atom::at_least(event.slot, event.slot.orient(atom.value) + 1)
    } else {
        atom
    }
}

impl Graph<'_> {
    /// Whether the reason takes far longer to find than to read.
    pub(crate) fn is_dear(&self, cause: Cause) -> bool {
        match cause {
            Cause::Deferred { propagator, .. } => {
                let posted = &self.posted[propagator as usize];
                posted.variables.len() > LONG_SCOPE || posted.propagator.priority() > Priority::Linear
            }
            _ => matches!(cause, Cause::Scope { .. }),
        }
    }

    /// How many variables are looked at to find the reason.
    #[inline]
    pub(crate) fn breadth(&self, cause: Cause) -> usize {
        let Cause::Deferred { propagator, .. } = cause else { return 0 };
        self.posted[propagator as usize].variables.len()
    }

    /// Gives the position of the event that made `atom` true, unless that is a fact. An equality that has no event of its
    /// own is given as its two bounds.
    #[inline]
    pub(crate) fn for_each_source(&self, atom: Atom, mut visit: impl FnMut(usize, Atom)) {
        let (trail, Atom { slot, relation, value }) = (&self.store.trail, atom);
        let mut visit = |position: Option<usize>, atom: Atom| {
            if let Some(position) = position.filter(|&position| !trail.records[position].is_fact()) {
                visit(position, atom);
            }
        };
        let passing =
            |slot, value| trail.bound_events(slot).find(|(_, event)| event.from < value).map(|(position, _)| position);
        match relation {
            Relation::AtLeast => visit(passing(slot, value), atom),
            Relation::Equal => match trail.equality_event(slot.variable()) {
                Some(position) => visit(Some(position), atom),
                None => {
                    for (slot, value) in [(slot, value), (slot.negated(), -value)] {
                        visit(passing(slot, value), Atom::at_least(slot, value));
                    }
                }
            },
            Relation::Differs if self.store.is_outside_root(slot, value) => {}
            Relation::Differs if !self.store.holes.is_present(slot.variable(), value) => {
                visit(trail.hole_event(slot.variable(), value), atom);
            }
            Relation::Differs if value < self.store.lower(slot) => visit(passing(slot, value + 1), atom),
            Relation::Differs => visit(passing(slot.negated(), 1 - value), atom),
        }
    }

    /// Visits the events behind some true atoms, the latest first, each with what is needed of it. The reason of an event
    /// is followed if `visit` gives true.
    pub(crate) fn trace_back(&self, mut atoms: Vec<Atom>, mut visit: impl FnMut(usize, Atom) -> bool) {
        let (trail, mut waiting) = (&self.store.trail, BTreeSet::new());
        loop {
            for atom in atoms.drain(..) {
                self.for_each_source(atom, |position, atom| {
                    waiting.insert((position, in_terms_of(&trail.events[position], atom)));
                });
            }
            let Some((position, atom)) = waiting.pop_last() else { return };
            // The strongest bound comes first, and its reason serves for the others.
            while atom.relation == Relation::AtLeast && waiting.last().is_some_and(|next| next.0 == position) {
                waiting.pop_last();
            }
            if visit(position, atom) {
                self.antecedents(trail.records[position].cause, atom, position, &mut atoms);
            }
        }
    }

    /// Adds to `atoms` what implied `atom` for `cause`. They were all true before the event at `position`.
    pub(crate) fn antecedents(&self, cause: Cause, atom: Atom, position: usize, atoms: &mut Vec<Atom>) {
        let trail = &self.store.trail;
        let mut why = Explanation { domains: &self.store.domains, trail, position, atoms };
        match cause {
            Cause::Assumed | Cause::Fact => {}
            Cause::Atoms { start, end } => why.atoms.extend(&trail.reason_atoms[start as usize..end as usize]),
            // The atom that a clause implies stays first while it is true.
            Cause::Clause(clause) => why.atoms.extend(self.clauses.atoms(clause).skip(1).map(|atom| !atom)),
            Cause::Deferred { propagator, data } => {
                let posted = &self.posted[propagator as usize];
                posted.propagator.explain(data, atom, &mut why);
                why.add(posted.gate);
            }
            Cause::Scope { propagator } => {
                let posted = &self.posted[propagator as usize];
                for &variable in &posted.variables {
                    why.add_domain(View::of_variable(variable as usize));
                }
                why.add(posted.gate);
            }
            Cause::SkippedHoles => {
                let lower = why.lower(atom.slot);
                why.add(Atom::at_least(atom.slot, lower));
                why.add_slot_holes(atom.slot, lower, atom.value - 1);
            }
            Cause::Equality => {
                let equality = trail.equality_event(atom.variable()).map(|position| trail.events[position]);
                why.atoms.extend(equality.map(|event| Atom::equal(event.slot, event.from)));
            }
            Cause::BoundsMet => why.add_bounds(View::of_atom(atom)),
        }
    }
}
