//! The integer functions that are not linear, with the bounds of their results.

use clpzinc_solver_core::MAX_VALUE;

use crate::diagnostics::{Diagnostic, Span};
use crate::eval::arithmetic::{self, integer_operation, is_finite, negate};
use crate::eval::{Evaluated, Fault};
use crate::flat::{Body, Function, Literal, Operand};
use crate::flatten::datum::Datum;
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::Builder;
use crate::flatten::lower::linear::widened;
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::BinaryOp;

type Bounds = (i64, i64);

fn magnitude((low, high): Bounds) -> i64 {
    negate(low).max(high)
}

fn hull(values: impl IntoIterator<Item = i128>) -> Bounds {
    let (low, high) =
        values.into_iter().fold((i128::MAX, i128::MIN), |(low, high), value| (low.min(value), high.max(value)));
    widened(low, high)
}

fn product_bounds(left: Bounds, right: Bounds) -> Bounds {
    // Twice an infinity is still beyond the range when it is multiplied by 1 or -1.
    let wide = |end: i64| if is_finite(end) { i128::from(end) } else { 2 * i128::from(end) };
    hull([left.0, left.1].into_iter().flat_map(|a| [right.0, right.1].map(|b| wide(a).saturating_mul(wide(b)))))
}

/// The divisors do not include 0.
fn quotient_bounds(dividend: Bounds, divisors: &IntSet) -> Bounds {
    let sides = [IntSet::range(NEG_INFINITY, -1), IntSet::range(1, INFINITY)].map(|side| side.intersect(divisors));
    let extremes = sides.iter().flat_map(|side| side.min().into_iter().chain(side.max()));
    let quotient = |a: i64, b: i64| {
        if is_finite(a) { i128::from(a) / i128::from(b) } else { 2 * i128::from(a) * i128::from(b.signum()) }
    };
    hull(extremes.flat_map(|b| [quotient(dividend.0, b), quotient(dividend.1, b)]))
}

fn power_bounds(base: Bounds, exponent: Bounds) -> Bounds {
    let near = |(low, high): Bounds| {
        [low, low.saturating_add(1), -1, 0, 1, high.saturating_sub(1), high]
            .into_iter()
            .filter(move |it| (low..=high).contains(it))
    };
    let power = |a: i64, b: i64| match arithmetic::power(a, b) {
        Ok(value) => Some(i128::from(value)),
        Err(Fault::Undefined(_)) => None,
        Err(Fault::Error(_)) => Some(if a < 0 && b % 2 != 0 { i128::MIN } else { i128::MAX }),
    };
    hull(near(base).flat_map(|a| near(exponent).filter_map(move |b| power(a, b))))
}

fn overflow_error() -> Diagnostic {
    Diagnostic::error(Span::NONE, format!("integer overflow: the search needs a value of this beyond ±{MAX_VALUE}"))
        .with_note("any solutions above are right, but there may be more or better ones")
        .with_help("give its variables tighter bounds")
}

impl Builder {
    /// Changes the errors of the overflows since the first `earlier`, as a fault is changed on its way out of an expression.
    #[inline]
    pub fn place_overflows(&mut self, earlier: usize, place: impl Fn(Diagnostic) -> Diagnostic) {
        self.model.overflows.iter_mut().skip(earlier).for_each(|(_, error)| *error = place(error.clone()));
    }

    fn function(&mut self, function: Function, arguments: &[Operand], (low, high): Bounds) -> Datum {
        if low == high {
            return Datum::Int(low);
        }
        let key = (function, Box::from(arguments));
        let result = self.shared.functions.get(&key).copied().unwrap_or_else(|| {
            let open = |end: i64, infinity| if end.unsigned_abs() > MAX_VALUE as u64 { infinity } else { end };
            let result = self.new_int(IntSet::range(open(low, NEG_INFINITY), open(high, INFINITY)));
            if matches!(function, Function::Times | Function::Pow) && !self.domain(result).is_finite() {
                self.model.overflows.push((result, overflow_error()));
            }
            self.define(Body::Function { function, arguments: key.1.clone(), result: Operand::Var(result) });
            self.shared.functions.insert(key, result);
            result
        });
        Datum::Var(result, 0)
    }

    fn fixed_int(&self, datum: &Datum) -> Option<i64> {
        self.settled(datum)?.as_int().ok()
    }

    /// `*`, `div`, `mod` or `^`.
    pub fn nonlinear(&mut self, operator: BinaryOp, left: &Datum, right: &Datum) -> Evaluated<Datum> {
        match (operator, self.fixed_int(left), self.fixed_int(right)) {
            (_, Some(left), Some(right)) => integer_operation(operator, left, right).map(Datum::Int),
            (BinaryOp::Multiply, Some(factor), _) => self.affine(factor, right, 0),
            (BinaryOp::Multiply, _, Some(factor)) | (BinaryOp::Div, _, Some(factor @ (1 | -1))) => {
                self.affine(factor, left, 0)
            }
            (BinaryOp::Power, _, Some(1)) => Ok(left.clone()),
            (BinaryOp::Power, _, Some(2)) => self.product(left, left),
            (BinaryOp::Multiply, ..) => self.product(left, right),
            (BinaryOp::Power, ..) => self.power(left, right),
            _ => self.division(operator, left, right),
        }
    }

