//! A linear constraint with float coefficients, and its propagation on bounds.

use super::point::Point;
use super::real::{LEAST_GAIN, Real};
use super::tolerance::{FEASIBILITY, RESOLUTION, ROUNDING};
use crate::{Atom, Conflict, Domains, Explanation, Store, because};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    LessEqual,
    Less,
}

/// `terms relation constant` if `guard` holds.
#[derive(Clone, Debug)]
pub struct Linear {
    pub guard: Atom,
    pub terms: Vec<(f64, Real)>,
    pub relation: Relation,
    pub constant: f64,
}

/// The least value of some terms.
#[derive(Default)]
pub(super) struct Least {
    /// The sum of those that have one, and of the sizes of these.
    finite: f64,
    size: f64,
    unbounded: usize,
}

impl Least {
    pub(super) fn value(&self) -> f64 {
        if self.unbounded > 0 { f64::NEG_INFINITY } else { self.finite }
    }
}

fn least_of(coefficient: f64, real: Real, domains: &Domains) -> f64 {
    let bounds = real.bounds(domains);
    coefficient * if coefficient > 0.0 { bounds.low } else { bounds.high }
}

impl Linear {
    /// The factors that turn it into constraints of the form `terms <= constant`.
    pub(super) fn signs(&self) -> &'static [f64] {
        if self.relation == Relation::Equal { &[1.0, -1.0] } else { &[1.0] }
    }

    pub(super) fn least(&self, sign: f64, domains: &Domains) -> Least {
        let mut least = Least::default();
        for &(coefficient, real) in &self.terms {
            match least_of(sign * coefficient, real, domains) {
                term if term.is_finite() => (least.finite, least.size) = (least.finite + term, least.size + term.abs()),
                _ => least.unbounded += 1,
            }
        }
        least
    }

    pub(super) fn narrow(&self, unit: f64, store: &mut Store) -> Result<(), Conflict> {
        for &sign in self.signs() {
            if !store.is_false(self.guard) {
                self.narrow_at_most(sign, unit, store)?;
            }
        }
        Ok(())
    }

    fn narrow_at_most(&self, sign: f64, unit: f64, store: &mut Store) -> Result<(), Conflict> {
        let Least { finite, size, unbounded } = self.least(sign, store);
        let (room, size) = (sign * self.constant - finite, size + self.constant.abs());
        let rounding = (self.terms.len() + 3) as f64 * f64::EPSILON * size;
        // An inequality and its negation divide the numbers at the same place.
        let allowance = |size: f64| match self.relation {
            Relation::Equal => rounding + ROUNDING.at(size, unit),
            Relation::LessEqual => rounding + RESOLUTION.at(size, unit),
            Relation::Less => -RESOLUTION.at(size, unit),
        };
        let add_others = |why: &mut Explanation<'_>, own: usize| {
            for (_, &(coefficient, real)) in self.terms.iter().enumerate().filter(|term| term.0 != own) {
                real.view().into_iter().for_each(|it| why.add_min(if sign * coefficient > 0.0 { it } else { -it }));
            }
        };
        let spare = room + allowance(size);
        if unbounded == 0 && (spare < 0.0 || spare == 0.0 && self.relation == Relation::Less) {
            return store.infer(!self.guard, because(|why| add_others(why, usize::MAX)));
        }
        if unbounded > 1 || !store.is_true(self.guard) {
            return Ok(());
        }
        // With a single float, no bounds can chase each other.
        let floats = self.terms.iter().filter(|term| matches!(term.1, Real::Float(_))).take(2).count();
        let least_gain = if floats > 1 { LEAST_GAIN } else { 0.0 };
        for (place, &(coefficient, real)) in self.terms.iter().enumerate() {
            let own = match least_of(sign * coefficient, real, store) {
                own if !own.is_finite() => 0.0,
                own if unbounded == 0 => own,
                _ => continue,
            };
            let slack = match (self.relation, real) {
                // The term's own bound must not add to what is taken from it.
                (Relation::Less, _) => rounding + allowance(size - own.abs()),
                (_, Real::Integer(_)) => allowance(size),
                (Relation::LessEqual, _) if self.guard != Atom::TRUE => allowance(size),
                _ => rounding,
            };
            // Where the other terms cancel, what is left is rounding, which must not pass for a number above 0.
            let cancels =
                self.relation == Relation::Equal && own.abs() <= size / 4.0 && (room + own).abs() <= 4.0 * rounding;
            let limit = if cancels { 0.0 } else { (room + own + slack) / (sign * coefficient) };
            if let Some(atom) = real.tightening(sign * coefficient > 0.0, limit, least_gain, store) {
                let reason = because(|why| {
                    why.add(self.guard);
                    add_others(why, place);
                });
                store.infer(atom, reason)?;
            }
        }
        Ok(())
    }

    /// By how many times its tolerance the point misses it.
    pub(crate) fn violation(&self, point: &Point, unit: f64) -> f64 {
        let terms = || self.terms.iter().map(|&(coefficient, real)| coefficient * point.of(real));
        let excess = terms().sum::<f64>() - self.constant;
        let tolerance = FEASIBILITY.at(terms().map(f64::abs).sum(), unit);
        match self.relation {
            Relation::Equal => excess.abs() / tolerance,
            Relation::LessEqual => excess.max(0.0) / tolerance,
            Relation::Less if excess < 0.0 => 0.0,
            Relation::Less => 2.0 + excess / tolerance,
        }
    }
}
