//! Every way to narrow a domain.
//!
//! Each public method returns at once if there is nothing to do, notes its reason if reasons are recorded, and leaves
//! the change to a method that is not generic.

use super::bits::{low_bits, ones};
use super::event::{Change, Event};
use super::explanation::Explanation;
use super::holes::{Layout, locate};
use super::reason::Reason;
use super::reason::sealed::Form;
use super::store::{Conflict, Store};
use super::trail::Cause;
use crate::variables::{Atom, MAX_VALUE, Relation, Slot, View};

/// An explanation names holes one by one, so no wider gap is made while reasons are recorded.
const WIDEST_EXPLAINED_GAP: i64 = 1 << 12;

impl Store {
    /// Makes `atom` true.
    #[inline]
    pub fn infer(&mut self, atom: Atom, reason: impl Reason) -> Result<(), Conflict> {
        if self.is_true(atom) {
            return Ok(());
        }
        self.note(reason);
        self.enforce(atom)
    }

    /// Removes the values below `value`.
    #[inline(always)]
    pub fn set_min(&mut self, view: View, value: i64, reason: impl Reason) -> Result<(), Conflict> {
        if value <= self.min(view) {
            return Ok(());
        }
        self.note(reason);
        self.raise(view.slot, view.slot_ceiling(value.min(MAX_VALUE + 1)))
    }

    /// Removes the values above `value`.
    #[inline(always)]
    pub fn set_max(&mut self, view: View, value: i64, reason: impl Reason) -> Result<(), Conflict> {
        self.set_min(-view, value.saturating_neg(), reason)
    }

    /// Removes every value but `value`.
    #[inline]
    pub fn fix(&mut self, view: View, value: i64, reason: impl Reason) -> Result<(), Conflict> {
        self.infer(view.equals(value), reason)
    }

    /// Removes `value`.
    #[inline(always)]
    pub fn remove(&mut self, view: View, value: i64, reason: impl Reason) -> Result<(), Conflict> {
        if !self.contains(view, value) {
            return Ok(());
        }
        self.note(reason);
        self.exclude(view.slot.positive(), view.equals(value).value)
    }

    /// Removes the values `low..=high`, for a reason that is not [`Deferred`](crate::Deferred).
    ///
    /// While the solver learns, thousands of values are removed only once they touch a bound, so a propagator that
    /// removes so many must try again when the bounds move.
    pub fn remove_range(&mut self, view: View, low: i64, high: i64, reason: impl Reason) -> Result<(), Conflict> {
        if self.next_value(view, low).is_none_or(|first| first > high) {
            return Ok(());
        }
        self.note(reason);
        let (low, high) = (view.at_least(low).value, -view.at_most(high).value);
        let (low, high) = if view.slot.is_negated() { (-high, -low) } else { (low, high) };
        self.exclude_range(view.slot.positive(), low, high)
    }

    /// Removes `start + i` for each bit `i` of `mask`.
    #[inline]
    pub fn remove_window(&mut self, view: View, start: i64, mask: u64, reason: impl Reason) -> Result<(), Conflict> {
        let mask = mask & self.window(view, start);
        if mask == 0 {
            return Ok(());
        }
        self.note(reason);
        self.exclude_window(view, start, mask)
    }

    /// Like [`remove_window`](Store::remove_window), with a reason for each value.
    #[inline]
    pub fn remove_each<R: Reason>(
        &mut self,
        view: View,
        start: i64,
        mask: u64,
        mut reason: impl FnMut(i64) -> R,
    ) -> Result<(), Conflict> {
        if !self.is_recording {
            return self.remove_window(view, start, mask, Atom::TRUE);
        }
        ones(mask).map(|bit| start + bit as i64).try_for_each(|value| self.remove(view, value, reason(value)))
    }

    /// Reports that the constraint cannot hold.
    #[inline]
    pub fn fail<T>(&mut self, reason: impl Reason) -> Result<T, Conflict> {
        self.note(reason);
        Err(self.refute(Atom::FALSE))
    }

    #[inline]
    pub(crate) fn note(&mut self, reason: impl Reason) {
        if self.is_recording {
            self.record(reason);
        }
    }

