//! The present domains, and every way to read them.

use std::iter;

use super::bits::low_bits;
use super::holes::{Holes, Layout};
use crate::variables::{Atom, MAX_VALUE, Relation, Slot, View};

/// The values that each variable may still take. A domain is never empty.
#[derive(Default)]
pub struct Domains {
    /// The lower bound of each slot.
    pub(crate) bounds: Vec<i64>,
    /// For each slot, a bound that no backtracking will loosen.
    pub(crate) loosest: Vec<i64>,
    pub(crate) holes: Holes,
}

impl Domains {
    pub(crate) fn add_variable(&mut self, min: i64, max: i64) -> Slot {
        let slot = Slot::of_variable(self.variable_count());
        self.bounds.extend([min, -max]);
        self.loosest.extend([min, -max]);
        self.holes.add_variable();
        slot
    }

    /// How many variables there are, counting the one behind the constants.
    pub fn variable_count(&self) -> usize {
        self.bounds.len() / 2
    }

    /// The variables, in the order of their making.
    pub fn variables(&self) -> impl Iterator<Item = View> + use<> {
        (1..self.variable_count()).map(View::of_variable)
    }

    #[inline]
    pub(crate) fn lower(&self, slot: Slot) -> i64 {
        self.bounds[slot.index()]
    }

    #[inline]
    pub(crate) fn upper(&self, slot: Slot) -> i64 {
        -self.bounds[slot.negated().index()]
    }

    /// Whether the variable of the positive `slot` may take `value`.
    #[inline(always)]
    pub(crate) fn has(&self, slot: Slot, value: i64) -> bool {
        self.lower(slot) <= value && value <= self.upper(slot) && self.holes.is_present(slot.variable(), value)
    }

    /// Whether the variable of the positive `slot` never reaches `value`, even after backtracking.
    #[inline]
    pub(crate) fn is_outside_root(&self, slot: Slot, value: i64) -> bool {
        value < self.loosest[slot.index()] || value > -self.loosest[slot.negated().index()]
    }

    /// The least value of `slot` from `value` on, which is within its bounds; or something above its upper bound.
    #[inline(always)]
    pub(crate) fn skip_holes(&self, slot: Slot, value: i64) -> i64 {
        let limit = self.upper(slot);
        if slot.is_negated() {
            -self.holes.previous_present(slot.variable(), -value, -limit)
        } else {
            self.holes.next_present(slot.variable(), value, limit)
        }
    }

    /// The least value.
    #[inline]
    pub fn min(&self, view: View) -> i64 {
        view.image(self.lower(view.slot))
    }

    /// The greatest value.
    #[inline]
    pub fn max(&self, view: View) -> i64 {
        view.image(self.upper(view.slot))
    }

    /// The least and the greatest value.
    #[inline]
    pub fn bounds(&self, view: View) -> (i64, i64) {
        (self.min(view), self.max(view))
    }

    /// Whether one value is left.
    #[inline]
    pub fn is_fixed(&self, view: View) -> bool {
        self.lower(view.slot) == self.upper(view.slot)
    }

    /// The value, if only one is left.
    #[inline]
    pub fn value(&self, view: View) -> Option<i64> {
        self.is_fixed(view).then(|| self.min(view))
    }

    /// How many values are left.
    #[inline]
    pub fn size(&self, view: View) -> u64 {
        let slot = view.slot.positive();
        self.holes.count(slot.variable(), self.lower(slot), self.upper(slot))
    }

    /// Whether it is known at a glance that the view has every value between its bounds.
    #[inline]
    pub(crate) fn is_plain_interval(&self, view: View) -> bool {
        view.scale == 1 && matches!(self.holes.layout(view.variable()), Layout::Interval)
    }

    /// Whether `value` is left.
    #[inline(always)]
    pub fn contains(&self, view: View, value: i64) -> bool {
        view.slot_value(value).is_some_and(|value| self.has(view.slot.positive(), view.slot.orient(value)))
    }

    /// The least value that is at least `value`.
    #[inline]
    pub fn next_value(&self, view: View, value: i64) -> Option<i64> {
        let (min, max) = self.bounds(view);
        if value <= min {
            return Some(min);
        }
        (value <= max).then(|| view.image(self.skip_holes(view.slot, view.slot_ceiling(value))))
    }

    /// The greatest value that is at most `value`.
    #[inline]
    pub fn previous_value(&self, view: View, value: i64) -> Option<i64> {
        self.next_value(-view, value.saturating_neg()).map(|value| -value)
    }

    /// The values, in increasing order.
    pub fn values(&self, view: View) -> impl Iterator<Item = i64> {
        iter::successors(Some(self.min(view)), move |value| self.next_value(view, value + 1))
    }

