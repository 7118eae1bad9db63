//! A value for each variable.

use super::real::Real;

/// By variable. A float has its value here, and not its rank.
#[derive(Clone, Debug)]
pub(crate) struct Point(pub Vec<f64>);

impl Point {
    pub(crate) fn of(&self, real: Real) -> f64 {
        match real {
            Real::Constant(value) => value,
            Real::Float(view) => self.0[view.variable()],
            Real::Integer(view) => {
                view.slot.orient(view.scale.into()) as f64 * self.0[view.variable()] + view.offset as f64
            }
        }
    }

    /// A point between the two. It divides the way in no simple ratio, so that it misses solutions that are evenly spaced.
    pub(crate) fn part_way_to(&self, other: &Point) -> Point {
        Point(self.0.iter().zip(&other.0).map(|(one, other)| one + (other - one) / std::f64::consts::E).collect())
    }
}
