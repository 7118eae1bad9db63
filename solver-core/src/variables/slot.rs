//! A variable or its negation.

/// The greatest value of any variable or view, 2^62 - 1. The least is its negation.
///
/// The sum or difference of any two values therefore fits an `i64`.
pub const MAX_VALUE: i64 = (1 << 62) - 1;

/// A variable or its negation. An upper bound is the lower bound of the negation, so the kernel has one kind of bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slot(pub(crate) u32);

impl Slot {
    /// The variable that is always 0. Constants are views of it.
    pub(crate) const ZERO: Slot = Slot(0);

    #[inline]
    pub(crate) fn of_variable(variable: usize) -> Slot {
        Slot(2 * variable as u32)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn variable(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub(crate) fn negated(self) -> Slot {
        Slot(self.0 ^ 1)
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(crate) fn positive(self) -> Slot {
        Slot(self.0 & !1)
    }

    /// Turns a value of this slot into a value of its variable, or back.
    #[inline]
    pub(crate) fn orient(self, value: i64) -> i64 {
        if self.is_negated() { -value } else { value }
    }
}
