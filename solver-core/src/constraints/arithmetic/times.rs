//! Multiplication.

use super::interval::{Excess, Wide, hull, interval, narrow, nonzero_ends};
use super::power::power_with;
use crate::propagation::{Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::{Atom, MAX_VALUE, View};

/// `left * right = product`.
pub fn times(solver: &mut Solver, left: View, right: View, product: View) {
    times_with(solver, left, right, product, Excess::Excluded);
}

/// As [`times`], with a choice of what happens beyond the solver's range.
pub fn times_with(solver: &mut Solver, left: View, right: View, product: View, excess: Excess) {
    if left == right {
        return power_with(solver, left, View::constant(2), product, excess);
    }
    let is_natural = |view: View| solver.min(view) >= 0;
    let fits = solver.max(left).checked_mul(solver.max(right)).is_some_and(|most| most < MAX_VALUE);
    if is_natural(left) && is_natural(right) && fits {
        solver.post(NaturalTimes { left, right, product });
    } else {
        solver.post(Times { left, right, product: Wide::new(solver, product, excess) });
    }
}

/// McCormick's rows: the product of the distances from two bounds is not negative.
fn add_envelope(rows: &mut Rows<'_>, left: View, right: View, product: View) {
    for (left, right, product) in [(left, right, product), (-left, right, -product)] {
        for (left, right) in [(left, right), (-left, -right)] {
            let (left_min, right_min) = (rows.domains.min(left), rows.domains.min(right));
            let terms = [(right_min, left.into()), (left_min, right.into()), (-1, product.into())];
            rows.at_most(Atom::TRUE, terms, i128::from(left_min) * i128::from(right_min));
        }
    }
}

/// For factors that are never negative and whose product fits.
struct NaturalTimes {
    left: View,
    right: View,
    product: View,
}

impl Propagator for NaturalTimes {
    fn subscribe(&self, on: &mut Subscriptions) {
        [self.left, self.right, self.product].into_iter().for_each(|view| on.bounds(view));
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        add_envelope(rows, self.left, self.right, self.product);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let NaturalTimes { left, right, product } = *self;
        let ((left_min, left_max), (right_min, right_max)) = (store.bounds(left), store.bounds(right));
        store.set_min(product, left_min * right_min, [left.at_least(left_min), right.at_least(right_min)])?;
        if left_max == 0 || right_max == 0 {
            let zero = if left_max == 0 { left } else { right };
            return store.set_max(product, 0, zero.at_most(0)).map(|()| Status::Entailed);
        }
        store.set_max(product, left_max * right_max, [left.at_most(left_max), right.at_most(right_max)])?;
        let (least, most) = store.bounds(product);
        let mut is_settled = true;
        for (factor, (min, max), other, (other_min, other_max)) in [
            (left, (left_min, left_max), right, (right_min, right_max)),
            (right, (right_min, right_max), left, (left_min, left_max)),
        ] {
            if min * other_max < least {
                store.set_min(
                    factor,
                    (least - 1) / other_max + 1,
                    [product.at_least(least), other.at_most(other_max)],
                )?;
                is_settled = false;
            }
            if max * other_min > most {
                store.set_max(factor, most / other_min, [product.at_most(most), other.at_least(other_min)])?;
                is_settled = false;
            }
        }
        Ok(if is_settled { Status::AtFixpoint } else { Status::Active })
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}

struct Times {
    left: View,
    right: View,
    product: Wide,
}

impl Propagator for Times {
    fn subscribe(&self, on: &mut Subscriptions) {
        [self.left, self.right, self.product.view].into_iter().for_each(|view| on.bounds(view));
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        add_envelope(rows, self.left, self.right, self.product.view);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let Times { left, right, product } = *self;
        let ((left_min, left_max), (right_min, right_max)) = (interval(store, left), interval(store, right));
        let corners = [left_min * right_min, left_min * right_max, left_max * right_min, left_max * right_max];
        product.narrow(store, hull(corners), [left, right])?;
        for (factor, other) in [(left, right), (right, left)] {
            let ((least, most), divisors) = (product.interval(store), interval(store, other));
            let spans_zero = |(low, high)| low <= 0 && 0 <= high;
            if spans_zero((least, most)) && spans_zero(divisors) {
                continue;
            }
            // With a positive divisor, Euclid's quotient rounds down.
            let fractions = nonzero_ends(divisors).flat_map(|by| [least, most].map(|it| (it * by.signum(), by.abs())));
            let low = hull(fractions.clone().map(|(dividend, by)| -(-dividend).div_euclid(by))).0;
            let high = hull(fractions.map(|(dividend, by)| dividend.div_euclid(by))).1;
            narrow(store, factor, (low, high), [product.view, other])?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
