//! All the float variables and constraints of a model.

use std::sync::Arc;

use super::constraint::FloatConstraint;
use super::narrowing::Narrowing;
use super::point::Point;
use super::real::Real;
use super::tolerance::unit;
use crate::{Domains, Solver, View};

/// A value is moved by at most this share of its size to make it a decimal of so many digits.
const ROUNDING_NOISE: f64 = 1e-11;
const ROUND_DIGITS: usize = 8;
const SMALLEST_UNIT: f64 = 1e-6;

/// Propagation alone does not solve them, so the search needs them too.
#[derive(Clone, Default)]
pub struct System {
    /// Each with the unit of its tolerances.
    pub(crate) variables: Vec<(View, f64)>,
    pub(crate) constraints: Vec<(Arc<FloatConstraint>, f64)>,
    pub(crate) is_curved: bool,
}

impl System {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.constraints.is_empty()
    }

    /// Notes that a plain variable holds a rank. No integer constraint may mention it.
    pub fn declare(&mut self, variable: View, domains: &Domains) {
        self.variables.push((variable, unit(Real::Float(variable).bounds(domains).size())));
    }

    pub fn post(&mut self, solver: &mut Solver, constraint: FloatConstraint) {
        let (unit, constraint) = (constraint.unit(solver), Arc::new(constraint));
        solver.post(Narrowing { constraint: Arc::clone(&constraint), unit });
        self.is_curved |= !constraint.curved_in().is_empty();
        self.constraints.push((constraint, unit));
    }

    /// For each constraint, by how many times its tolerance the point misses it. Every integer must be fixed.
    pub(crate) fn violations(&self, point: &Point, domains: &Domains) -> impl Iterator<Item = (&FloatConstraint, f64)> {
        self.constraints.iter().map(move |(constraint, unit)| {
            // A curve can make a small error large, so small numbers are then held to their own size.
            let size = |real: Real| point.of(real).abs();
            let own = if self.is_curved {
                constraint.reals().into_iter().map(size).fold(SMALLEST_UNIT, f64::max)
            } else {
                1.0
            };
            (&**constraint, constraint.violation(point, unit.min(own), domains))
        })
    }

    /// The greatest of those. A solution has at most 1.
    pub(crate) fn violation(&self, point: &Point, domains: &Domains) -> f64 {
        self.violations(point, domains).map(|(_, it)| if it.is_nan() { f64::INFINITY } else { it }).fold(0.0, f64::max)
    }

    /// The solution without the noise of its arithmetic, such as 3 for 2.9999999999999996, if that is a solution too.
    pub(crate) fn tidied(&self, solution: Point, domains: &Domains) -> Point {
        let mut tidy = solution.clone();
        for &(view, unit) in &self.variables {
            let value = &mut tidy.0[view.variable()];
            let rounded = format!("{value:.0$e}", ROUND_DIGITS - 1).parse().unwrap_or(*value);
            let is_near = |&it: &f64| (it - *value).abs() <= ROUNDING_NOISE * value.abs().max(unit);
            let is_allowed = |&it: &f64| Real::Float(view).bounds(domains).contains(it);
            *value = [0.0, rounded].into_iter().filter(is_allowed).find(is_near).unwrap_or(*value);
        }
        if self.violation(&tidy, domains) <= 1.0 { tidy } else { solution }
    }
}
