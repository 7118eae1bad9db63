//! Floats that depend on integer variables. They are kept exact, as an integer over a fixed denominator,
//! so that `0.5 * x <= y` and `ceil(x / 3)` need no float variable.

use crate::diagnostics::Span;
use crate::eval::arithmetic::{float_operation, is_finite, multiply};
use crate::eval::{Evaluated, Fault};
use crate::flat::Literal;
use crate::flatten::datum::{Datum, float_refusal};
use crate::flatten::goal::Goal;
use crate::flatten::lower::builder::Builder;
use crate::flatten::sum::{Sum, greatest_common_divisor};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;
use std::rc::Rc;

/// With larger ones the solver's integers would soon overflow.
const LARGEST_DENOMINATOR: i64 = 1_000_000;

fn refusal() -> Fault {
    float_refusal(Span::NONE, "this expression")
}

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

/// The numerator and the denominator of any number.
fn parts(number: &Datum) -> Evaluated<(Datum, i64)> {
    match number {
        Datum::Fraction(fraction) => Ok((**fraction).clone()),
        _ if number.is_float() => simplest_fraction(number.as_float()?)
            .map(|(numerator, denominator)| (Datum::Int(numerator), denominator))
            .ok_or_else(refusal),
        _ => Ok((number.clone(), 1)),
    }
}

impl Builder {
    /// The float `numerator / denominator`, for a positive denominator.
    pub(super) fn fraction(&self, numerator: Datum, denominator: i64) -> Datum {
        let fraction = Datum::Fraction(Rc::new((numerator, denominator)));
        self.settled(&fraction).unwrap_or(fraction)
    }

    /// The numerators of the numbers over their least common denominator, and that.
    pub(super) fn numerators(&mut self, numbers: &[Datum]) -> Evaluated<(Vec<Datum>, i64)> {
        let fractions = numbers.iter().map(parts).collect::<Evaluated<Vec<_>>>()?;
        let common = fractions.iter().try_fold(1, |common, (_, own)| {
            multiply(common / greatest_common_divisor(common, *own), *own)
                .ok()
                .filter(|common| *common <= LARGEST_DENOMINATOR)
        });
        let common = common.ok_or_else(refusal)?;
        Ok((
            fractions
                .iter()
                .map(|(numerator, own)| self.affine(common / own, numerator, 0))
                .collect::<Evaluated<_>>()?,
            common,
        ))
    }

    pub fn float_sum(&mut self, numbers: &[Datum]) -> Evaluated<Datum> {
        if !numbers.iter().any(Datum::is_fraction) {
            return numbers
                .iter()
                .try_fold(0.0, |total, it| float_operation(BinaryOp::Add, total, it.as_float()?))
                .map(Datum::Float);
        }
        let (numerators, denominator) = self.numerators(numbers)?;
        let mut sum = Sum::default();
        numerators.iter().try_for_each(|numerator| self.add_to(&mut sum, 1, numerator))?;
        Ok(self.fraction(self.sum_datum(sum)?, denominator))
    }

    pub fn float_arithmetic(&mut self, operator: BinaryOp, left: Datum, right: Datum) -> Evaluated<Datum> {
        if !left.is_fraction() && !right.is_fraction() {
            return float_operation(operator, left.as_float()?, right.as_float()?).map(Datum::Float);
        }
        let ((a, b), (c, d)) = (parts(&left)?, parts(&right)?);
        let (numerator, denominator) = match (operator, &c) {
            (BinaryOp::Add, _) => return self.float_sum(&[left, right]),
            (BinaryOp::Subtract, _) => {
                let negated = self.affine(-1, &c, 0)?;
                return self.float_sum(&[left, self.fraction(negated, d)]);
            }
            (BinaryOp::Multiply, _) => (self.nonlinear(BinaryOp::Multiply, &a, &c)?, multiply(b, d)?),
            (BinaryOp::Divide, Datum::Int(0)) => return Err(Fault::undefined("division by zero")),
            (BinaryOp::Divide, Datum::Int(c)) => (self.affine(d * c.signum(), &a, 0)?, multiply(b, c.abs())?),
            _ => return Err(refusal()),
        };
        Ok(self.fraction(numerator, denominator))
    }

    pub(super) fn compare_fractions(
        &mut self,
        operator: BinaryOp,
        sides: [Datum; 2],
        goal: Goal,
    ) -> Evaluated<Literal> {
        if sides.iter().any(|side| matches!(side, Datum::Float(value) if value.is_infinite())) {
            let [left, right] = sides.map(|side| if side.is_fraction() { Datum::Float(0.0) } else { side });
            return self.compare(operator, &left, &right, goal);
        }
        let (numerators, _) = self.numerators(&sides)?;
        self.compare(operator, &numerators[0], &numerators[1], goal)
    }

    /// `floor`, `ceil` or `round` of a float that is not fixed. Other functions of one are refused.
    pub fn rounded(&mut self, function: &str, number: &Datum) -> Evaluated<Datum> {
        let (numerator, denominator) = parts(number)?;
        let mut floor_of = |sign: i64, half: i64| {
            let shifted = self.affine(2 * sign, &numerator, half * denominator)?;
            let floor = self.floor(&shifted, multiply(2, denominator)?)?;
            self.affine(sign, &floor, 0)
        };
        match function {
            "floor" => floor_of(1, 0),
            "ceil" => floor_of(-1, 0),
            "round" => {
                let (upwards, downwards) = (floor_of(1, 1)?, floor_of(-1, 1)?);
                let is_natural = self.compare(BinaryOp::GreaterEqual, &numerator, &Datum::Int(0), Goal::EXACT)?;
                self.choose(is_natural, upwards, downwards)
            }
            _ => Err(refusal()),
        }
    }

    fn floor(&mut self, numerator: &Datum, denominator: i64) -> Evaluated<Datum> {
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
