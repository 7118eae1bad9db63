//! Division that rounds towards zero.

use super::interval::{FITS, hull, interval, narrow, nonnegative, nonzero_ends, plain_divisor};
use crate::constraints::linear::{Comparison, linear};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::{Atom, View};

/// `dividend / divisor = quotient`, rounded towards zero. The divisor is not zero.
pub fn divide(solver: &mut Solver, dividend: View, divisor: View, quotient: View) {
    if let Some(by) = plain_divisor(solver, dividend, divisor) {
        let remainder = [(1, dividend), (-by, quotient)];
        solver.require(quotient.at_least(0));
        solver.require(quotient.at_most(solver.max(dividend) / by));
        linear(solver, &remainder, Comparison::GreaterEqual, 0).expect(FITS);
        return linear(solver, &remainder, Comparison::Less, by).expect(FITS);
    }
    solver.require(divisor.differs_from(0));
    solver.post(Divide { dividend, divisor, quotient });
}

/// Division by a known positive number is monotonic, and treats the upper bounds as it does the negated lower ones.
fn by_positive(store: &mut Store, dividend: View, by: i64, quotient: View, known: Atom) -> Result<Status, Conflict> {
    for (dividend, quotient) in [(dividend, quotient), (-dividend, -quotient)] {
        let least = store.min(dividend);
        let reached = least / by;
        store.set_min(quotient, reached, [known, dividend.at_least(least)])?;
        let needed = store.min(quotient);
        if needed > reached {
            let first = if needed > 0 { needed.saturating_mul(by) } else { needed * by - (by - 1) };
            store.set_min(dividend, first, [known, quotient.at_least(needed)])?;
        }
    }
    let is_settled = store.value(dividend).is_some_and(|value| store.value(quotient) == Some(value / by));
    Ok(if is_settled { Status::Entailed } else { Status::Active })
}

struct Divide {
    dividend: View,
    divisor: View,
    quotient: View,
}

impl Propagator for Divide {
    fn subscribe(&self, on: &mut Subscriptions) {
        [self.dividend, self.divisor, self.quotient].into_iter().for_each(|view| on.bounds(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let Divide { dividend, divisor, quotient } = *self;
        let (least, most) = store.bounds(dividend);
        if let Some(by @ 1..) = store.value(divisor) {
            return by_positive(store, dividend, by, quotient, divisor.equals(by));
        }
        let divisors = nonzero_ends(interval(store, divisor));
        let quotients = divisors.clone().flat_map(|by| [least, most].map(|it| i128::from(it / by as i64)));
        narrow(store, quotient, hull(quotients), [dividend, divisor])?;

        let (low, high) = interval(store, quotient);
        let dividends = divisors.flat_map(|by| {
            [low, high].map(|quotient| {
                let (exact, remainder) = (quotient * by, by.abs() - 1);
                [if exact <= 0 { exact - remainder } else { exact }, if exact >= 0 { exact + remainder } else { exact }]
            })
        });
        narrow(store, dividend, hull(dividends.flatten()), [divisor, quotient])?;

        if let (Some(top), Some(bottom)) = (nonnegative(store, dividend), nonnegative(store, divisor))
            && !store.is_fixed(divisor)
        {
            let ratio = if (top == dividend) == (bottom == divisor) { quotient } else { -quotient };
            let ((least, most), (low, high)) = (store.bounds(top), store.bounds(ratio));
            let smallest = least / (high.max(0) + 1) + 1;
            let largest = if low > 0 { most / low } else { i64::MAX };
            narrow(store, bottom, (smallest.into(), largest.into()), [dividend, divisor, quotient])?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
