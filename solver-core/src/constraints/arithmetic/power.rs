//! Exponentiation.

use super::interval::{Excess, Wide, hull, narrow, nonnegative};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::{MAX_VALUE, View};

/// `base` to the power `exponent` is `result`. A negative exponent means `1 / base.pow(-exponent)`, rounded towards
/// zero, and needs a base other than zero. Zero to the power zero is 1.
pub fn power(solver: &mut Solver, base: View, exponent: View, result: View) {
    power_with(solver, base, exponent, result, Excess::Excluded);
}

/// As [`power`], with a choice of what happens beyond the solver's range.
pub fn power_with(solver: &mut Solver, base: View, exponent: View, result: View, excess: Excess) {
    solver.add_clause([exponent.at_least(0), base.differs_from(0)]);
    solver.post(Power { base, exponent, result: Wide::new(solver, result, excess) });
}

/// The power, or a value of its sign beyond the solver's range. It is 0 where it is undefined.
fn raise(base: i64, exponent: i64) -> i128 {
    let sign = if base < 0 && exponent % 2 != 0 { -1 } else { 1 };
    let magnitude = match (base.abs(), exponent) {
        (1, _) | (_, 0) => 1,
        (0, _) | (_, ..0) => 0,
        (base, _) => base.checked_pow(exponent.min(64) as u32).unwrap_or(i64::MAX),
    };
    sign * i128::from(magnitude)
}

/// The greatest number of `0..=limit` that passes a test which 0 passes, and which fails from some point on.
fn last_passing(limit: i64, passes: impl Fn(i64) -> bool) -> i64 {
    let (mut low, mut high) = (0, limit);
    while low < high {
        let middle = high - (high - low) / 2;
        (low, high) = if passes(middle) { (middle, high) } else { (low, middle - 1) };
    }
    low
}

/// The root rounded down, for a positive exponent, which is odd if `value` is negative.
fn root(value: i128, exponent: i64) -> i128 {
    match (value, exponent) {
        (..0, _) => -root(-value - 1, exponent) - 1,
        (_, 2) => value.isqrt(),
        _ => last_passing(value.min(MAX_VALUE.into()) as i64, |base| raise(base, exponent) <= value).into(),
    }
}

struct Power {
    base: View,
    exponent: View,
    result: Wide,
}

impl Propagator for Power {
    fn subscribe(&self, on: &mut Subscriptions) {
        [self.base, self.exponent, self.result.view].into_iter().for_each(|view| on.bounds(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let Power { base, exponent, result } = *self;
        let ((least, most), (low, high)) = (store.bounds(base), store.bounds(exponent));
        // The extremes lie at the ends or around zero, with an exponent of either parity.
        let bases = [least, most, -1, 0, 1].into_iter().filter(|value| (least..=most).contains(value));
        let exponents = [low, low + 1, high - 1, high, 0].into_iter().filter(|value| (low..=high).contains(value));
        let values = hull(bases.flat_map(|base| exponents.clone().map(move |exponent| raise(base, exponent))));
        result.narrow(store, values, [base, exponent])?;

        let ((smallest, largest), result) = (result.interval(store), result.view);
        if low == high && low > 0 {
            let roots = |smallest: i128| (-root(-smallest, low), root(largest, low));
            if low % 2 == 1 {
                narrow(store, base, roots(smallest), [exponent, result])?;
            } else if let Some(size) = nonnegative(store, base) {
                let first = if smallest > 0 { root(smallest - 1, low) + 1 } else { 0 };
                narrow(store, size, (first, root(largest, low)), [base, exponent, result])?;
            } else {
                narrow(store, base, (-root(largest, low), root(largest, low)), [exponent, result])?;
            }
        } else if least >= 2 && low >= 0 {
            let first = last_passing(64, |exponent| exponent == 0 || raise(most, exponent - 1) < smallest);
            let last =
                if raise(least, 64) <= largest { high } else { last_passing(64, |it| raise(least, it) <= largest) };
            narrow(store, exponent, (first.into(), last.into()), [base, exponent, result])?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
