//! Floats that depend on integer variables. They are kept exact, as an integer over a fixed denominator,
//! so that `0.5 * x <= y` and `ceil(x / 3)` need no float variable.

use crate::eval::Evaluated;
use crate::eval::arithmetic::{is_finite, multiply};
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::lower::builder::Builder;
use crate::flatten::sum::{Sum, greatest_common_divisor};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;
use std::rc::Rc;

/// With larger ones the solver's integers would soon overflow.
const LARGEST_DENOMINATOR: i64 = 1_000_000;

/// The simplest fraction that rounds to `value`, by its continued fraction.
fn simplest_fraction(value: f64) -> Option<(i64, i64)> {
    let (mut previous, mut current, mut rest) = ((0.0, 1.0), (1.0, 0.0), value);
    while rest.is_finite() && current.1 <= LARGEST_DENOMINATOR as f64 {
        let whole = rest.floor();
        (previous, current) = (current, (whole * current.0 + previous.0, whole * current.1 + previous.1));
        if current.0 / current.1 == value {
            return (current.0.abs() < 1e15 && current.1 <= LARGEST_DENOMINATOR as f64)
                .then_some((current.0 as i64, current.1 as i64));
        }
        rest = 1.0 / (rest - whole);
    }
    None
}

/// The numerator and the denominator of a number that has them.
fn parts(number: &Datum) -> Option<(Datum, i64)> {
    match number {
        Datum::Fraction(fraction) => Some((**fraction).clone()),
        Datum::Float(value) => {
            simplest_fraction(*value).map(|(numerator, denominator)| (Datum::Int(numerator), denominator))
        }
        Datum::FloatSum(_) => None,
        _ => Some((number.clone(), 1)),
    }
}

fn is_small(denominator: &i64) -> bool {
    *denominator <= LARGEST_DENOMINATOR
}

impl Builder {
    /// The float `numerator / denominator`, for a positive denominator.
    pub fn fraction(&self, numerator: Datum, denominator: i64) -> Datum {
        let fraction = Datum::Fraction(Rc::new((numerator, denominator)));
        self.settled(&fraction).unwrap_or(fraction)
    }

    /// The numerators of the numbers over their least common denominator, and that, if they are all small fractions.
    pub fn numerators(&mut self, numbers: &[Datum]) -> Option<(Vec<Datum>, i64)> {
        let fractions = numbers.iter().map(|it| parts(&self.freshened(it))).collect::<Option<Vec<_>>>()?;
        let common = fractions.iter().try_fold(1, |common, (_, own)| {
            multiply(common / greatest_common_divisor(common, *own), *own).ok().filter(is_small)
        })?;
        let numerators = fractions.iter().map(|(numerator, own)| self.affine(common / own, numerator, 0).ok());
        Some((numerators.collect::<Option<_>>()?, common))
    }

    pub(super) fn fraction_sum(&mut self, numbers: &[Datum]) -> Option<Datum> {
        let (numerators, denominator) = self.numerators(numbers)?;
        let mut sum = Sum::default();
        numerators.iter().try_for_each(|numerator| self.add_to(&mut sum, 1, numerator)).ok()?;
        Some(self.fraction(self.sum_datum(sum).ok()?, denominator))
    }

    /// A product, or a quotient by a fixed number other than 0.
    pub(super) fn fraction_scaled(&mut self, operator: BinaryOp, left: &Datum, right: &Datum) -> Option<Datum> {
        let ((a, b), (c, d)) = (parts(left)?, parts(right)?);
        let (factor, divisor) = match (operator, c) {
            (BinaryOp::Multiply, c) => (c, d),
            (BinaryOp::Divide, Datum::Int(c)) if c != 0 => (Datum::Int(d * c.signum()), c.abs()),
            _ => return None,
        };
        let denominator = multiply(b, divisor).ok().filter(is_small)?;
        let numerator = self.nonlinear(BinaryOp::Multiply, &a, &factor).ok()?;
        Some(self.fraction(numerator, denominator))
    }

    pub(super) fn fraction_floor(&mut self, numerator: &Datum, denominator: i64) -> Evaluated<Datum> {
        let (low, high) = self.bounds(numerator)?;
        let scaled = |end: i64| if is_finite(end) { end.div_euclid(denominator) } else { end };
        let (quotient, remainder) =
            (self.new_int(IntSet::range(scaled(low), scaled(high))), self.new_int(IntSet::range(0, denominator - 1)));
        let mut difference = Sum::default();
        difference.add_term(denominator, quotient);
        difference.add_term(1, remainder);
        self.add_to(&mut difference, -1, numerator)?;
        let guards = std::mem::take(&mut self.guards);
        let posted = self.linear(difference, BinaryOp::Equal, Goal::POST, None).map(|literal| self.enforce(literal));
        self.guards = guards;
        posted.map(|()| Datum::Var(quotient, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::simplest_fraction;

    #[test]
    fn floats_are_read_as_the_fractions_they_were_written_as() {
        let fractions = [0.1, -2.75, 1.0 / 3.0, 7.0, 0.0, 123.456].map(simplest_fraction);
        assert_eq!(fractions, [(1, 10), (-11, 4), (1, 3), (7, 1), (0, 1), (15432, 125)].map(Some));
        assert_eq!([std::f64::consts::PI, f64::INFINITY, 1e300].map(simplest_fraction), [None; 3]);
    }
}
