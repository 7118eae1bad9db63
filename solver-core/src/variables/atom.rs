//! The literals of the kernel.

use std::fmt;
use std::ops::Not;

use super::slot::Slot;

/// A statement about one variable: `x >= v`, `x <= v`, `x = v` or `x != v`. `!atom` is its negation.
///
/// Atoms come from [`View`](crate::View)s. They are plain values and need no Boolean variable behind them.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub(crate) slot: Slot,
    pub(crate) relation: Relation,
    pub(crate) value: i64,
}

/// `Equal` and `Differs` are only ever stated of a positive slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Relation {
    AtLeast,
    Equal,
    Differs,
}

impl Atom {
    /// The atom that always holds.
    pub const TRUE: Atom = Atom::at_least(Slot::ZERO, 0);
    /// The atom that never holds.
    pub const FALSE: Atom = Atom::at_least(Slot(1), 1);

    /// [`Atom::TRUE`] or [`Atom::FALSE`].
    pub fn constant(truth: bool) -> Atom {
        if truth { Atom::TRUE } else { Atom::FALSE }
    }

    #[inline]
    pub(crate) const fn at_least(slot: Slot, value: i64) -> Atom {
        Atom { slot, relation: Relation::AtLeast, value }
    }

    #[inline]
    pub(crate) fn equal(slot: Slot, value: i64) -> Atom {
        Atom { slot: slot.positive(), relation: Relation::Equal, value: slot.orient(value) }
    }

    #[inline]
    pub(crate) fn differs(slot: Slot, value: i64) -> Atom {
        Atom { slot: slot.positive(), relation: Relation::Differs, value: slot.orient(value) }
    }

    /// The number of the variable that the atom speaks of, as in [`View::variable`](crate::View::variable).
    #[inline]
    pub fn variable(self) -> usize {
        self.slot.variable()
    }

    /// The atom or its negation, whichever `value` satisfies.
    #[inline]
    pub(crate) fn side_of(self, value: i64) -> Atom {
        if self.holds_for(value) { self } else { !self }
    }

    /// Whether the atom holds when its variable takes `value`.
    #[inline]
    pub fn holds_for(self, value: i64) -> bool {
        match self.relation {
            Relation::AtLeast => self.slot.orient(value) >= self.value,
            Relation::Equal => value == self.value,
            Relation::Differs => value != self.value,
        }
    }
}

impl Not for Atom {
    type Output = Atom;

    #[inline]
    fn not(self) -> Atom {
        match self.relation {
            Relation::AtLeast => Atom::at_least(self.slot.negated(), 1 - self.value),
            Relation::Equal => Atom { relation: Relation::Differs, ..self },
            Relation::Differs => Atom { relation: Relation::Equal, ..self },
        }
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = match self.relation {
            Relation::AtLeast if self.slot.is_negated() => "<=",
            Relation::AtLeast => ">=",
            Relation::Equal => "=",
            Relation::Differs => "!=",
        };
        write!(formatter, "x{} {relation} {}", self.variable(), self.slot.orient(self.value))
    }
}