    /// The last value of `slot` before the first hole above its value `start`.
    pub(crate) fn slot_run_end(&self, slot: Slot, start: i64) -> i64 {
        let upper = self.upper(slot);
        let hole = self.holes.first_hole(slot.variable(), slot.orient(start), slot.orient(upper));
        hole.map_or(upper, |hole| slot.orient(hole) - 1)
    }

    /// The last of the consecutive values that begin with the value `start`.
    pub fn run_end(&self, view: View, start: i64) -> i64 {
        if view.scale == 1 { view.image(self.slot_run_end(view.slot, start - view.offset)) } else { start }
    }

    /// The maximal ranges of consecutive values, as inclusive pairs in increasing order.
    pub fn ranges(&self, view: View) -> impl Iterator<Item = (i64, i64)> {
        let run = move |start| (start, self.run_end(view, start));
        iter::successors(Some(run(self.min(view))), move |&(_, end)| self.next_value(view, end + 1).map(run))
    }

    /// The value that has `index` smaller ones.
    pub fn nth_value(&self, view: View, mut index: u64) -> Option<i64> {
        let (slot, mut start) = (view.slot, self.lower(view.slot));
        loop {
            let end = self.slot_run_end(slot, start);
            if index <= (end - start) as u64 {
                return Some(view.image(start + index as i64));
            }
            if end == self.upper(slot) {
                return None;
            }
            index -= (end - start) as u64 + 1;
            start = self.skip_holes(slot, end + 1);
        }
    }

    /// Sixty-four values at once: bit `i` tells whether `start + i` is left. `start` is within the solver's range.
    #[inline(always)]
    pub fn window(&self, view: View, start: i64) -> u64 {
        let (low, high) = (self.min(view).max(start), self.max(view).min(start + 63));
        if low > high {
            return 0;
        }
        if view.scale != 1 {
            return self.window_by_values(view, start);
        }
        let present = if view.slot.is_negated() {
            self.holes.window(view.variable(), view.offset - high).reverse_bits() >> (63 - (high - low))
        } else {
            self.holes.window(view.variable(), low - view.offset) & low_bits(high - low + 1)
        };
        present << (low - start)
    }

    #[inline(never)]
    fn window_by_values(&self, view: View, start: i64) -> u64 {
        let values = iter::successors(self.next_value(view, start), |value| self.next_value(view, value + 1));
        values.take_while(|&value| value < start + 64).fold(0, |mask, value| mask | 1 << (value - start))
    }

    /// Whether `atom` holds for every value left.
    #[inline(always)]
    pub fn is_true(&self, atom: Atom) -> bool {
        match atom.relation {
            Relation::AtLeast => self.lower(atom.slot) >= atom.value,
            Relation::Equal => self.lower(atom.slot) == atom.value && self.upper(atom.slot) == atom.value,
            Relation::Differs => !self.has(atom.slot, atom.value),
        }
    }

    /// Whether `atom` holds for no value left.
    #[inline(always)]
    pub fn is_false(&self, atom: Atom) -> bool {
        match atom.relation {
            Relation::AtLeast => self.upper(atom.slot) < atom.value,
            Relation::Equal => !self.has(atom.slot, atom.value),
            Relation::Differs => self.lower(atom.slot) == atom.value && self.upper(atom.slot) == atom.value,
        }
    }

    /// Whether `atom` holds, if that is settled.
    #[inline]
    pub fn truth(&self, atom: Atom) -> Option<bool> {
        if self.is_true(atom) { Some(true) } else { self.is_false(atom).then_some(false) }
    }

    /// The least value of each variable, by its number.
    pub(crate) fn minima(&self) -> impl Iterator<Item = i64> {
        (0..self.variable_count()).map(|variable| self.min(View::of_variable(variable)))
    }

    /// The atom as an equation, if it allows just one of the values left.
    pub(crate) fn as_equation(&self, atom: Atom) -> Atom {
        let is_last = atom.relation == Relation::AtLeast && atom.value == self.upper(atom.slot);
        if is_last { Atom::equal(atom.slot, atom.value) } else { atom }
    }

    /// The view `scale * view + offset`, unless it could leave the solver's range or its scale needs over 32 bits.
    pub fn affine(&self, view: View, scale: i64, offset: i64) -> Option<View> {
        let in_range = |value: i128| (value.abs() <= i128::from(MAX_VALUE)).then_some(value as i64);
        let offset = in_range(i128::from(view.offset) * i128::from(scale) + i128::from(offset))?;
        if scale == 0 || view.variable() == 0 {
            return Some(View::constant(offset));
        }
        let slot = if scale < 0 { view.slot.negated() } else { view.slot };
        let scale = u32::try_from(scale.unsigned_abs().checked_mul(u64::from(view.scale))?).ok()?;
        for end in [self.loosest[slot.index()], -self.loosest[slot.negated().index()]] {
            in_range(i128::from(end) * i128::from(scale) + i128::from(offset))?;
        }
        Some(View { slot, scale, offset })
    }
}