    #[inline(never)]
    fn record(&mut self, reason: impl Reason) {
        let mut atoms = std::mem::take(&mut self.trail.reason_atoms);
        let start = atoms.len() as u32;
        let (propagator, gate) = self.running;
        let position = self.trail.events.len();
        let mut explanation = Explanation { domains: &self.domains, trail: &self.trail, position, atoms: &mut atoms };
        self.cause = match reason.state(&mut explanation) {
            Form::Listed => {
                explanation.add(gate);
                Cause::Atoms { start, end: atoms.len() as u32 }
            }
            Form::Deferred(data) => Cause::Deferred { propagator, data },
            Form::WholeScope => Cause::Scope { propagator },
        };
        self.trail.reason_atoms = atoms;
    }

    #[inline]
    fn refute(&mut self, atom: Atom) -> Conflict {
        self.refuted = atom;
        Conflict
    }

    /// Makes true an atom that is not true yet, for the cause already noted.
    #[inline]
    pub(crate) fn enforce(&mut self, atom: Atom) -> Result<(), Conflict> {
        match atom.relation {
            Relation::AtLeast => self.raise(atom.slot, atom.value),
            Relation::Equal => self.assign(atom.slot, atom.value),
            Relation::Differs => self.exclude(atom.slot, atom.value),
        }
    }

    #[inline]
    fn log(&mut self, event: Event) {
        if self.is_recording { self.push_recorded(event, self.cause) } else { self.trail.events.push(event) }
    }

    #[inline]
    fn move_bound(&mut self, slot: Slot, to: i64, upper: i64) -> Event {
        let from = std::mem::replace(&mut self.domains.bounds[slot.index()], to);
        Event { slot, change: if to == upper { Change::LastBound } else { Change::Bound }, from, to }
    }

    /// Raises the lower bound of `slot` to `value`, which is above it.
    pub(crate) fn raise(&mut self, slot: Slot, value: i64) -> Result<(), Conflict> {
        let upper = self.upper(slot);
        if value > upper {
            self.range_was_exceeded |= upper == MAX_VALUE;
            return Err(self.refute(Atom::at_least(slot, upper + 1)));
        }
        let present = self.skip_holes(slot, value);
        // The upper bound is itself a hole only when a removal has just emptied the domain.
        if present > upper {
            return Err(self.refute(Atom::at_least(slot, upper + 1)));
        }
        if self.is_recording {
            self.raise_recorded(slot, value, present, upper);
        } else {
            let event = self.move_bound(slot, present, upper);
            self.trail.events.push(event);
        }
        Ok(())
    }

    #[inline(never)]
    fn raise_recorded(&mut self, slot: Slot, value: i64, present: i64, upper: i64) {
        let mut cause = self.cause;
        if value < present && cause != Cause::SkippedHoles {
            let event = self.move_bound(slot, value, upper);
            self.trail.push_recorded(event, cause);
            cause = Cause::SkippedHoles;
        }
        let event = self.move_bound(slot, present, upper);
        self.trail.push_recorded(event, cause);
        let is_boolean = self.loosest[slot.index()] + self.loosest[slot.negated().index()] == -1;
        if present == upper && cause != Cause::Equality && !is_boolean {
            let value = slot.orient(present);
            let equality = Event { slot: slot.positive(), change: Change::Equality, from: value, to: value };
            self.trail.push_recorded(equality, Cause::BoundsMet);
        }
    }

    fn assign(&mut self, slot: Slot, value: i64) -> Result<(), Conflict> {
        if !self.has(slot, value) {
            return Err(self.refute(Atom::equal(slot, value)));
        }
        if self.is_recording {
            self.log(Event { slot, change: Change::Equality, from: value, to: value });
            self.cause = Cause::Equality;
        }
        for (slot, value) in [(slot, value), (slot.negated(), -value)] {
            if self.lower(slot) < value {
                let event = self.move_bound(slot, value, self.upper(slot));
                self.log(event);
            }
        }
        Ok(())
    }

    /// Removes a value that the variable has.
    pub(crate) fn exclude(&mut self, slot: Slot, value: i64) -> Result<(), Conflict> {
        let (lower, upper) = (self.lower(slot), self.upper(slot));
        if lower == upper {
            return Err(self.refute(Atom::differs(slot, value)));
        }
        if lower < value && value < upper {
            self.punch(slot, value, value);
            Ok(())
        } else if self.is_recording {
            self.punch(slot, value, value);
            self.move_bounds_off_holes(slot)
        } else if value == lower {
            self.raise(slot, value + 1)
        } else {
            self.raise(slot.negated(), 1 - value)
        }
    }

