//! An explanation under construction.

use super::bits::{low_bits, ones};
use super::domains::Domains;
use super::trail::Trail;
use crate::variables::{Atom, Relation, Slot, View};

/// The holes of a wider range are found among the events, and not among the values.
const WIDEST_SCAN: i64 = 1 << 10;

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
        (self.lower(slot)..=-self.lower(slot.negated())).contains(&value) && !self.was_hole(slot.variable(), value)
    }

    #[inline]
    fn was_hole(&self, variable: usize, value: i64) -> bool {
        !self.domains.holes.is_present(variable, value)
            && self.trail.hole_event(variable, value).is_none_or(|position| position < self.position)
    }

    /// Whether `view` lacks `value` everywhere in the search, so that this needs no mention.
    #[inline]
    pub(crate) fn never_had(&self, view: View, value: i64) -> bool {
        let Atom { slot, relation: Relation::Equal, value } = view.equals(value) else { return true };
        self.domains.is_outside_root(slot, value)
            || !self.domains.holes.is_present(slot.variable(), value)
                && self.trail.hole_event(slot.variable(), value).is_none()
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
            self.add_holes(view, low, high);
        }
    }

    /// Adds that `view` had none of `values`. A bound stands for those that lay beyond it.
    pub(crate) fn add_missing(&mut self, view: View, values: impl IntoIterator<Item = i64>) {
        let (min, max) = (self.min(view), self.max(view));
        // On each side, the nearest value and how many there are.
        let (mut below, mut above) = ((i64::MIN, 0), (i64::MAX, 0));
        for value in values {
            match value {
                _ if self.never_had(view, value) => {}
                _ if value < min => below = (below.0.max(value), below.1 + 1),
                _ if value > max => above = (above.0.min(value), above.1 + 1),
                _ => self.add(view.differs_from(value)),
            }
        }
        for (view, (nearest, count)) in [(view, below), (-view, (-above.0, above.1))] {
            match count {
                0 => {}
                1 => self.add(view.differs_from(nearest)),
                _ => self.add(view.at_least(nearest + 1)),
            }
        }
    }

    /// Adds the holes that the search has made among the values `low..=high`.
    pub(crate) fn add_holes(&mut self, view: View, low: i64, high: i64) {
        self.add_slot_holes(view.slot, view.at_least(low).value, -view.at_most(high).value);
    }

    pub(crate) fn add_slot_holes(&mut self, slot: Slot, low: i64, high: i64) {
        let (low, high) = if slot.is_negated() { (-high, -low) } else { (low, high) };
        let (slot, trail, now) = (slot.positive(), self.trail, self.position);
        let low = low.max(self.domains.loosest[slot.index()]);
        let high = high.min(-self.domains.loosest[slot.negated().index()]);
        if high.saturating_sub(low) >= WIDEST_SCAN {
            for (_, event) in trail.hole_events(slot.variable()).filter(|&(position, _)| position < now) {
                let inside = event.removed().filter(|value| (low..=high).contains(value));
                self.atoms.extend(inside.map(|value| Atom::differs(slot, value)));
            }
            return;
        }
        for start in (low..=high).step_by(64) {
            let holes = !self.domains.holes.window(slot.variable(), start) & low_bits((high - start + 1).min(64));
            let is_earlier = |&value: &i64| trail.hole_event(slot.variable(), value).is_some_and(|at| at < now);
            let earlier = ones(holes).map(|bit| start + bit as i64).filter(is_earlier);
            self.atoms.extend(earlier.map(|value| Atom::differs(slot, value)));
        }
    }
}
