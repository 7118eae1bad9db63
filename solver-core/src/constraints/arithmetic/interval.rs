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

/// Narrows the result of a function, and notes if the solver's range is all that keeps bounded operands from a larger one.
pub(super) fn narrow_result(
    store: &mut Store,
    result: View,
    values: Interval,
    operands: [View; 2],
) -> Result<(), Conflict> {
    let is_cut = |view: View, value: i128| store.max(view) == MAX_VALUE && value > i128::from(MAX_VALUE);
    let is_bounded = |&view: &View| store.max(view).max(-store.min(view)) < MAX_VALUE >> 16;
    if (is_cut(result, values.1) || is_cut(-result, values.0.saturating_neg())) && operands.iter().all(is_bounded) {
        store.range_was_exceeded = true;
    }
    narrow(store, result, values, operands)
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
