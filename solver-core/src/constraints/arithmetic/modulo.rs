//! The remainder of division that rounds towards zero.

use super::interval::{FITS, interval, narrow, nonnegative, plain_divisor};
use crate::constraints::linear::{Comparison, linear};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::View;

/// `dividend % divisor = remainder`, which has the sign of the dividend. The divisor is not zero.
pub fn modulo(solver: &mut Solver, dividend: View, divisor: View, remainder: View) {
    if let Some(by) = plain_divisor(solver, dividend, divisor) {
        let quotient = solver.new_variable(solver.min(dividend) / by, solver.max(dividend) / by);
        solver.require(remainder.at_least(0));
        solver.require(remainder.at_most(by - 1));
        return linear(solver, &[(by, quotient), (1, remainder), (-1, dividend)], Comparison::Equal, 0).expect(FITS);
    }
    solver.require(divisor.differs_from(0));
    solver.post(Modulo { dividend, divisor, remainder });
}

struct Modulo {
    dividend: View,
    divisor: View,
    remainder: View,
}

impl Propagator for Modulo {
    fn subscribe(&self, on: &mut Subscriptions) {
        [self.dividend, self.divisor, self.remainder].into_iter().for_each(|view| on.bounds(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let Modulo { dividend, divisor, remainder } = *self;
        let ((least, most), (low, high)) = (interval(store, dividend), interval(store, divisor));
        let largest = high.max(-low) - 1;
        narrow(store, remainder, (least.min(0).max(-largest), most.max(0).min(largest)), [dividend, divisor])?;
        for (dividend, remainder) in [(dividend, remainder), (-dividend, -remainder)] {
            let least = store.min(remainder);
            if least > 0 {
                store.set_min(dividend, least, remainder.at_least(least))?;
                if let Some(size) = nonnegative(store, divisor) {
                    store.set_min(size, least + 1, [remainder.at_least(least), size.at_least(0)])?;
                }
            }
        }
        let (Some(top), Some(size)) = (nonnegative(store, dividend), nonnegative(store, divisor)) else {
            return Ok(Status::Active);
        };
        let rest = if top == dividend { remainder } else { -remainder };
        let ((least, most), (smallest, largest)) = (store.bounds(top), store.bounds(size));
        if smallest == 0 {
            return Ok(Status::Active);
        }
        let quotient = least / largest;
        if quotient == most / smallest {
            let values = (least - quotient * largest, most - quotient * smallest);
            narrow(store, rest, (values.0.into(), values.1.into()), [dividend, divisor])?;
        }
        if smallest == largest {
            // Move each bound of the dividend to the nearest value whose remainder is within bounds.
            let (by, (low, high)) = (i128::from(smallest), interval(store, rest));
            let (first, last) = (i128::from(least % smallest), i128::from(most % smallest));
            let raised = i128::from(least) - first + if first > high { by + low } else { first.max(low) };
            let lowered = i128::from(most) - last + if last < low { high - by } else { last.min(high) };
            narrow(store, top, (raised, lowered), [dividend, divisor, remainder])?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
