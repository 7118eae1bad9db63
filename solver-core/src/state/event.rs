//! One entry of the trail.

use super::bits::ones;
use crate::variables::Slot;

/// One change to the domain of one variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    /// Negated only for a change of the upper bound.
    pub(crate) slot: Slot,
    pub(crate) change: Change,
    pub(crate) from: i64,
    pub(crate) to: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// The lower bound rose from `from` to `to`.
    Bound,
    /// The same, and one value is left.
    LastBound,
    /// The value `from + i` went for each bit `i` of `to`.
    Bits,
    /// The values `from..=to` went.
    Gap,
    /// The variable equals `from`. This changes nothing: it gives the equality a place in the implication graph.
    Equality,
}

impl Event {
    /// Whether this event made `value` a hole.
    #[inline]
    pub(crate) fn removes(&self, value: i64) -> bool {
        match self.change {
            Change::Bits => (self.from..self.from + 64).contains(&value) && self.to >> (value - self.from) & 1 == 1,
            Change::Gap => (self.from..=self.to).contains(&value),
            _ => false,
        }
    }

    /// The values that this event made holes.
    pub(crate) fn removed(self) -> impl Iterator<Item = i64> {
        let (bits, last) = match self.change {
            Change::Bits => (self.to as u64, self.from - 1),
            Change::Gap => (0, self.to),
            _ => (0, self.from - 1),
        };
        ones(bits).map(move |bit| self.from + bit as i64).chain(self.from..last + 1)
    }
}
