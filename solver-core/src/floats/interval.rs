//! Interval arithmetic (Moore, 1966). Each result is rounded outwards, so it holds the exact one.

use std::ops::Mul;

/// The real numbers between two floats, either of which may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ALL: Interval = Interval::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const EMPTY: Interval = Interval::new(f64::INFINITY, f64::NEG_INFINITY);

    pub const fn new(low: f64, high: f64) -> Interval {
        Interval { low, high }
    }

    pub(crate) fn around(values: impl IntoIterator<Item = f64>) -> Interval {
        values.into_iter().fold(Interval::EMPTY, |all, value| all.hull(Interval::new(value, value)))
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub(crate) fn width(self) -> f64 {
        self.high - self.low
    }

    /// The greatest absolute value.
    pub(crate) fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub(crate) fn nearest(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub(crate) fn meet(self, other: Interval) -> Interval {
        Interval::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Widened by at least so many floats on each side. Zero is taken to be exact, so that a sign stays known.
    pub(crate) fn outwards(self, floats: u8) -> Interval {
        let down = |end: f64| end.min(f64::MAX) - f64::from(floats) * f64::EPSILON * end.min(f64::MAX).abs();
        Interval::new(down(self.low), -down(-self.high))
    }

    /// All the quotients by a divisor other than zero.
    pub fn divided_by(self, divisor: Interval) -> Interval {
        self.quotients(divisor).fold(Interval::EMPTY, Interval::hull)
    }

    /// The quotients by the negative divisors and by the positive ones, if there are such.
    pub(crate) fn quotients(self, Interval { low, high }: Interval) -> impl Iterator<Item = Interval> {
        let negative = (low < 0.0).then(|| Interval::new(-1.0 / high.min(0.0).abs(), 1.0 / low));
        let positive = (high > 0.0).then(|| Interval::new(1.0 / high, 1.0 / low.max(0.0).abs()));
        negative.into_iter().chain(positive).map(move |reciprocals| self * reciprocals.outwards(1))
    }
}

impl Mul for Interval {
    type Output = Interval;

    fn mul(self, other: Interval) -> Interval {
        let times = |left: f64, right: f64| if left == 0.0 || right == 0.0 { 0.0 } else { left * right };
        let corners = [self.low, self.high].map(|end| [times(end, other.low), times(end, other.high)]);
        Interval::around(corners.into_iter().flatten()).outwards(1)
    }
}
