//! An explanation under construction.

use super::domains::Domains;
use super::trail::Trail;
use crate::variables::{Atom, Relation, Slot, View};

/// Collects the atoms that imply an inference. It shows the domains as they were just before that inference, and every
/// atom given to it must have been true then.
pub struct Explanation<'a> {
    pub(crate) domains: &'a Domains,
    pub(crate) trail: &'a Trail,
    /// Events from here on have not happened yet.
    pub(crate) position: usize,
    pub(crate) atoms: &'a mut Vec<Atom>,
}

impl Explanation<'_> {
    #[inline]
    pub(crate) fn lower(&self, slot: Slot) -> i64 {
        let later = self.trail.bound_events(slot).take_while(|&(position, _)| position >= self.position);
        later.last().map_or_else(|| self.domains.lower(slot), |(_, event)| event.from)
    }

    fn has(&self, slot: Slot, value: i64) -> bool {
        let mut later = self.trail.hole_events(slot.variable()).take_while(|&(position, _)| position >= self.position);
        (self.lower(slot)..=-self.lower(slot.negated())).contains(&value)
            && (self.domains.holes.is_present(slot.variable(), value) || later.any(|(_, event)| event.removes(value)))
    }

    /// The least value at the time.
    #[inline]
    pub fn min(&self, view: View) -> i64 {
        view.image(self.lower(view.slot))
    }

    /// The greatest value at the time.
    #[inline]
    pub fn max(&self, view: View) -> i64 {
        -self.min(-view)
    }

    /// A lower bound that holds everywhere in the search, and so needs no mention.
    #[inline]
    pub fn root_min(&self, view: View) -> i64 {
        view.image(self.domains.loosest[view.slot.index()])
    }

    /// Whether `value` was left at the time.
    pub fn contains(&self, view: View, value: i64) -> bool {
        !self.is_true(view.differs_from(value))
    }

    /// Whether `atom` was true at the time.
    pub fn is_true(&self, atom: Atom) -> bool {
        match atom.relation {
            Relation::AtLeast => self.lower(atom.slot) >= atom.value,
            Relation::Equal => self.lower(atom.slot) == atom.value && -self.lower(atom.slot.negated()) == atom.value,
            Relation::Differs => !self.has(atom.slot, atom.value),
        }
    }

    /// Adds an atom.
    #[inline]
    pub fn add(&mut self, atom: Atom) {
        if atom.relation != Relation::AtLeast || atom.value > self.domains.loosest[atom.slot.index()] {
            self.atoms.push(atom);
        }
    }

    /// Adds the lower bound of `view`.
    #[inline]
    pub fn add_min(&mut self, view: View) {
        self.add(Atom::at_least(view.slot, self.lower(view.slot)));
    }

    /// Adds the upper bound of `view`.
    #[inline]
    pub fn add_max(&mut self, view: View) {
        self.add_min(-view);
    }

    /// Adds both bounds of `view`.
    #[inline]
    pub fn add_bounds(&mut self, view: View) {
        self.add_min(view);
        self.add_max(view);
    }

    /// Adds the whole domain of `view`.
    pub fn add_domain(&mut self, view: View) {
        let slot = view.slot.positive();
        let (min, max) = (self.lower(slot), -self.lower(slot.negated()));
        if min == max {
            self.add(Atom::equal(slot, min));
        } else {
            self.add_bounds(view);
            self.add_slot_holes(slot, min, max);
        }
    }

    /// Adds that `view` had none of the values `low..=high`.
    pub fn add_absence(&mut self, view: View, low: i64, high: i64) {
        if self.min(view) > high {
            self.add(view.at_least(high + 1));
        } else if self.max(view) < low {
            self.add(view.at_most(low - 1));
        } else {
            self.add_slot_holes(view.slot, view.at_least(low).value, -view.at_most(high).value);
        }
    }

    /// Adds the holes that the search has made among the values `low..=high` of `slot`.
    pub(crate) fn add_slot_holes(&mut self, slot: Slot, low: i64, high: i64) {
        for (_, event) in self.trail.hole_events(slot.variable()).filter(|&(position, _)| position < self.position) {
            let inside = event.removed().filter(|&value| (low..=high).contains(&slot.orient(value)));
            self.atoms.extend(inside.map(|value| Atom::differs(event.slot, value)));
        }
    }
}