    fn exclude_range(&mut self, slot: Slot, low: i64, high: i64) -> Result<(), Conflict> {
        for (slot, low, high) in [(slot, low, high), (slot.negated(), -high, -low)] {
            if low <= self.lower(slot) {
                if let (true, Cause::Atoms { start, end }) = (self.is_recording, self.cause) {
                    self.trail.reason_atoms.push(Atom::at_least(slot, low));
                    self.cause = Cause::Atoms { start, end: end + 1 };
                }
                return self.raise(slot, high + 1);
            }
        }
        if !self.is_recording || high - low < WIDEST_EXPLAINED_GAP {
            let mut start = self.skip_holes(slot, low);
            while start <= high {
                let end = self.slot_run_end(slot, start).min(high);
                self.punch(slot, start, end);
                start = self.skip_holes(slot, end + 1);
            }
        }
        Ok(())
    }

    /// Removes values that the view has.
    fn exclude_window(&mut self, view: View, start: i64, mask: u64) -> Result<(), Conflict> {
        let slot = view.slot.positive();
        if self.is_fixed(view) {
            return self.exclude(slot, self.lower(slot));
        }
        match self.layout_for_holes(slot) {
            Layout::Bits { first, base } if view.scale == 1 && view.slot == slot && !self.is_recording => {
                let skipped = mask.trailing_zeros();
                let value = start + i64::from(skipped) - view.offset;
                let (word, bit) = locate(first, base, value);
                let spread = u128::from(mask >> skipped) << bit;
                self.clear_bits(slot, word, value - i64::from(bit), spread as u64);
                if spread >> 64 != 0 {
                    self.clear_bits(slot, word + 1, value - i64::from(bit) + 64, (spread >> 64) as u64);
                }
            }
            _ => {
                for bit in ones(mask) {
                    let value = view.equals(start + bit as i64).value;
                    self.punch(slot, value, value);
                }
            }
        }
        self.move_bounds_off_holes(slot)
    }

    fn move_bounds_off_holes(&mut self, slot: Slot) -> Result<(), Conflict> {
        for slot in [slot, slot.negated()] {
            let lower = self.lower(slot);
            if !self.holes.is_present(slot.variable(), slot.orient(lower)) {
                self.cause = Cause::SkippedHoles;
                self.raise(slot, lower + 1)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn layout_for_holes(&mut self, slot: Slot) -> Layout {
        match self.holes.layout(slot.variable()) {
            Layout::Interval => {
                let is_final = self.is_final() && self.trail.events.is_empty();
                let bounds = if is_final { &self.bounds } else { &self.loosest };
                let (min, max) = (bounds[slot.index()], -bounds[slot.negated().index()]);
                self.domains.holes.allocate(slot.variable(), min, max)
            }
            layout => layout,
        }
    }

    /// Makes holes of `low..=high`, which are all present, and leaves the bounds alone. A recorded event makes one hole.
    #[inline]
    fn punch(&mut self, slot: Slot, mut low: i64, high: i64) {
        match self.layout_for_holes(slot) {
            Layout::Bits { first, base } => {
                while low <= high {
                    let (word, bit) = locate(first, base, low);
                    let count = if self.is_recording { 1 } else { (high - low + 1).min(i64::from(64 - bit)) };
                    self.clear_bits(slot, word, low - i64::from(bit), low_bits(count) << bit);
                    low += count;
                }
            }
            Layout::Gaps { list } => {
                while low <= high {
                    let to = if self.is_recording { low } else { high };
                    self.domains.holes.open_gap(list, low, to);
                    self.log(Event { slot, change: Change::Gap, from: low, to });
                    low = to + 1;
                }
            }
            Layout::Interval => unreachable!("the variable was just given storage for holes"),
        }
    }

    #[inline]
    fn clear_bits(&mut self, slot: Slot, word: usize, first_value: i64, mask: u64) {
        self.domains.holes.words[word] &= !mask;
        self.log(Event { slot, change: Change::Bits, from: first_value, to: mask as i64 });
    }
}
