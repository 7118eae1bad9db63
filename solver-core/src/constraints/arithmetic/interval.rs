//! Intervals of wide integers, and narrowing a view to one.

use crate::state::{Conflict, Domains, Store, because};
use crate::variables::{MAX_VALUE, View};

pub(super) type Interval = (i128, i128);

pub(super) fn interval(domains: &Domains, view: View) -> Interval {
    (domains.min(view).into(), domains.max(view).into())
}

/// The least interval that holds `values`. It is empty if they are.
pub(super) fn hull(values: impl IntoIterator<Item = i128>) -> Interval {
    values.into_iter().fold((i128::MAX, i128::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The ends of the negative part and of the positive part, where those exist.
pub(super) fn nonzero_ends((low, high): Interval) -> impl Iterator<Item = i128> + Clone {
    let negative = (low < 0).then_some([low, high.min(-1)]);
    let positive = (high > 0).then_some([low.max(1), high]);
    negative.into_iter().chain(positive).flatten()
}

/// Narrows `view` to an interval that follows from the bounds of `sources`.
pub(super) fn narrow<const N: usize>(
    store: &mut Store,
    view: View,
    (low, high): Interval,
    sources: [View; N],
) -> Result<(), Conflict> {
    let clamp = |value: i128| value.clamp(i128::from(-MAX_VALUE - 1), i128::from(MAX_VALUE + 1)) as i64;
    // Both bounds rest on the sources as they are now, and the view may be one of them.
    let atoms = sources.map(|source| [source.at_least(store.min(source)), source.at_most(store.max(source))]);
    let reason = || because(|why| atoms.as_flattened().iter().for_each(|&atom| why.add(atom)));
    store.set_min(view, clamp(low), reason())?;
    store.set_max(view, clamp(high), reason())
}

/// What a product or a power does about values beyond the solver's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Excess {
    /// They are no solutions. A node that fails for that alone sets [`range_was_exceeded`](crate::Solver::range_was_exceeded).
    Excluded,
    /// The result is the end of the range.
    Saturated,
}

/// A bound beyond this, of a result that began without one, may follow from the range alone.
const LARGEST_TRUSTED: i64 = MAX_VALUE >> 12;
/// It stands for infinity, and leaves room for arithmetic.
const BEYOND: i128 = 1 << 125;

/// The result of a function that can overflow. An end of the range never narrows its operands.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    pub view: View,
    excess: Excess,
    /// For the negation and for the view, the upper bound from which on it counts as none.
    open_from: [i64; 2],
}

impl Wide {
    pub(super) fn new(domains: &Domains, view: View, excess: Excess) -> Wide {
        let open_from = [-view, view].map(|side| match (domains.max(side), excess) {
            (..MAX_VALUE, _) | (_, Excess::Saturated) => MAX_VALUE,
            (_, Excess::Excluded) => LARGEST_TRUSTED,
        });
        Wide { view, excess, open_from }
    }

    /// The values that its bounds stand for. Once the range has cut off a value, it may as well cut off the rest at once.
    pub(super) fn interval(self, store: &Store) -> Interval {
        let is_cut = store.range_was_exceeded && self.excess == Excess::Excluded;
        let end = |side: View, open_from| match store.max(side) {
            max if max >= open_from && !is_cut => BEYOND,
            max => max.into(),
        };
        (-end(-self.view, self.open_from[0]), end(self.view, self.open_from[1]))
    }

    pub(super) fn narrow(self, store: &mut Store, (low, high): Interval, operands: [View; 2]) -> Result<(), Conflict> {
        let limit = i128::from(MAX_VALUE);
        if self.excess == Excess::Saturated {
            return narrow(store, self.view, (low.min(limit), high.max(-limit)), operands);
        }
        let ((least, most), (min, max)) = (self.interval(store), interval(store, self.view));
        store.range_was_exceeded |= low > max && most == BEYOND || high < min && least == -BEYOND;
        narrow(store, self.view, (low, high), operands)
    }
}

/// `view` or its negation, whichever is never negative.
pub(super) fn nonnegative(domains: &Domains, view: View) -> Option<View> {
    [view, -view].into_iter().find(|&view| domains.min(view) >= 0)
}

/// The divisor, if it is fixed and positive and the dividend is never negative. Division is then linear.
pub(super) fn plain_divisor(domains: &Domains, dividend: View, divisor: View) -> Option<i64> {
    domains.value(divisor).filter(|&by| (1..1 << 30).contains(&by) && domains.min(dividend) >= 0)
}

pub(super) const FITS: &str = "three views with weights of 30 bits fit the arithmetic of a sum";
