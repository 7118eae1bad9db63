//! The propagator of a float constraint, which narrows each of its numbers to the interval that the others leave it.

use std::sync::Arc;

use super::constraint::FloatConstraint;
use super::curve::Curve;
use super::interval::Interval;
use super::real::{LEAST_GAIN, Real};
use super::tolerance::{RESOLUTION, ROUNDING};
use crate::{Conflict, Propagator, Status, Store, Subscriptions, View, WholeScope};

pub(super) struct Narrowing {
    pub constraint: Arc<FloatConstraint>,
    /// Of the tolerances.
    pub unit: f64,
}

impl Propagator for Narrowing {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.constraint.reals().into_iter().filter_map(Real::view).for_each(|view| on.bounds(view));
        match *self.constraint {
            FloatConstraint::Linear(ref linear) => on.atom(linear.guard),
            FloatConstraint::Element { index, .. } => on.domain(index),
            _ => {}
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        match *self.constraint {
            FloatConstraint::Linear(ref linear) => linear.narrow(self.unit, store),
            FloatConstraint::Product { factors, result } => self.product(factors, result, store),
            FloatConstraint::Quotient { dividend, divisor, result } => self.product([result, divisor], dividend, store),
            FloatConstraint::Curve { curve, argument, result } => self.curve(curve, argument, result, store),
            FloatConstraint::Element { index, ref items, result } => self.element(index, items, result, store),
        }?;
        Ok(Status::Active)
    }
}

impl Narrowing {
    fn padded(&self, Interval { low, high }: Interval) -> Interval {
        Interval::new(low - ROUNDING.at(low, self.unit), high + ROUNDING.at(high, self.unit))
    }

    fn are_apart(&self, one: Interval, other: Interval) -> bool {
        one.is_empty() || self.padded(one).meet(other).is_empty()
    }

    fn confine(&self, real: Real, allowed: Interval, store: &mut Store) -> Result<(), Conflict> {
        if self.are_apart(allowed, real.enclosure(store)) {
            return store.fail(WholeScope);
        }
        let allowed = if let Real::Integer(_) = real { self.padded(allowed) } else { allowed };
        for (is_upper, limit) in [(false, allowed.low), (true, allowed.high)] {
            if let Some(atom) = real.tightening(is_upper, limit, LEAST_GAIN, store) {
                store.infer(atom, WholeScope)?;
            }
        }
        Ok(())
    }

    fn product(&self, [left, right]: [Real; 2], result: Real, store: &mut Store) -> Result<(), Conflict> {
        self.confine(result, left.enclosure(store) * right.enclosure(store), store)?;
        for (factor, other) in [(left, right), (right, left)] {
            let [own, others, products] = [factor, other, result].map(|real| real.enclosure(store));
            if !others.contains(0.0) || !self.padded(products).contains(0.0) {
                let possible = products.quotients(others).filter(|&quotients| !self.are_apart(quotients, own));
                self.confine(factor, possible.fold(Interval::EMPTY, Interval::hull), store)?;
            }
        }
        Ok(())
    }

    fn curve(&self, curve: Curve, argument: Real, result: Real, store: &mut Store) -> Result<(), Conflict> {
        self.confine(argument, curve.domain(), store)?;
        let [low, high] =
            [argument.enclosure(store).low, argument.enclosure(store).high].map(|it| curve.domain().nearest(it));
        let image = curve.image(Interval::new(low, high));
        // At a root of the curve, rounding must not pass for a sign.
        let is_root = image.contains(0.0) && high.is_finite() && high - low <= RESOLUTION.at(high, 0.0);
        self.confine(result, if is_root { Interval::new(0.0, 0.0) } else { image }, store)?;
        match result.enclosure(store) {
            values if values.meet(image).is_empty() => Ok(()),
            values => self.confine(argument, curve.preimage(Interval::new(low, high), values), store),
        }
    }

    fn element(&self, index: View, items: &[Real], result: Real, store: &mut Store) -> Result<(), Conflict> {
        store.set_min(index, 0, [])?;
        store.set_max(index, items.len() as i64 - 1, [])?;
        let mut hull = Interval::EMPTY;
        for position in store.values(index).collect::<Vec<_>>() {
            let item = items[position as usize];
            if self.are_apart(item.enclosure(store), result.enclosure(store)) {
                let bounds = [item, result].map(|real| [1.0, -1.0].map(|side| real.least_bound(side, store)));
                let [[item_low, item_high], [low, high]] = bounds;
                let is_above = item.bounds(store).low > result.bounds(store).high;
                store.remove(index, position, if is_above { [item_low, high] } else { [item_high, low] })?;
            } else {
                hull = hull.hull(item.enclosure(store));
            }
        }
        self.confine(result, hull, store)?;
        match store.value(index) {
            Some(position) => self.confine(items[position as usize], result.enclosure(store), store),
            None => Ok(()),
        }
    }
}