    fn product(&mut self, left: &Datum, right: &Datum) -> Evaluated<Datum> {
        let mut operands = [self.operand(left)?, self.operand(right)?];
        operands.sort_unstable();
        let [left, right] = [self.bounds(&operands[0].into())?, self.bounds(&operands[1].into())?];
        if let ([Operand::Var(a), Operand::Var(b)], (0, 1), (0, 1)) = (operands, left, right) {
            let both = self.both(Literal::is_true(a), Literal::is_true(b));
            return self.numeric(both.into());
        }
        let (low, high) = product_bounds(left, right);
        Ok(self.function(Function::Times, &operands, (if operands[0] == operands[1] { low.max(0) } else { low }, high)))
    }

    fn division(&mut self, operator: BinaryOp, dividend: &Datum, divisor: &Datum) -> Evaluated<Datum> {
        let divisor = self.confine(divisor, &IntSet::singleton(0).complement(), || "division by zero".into())?;
        let (bounds, divisors) = (self.bounds(dividend)?, self.values(&divisor)?.difference(&IntSet::singleton(0)));
        let operands = [self.operand(dividend)?, self.operand(&divisor)?];
        if operator == BinaryOp::Div {
            return Ok(self.function(Function::Div, &operands, quotient_bounds(bounds, &divisors)));
        }
        let largest = magnitude(divisors.bounds());
        let largest = largest - i64::from(is_finite(largest));
        Ok(self.function(Function::Mod, &operands, (bounds.0.clamp(negate(largest), 0), bounds.1.clamp(0, largest))))
    }

    fn power(&mut self, base: &Datum, exponent: &Datum) -> Evaluated<Datum> {
        let mut base = base.clone();
        if self.bounds(exponent)?.0 < 0 && self.values(&base)?.contains(0) {
            let is_nonzero = self.compare(BinaryOp::NotEqual, &base, &Datum::Int(0), Goal::EXACT)?;
            let is_natural = self.compare(BinaryOp::GreaterEqual, exponent, &Datum::Int(0), Goal::EXACT)?;
            let is_defined = self.either(is_nonzero, is_natural, Mode::Exact);
            self.require(is_defined, || "0 is raised to a negative power".into())?;
            base = self.choose(is_defined, base, Datum::Int(1))?;
        }
        let bounds = power_bounds(self.bounds(&base)?, self.bounds(exponent)?);
        let operands = [self.operand(&base)?, self.operand(exponent)?];
        Ok(self.function(Function::Pow, &operands, bounds))
    }

    pub fn absolute(&mut self, number: &Datum) -> Evaluated<Datum> {
        if number.is_float() {
            return self.float_absolute(number);
        }
        match (number, self.bounds(number)?) {
            (Datum::Int(value), _) => Ok(Datum::Int(negate(*value).max(*value))),
            (_, (0.., _)) => Ok(number.clone()),
            (_, (_, ..=0)) => self.affine(-1, number, 0),
            (_, bounds) => {
                let operand = self.operand(number)?;
                Ok(self.function(Function::Abs, &[operand], (0, magnitude(bounds))))
            }
        }
    }

    /// The greatest or the least of `items`.
    pub fn extreme(&mut self, is_max: bool, items: &[Datum]) -> Evaluated<Datum> {
        let Some(first) = items.first() else {
            return Err(Fault::undefined(format!("the {} of nothing", if is_max { "maximum" } else { "minimum" })));
        };
        if items.iter().any(Datum::is_open_float) {
            return self.float_extreme(is_max, items);
        }
        if !items.iter().any(|item| matches!(item, Datum::Var(..) | Datum::Sum(_) | Datum::Atom(_))) {
            let beats = if is_max { BinaryOp::Greater } else { BinaryOp::Less };
            return items[1..].iter().try_fold(first.clone(), |best, item| {
                let is_better = self.compare(beats, item, &best, Goal::EXACT)?;
                self.choose(is_better, item.clone(), best)
            });
        }
        if items.iter().all(Datum::is_boolean) {
            let literals = items.iter().map(Datum::as_literal).collect::<Evaluated<_>>()?;
            return Ok(self.combine(!is_max, literals, Goal::EXACT).into());
        }
        let all_bounds = items.iter().map(|item| self.bounds(item)).collect::<Evaluated<Vec<_>>>()?;
        let better = if is_max { i64::max } else { i64::min };
        let (low, high) = all_bounds.iter().fold(all_bounds[0], |a, b| (better(a.0, b.0), better(a.1, b.1)));
        // One item always reaches the weaker bound, so those that cannot pass it are not needed.
        let anchor = all_bounds.iter().position(|bounds| if is_max { bounds.0 == low } else { bounds.1 == high });
        let matters = |position: usize| {
            Some(position) == anchor
                || if is_max { all_bounds[position].1 > low } else { all_bounds[position].0 < high }
        };
        let kept: Vec<&Datum> =
            (0..items.len()).filter(|position| matters(*position)).map(|position| &items[position]).collect();
        if let [only] = kept[..] {
            return Ok(only.clone());
        }
        let mut operands = Vec::with_capacity(kept.len());
        for item in kept.into_iter().filter(|item| !matches!(item, Datum::Int(INFINITY | NEG_INFINITY))) {
            operands.push(self.operand(item)?);
        }
        operands.sort_unstable();
        operands.dedup();
        Ok(self.function(if is_max { Function::Max } else { Function::Min }, &operands, (low, high)))
    }
}
