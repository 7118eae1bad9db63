//! Division that rounds towards zero.

use super::interval::{hull, interval, narrow, nonnegative, nonzero_ends};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::View;

/// `dividend / divisor = quotient`, rounded towards zero. The divisor is not zero.
pub fn divide(solver: &mut Solver, dividend: View, divisor: View, quotient: View) {
    solver.require(divisor.differs_from(0));
    solver.post(Divide { dividend, divisor, quotient });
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
