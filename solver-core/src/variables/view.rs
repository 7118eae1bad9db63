//! Affine views, the only handle on an integer.

use std::ops::Neg;

use super::atom::{Atom, Relation};
use super::slot::{MAX_VALUE, Slot};

/// An integer of the form `scale * variable + offset`: a variable, a constant or an affine image of a variable.
///
/// A Boolean is a view with values in 0..=1. `-view` is the negation, and
/// [`Domains::affine`](crate::Domains::affine) makes the other images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct View {
    pub(crate) slot: Slot,
    /// Positive: the sign is in the slot.
    pub(crate) scale: u32,
    pub(crate) offset: i64,
}

impl View {
    /// The view that is always `value`.
    ///
    /// # Panics
    /// If `value` lies beyond [`MAX_VALUE`].
    pub fn constant(value: i64) -> View {
        assert!((-MAX_VALUE..=MAX_VALUE).contains(&value), "{value} is outside the solver's range");
        View { slot: Slot::ZERO, scale: 1, offset: value }
    }

    #[inline]
    pub(crate) fn of_slot(slot: Slot) -> View {
        View { slot, scale: 1, offset: 0 }
    }

    #[inline]
    pub(crate) fn of_variable(variable: usize) -> View {
        View::of_slot(Slot::of_variable(variable))
    }

    /// The variable that `atom` speaks of.
    #[inline]
    pub fn of_atom(atom: Atom) -> View {
        View::of_slot(atom.slot.positive())
    }

    /// The number of the underlying variable, below [`Domains::variable_count`](crate::Domains::variable_count).
    /// Constants share number 0.
    #[inline]
    pub fn variable(self) -> usize {
        self.slot.variable()
    }

    /// The atom `self >= value`.
    #[inline]
    pub fn at_least(self, value: i64) -> Atom {
        Atom::at_least(self.slot, self.slot_ceiling(value.clamp(-MAX_VALUE, MAX_VALUE + 1)))
    }

    /// The atom `self <= value`.
    #[inline]
    pub fn at_most(self, value: i64) -> Atom {
        (-self).at_least(value.saturating_neg())
    }

    /// The atom `self = value`.
    #[inline]
    pub fn equals(self, value: i64) -> Atom {
        self.slot_value(value).map_or(Atom::FALSE, |value| Atom::equal(self.slot, value))
    }

    /// The atom `self != value`.
    #[inline]
    pub fn differs_from(self, value: i64) -> Atom {
        !self.equals(value)
    }

    /// The view's value when its slot takes `value`.
    #[inline]
    pub(crate) fn image(self, value: i64) -> i64 {
        value * i64::from(self.scale) + self.offset
    }

    /// The least value of the slot whose image is at least `value`, which is at most one beyond the solver's range.
    #[inline]
    pub(crate) fn slot_ceiling(self, value: i64) -> i64 {
        let shifted = value - self.offset;
        if self.scale == 1 { shifted } else { -(-shifted).div_euclid(i64::from(self.scale)) }
    }

    /// The value of the slot whose image is `value`.
    #[inline]
    pub(crate) fn slot_value(self, value: i64) -> Option<i64> {
        if !(-MAX_VALUE..=MAX_VALUE).contains(&value) {
            return None;
        }
        let (shifted, scale) = (value - self.offset, i64::from(self.scale));
        if scale == 1 { Some(shifted) } else { (shifted % scale == 0).then(|| shifted / scale) }
    }

    /// The value of this view that an atom on its variable names: the bound of `>=` or `<=`, or the value of `=` or
    /// `!=`. An explanation uses it to read what it is asked to explain.
    #[inline]
    pub fn value_in(self, atom: Atom) -> i64 {
        let same_sign =
            if atom.relation == Relation::AtLeast { atom.slot == self.slot } else { !self.slot.is_negated() };
        self.image(if same_sign { atom.value } else { -atom.value })
    }
}

impl Neg for View {
    type Output = View;

    #[inline]
    fn neg(self) -> View {
        View { slot: self.slot.negated(), scale: self.scale, offset: -self.offset }
    }
}
