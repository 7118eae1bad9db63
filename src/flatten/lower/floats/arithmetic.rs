//! The arithmetic operators on floats.

use clpzinc_solver_core::floats::{Curve, Interval};

use crate::eval::arithmetic::float_operation;
use crate::eval::{Evaluated, Fault};
use crate::fingerprint::fingerprint;
use crate::flat::{Body, FloatBody, FloatOperand, VarId};
use crate::flatten::datum::Datum;
use crate::flatten::float_sum::FloatSum;
use crate::flatten::goal::Goal;
use crate::flatten::lower::builder::Builder;
use crate::syntax::ast::BinaryOp;

impl Builder {
    pub fn float_sum(&mut self, numbers: &[Datum]) -> Evaluated<Datum> {
        if !numbers.iter().any(Datum::is_open_float) {
            let add = |total, number: &Datum| float_operation(BinaryOp::Add, total, number.as_float()?);
            return numbers.iter().try_fold(0.0, add).map(Datum::Float);
        }
        if let Some(exact) = self.fraction_sum(numbers) {
            return Ok(exact);
        }
        let mut sum = FloatSum::default();
        numbers.iter().try_for_each(|number| self.spread(number).map(|it| sum.add(it)))?;
        self.float_datum(sum)
    }

    pub fn float_negation(&mut self, number: Datum) -> Evaluated<Datum> {
        self.float_arithmetic(BinaryOp::Multiply, Datum::Float(-1.0), number)
    }

    pub fn float_arithmetic(&mut self, operator: BinaryOp, left: Datum, right: Datum) -> Evaluated<Datum> {
        let [left, right] =
            [left, right].map(|it| if it.is_open_float() { self.settled(&it).unwrap_or(it) } else { it });
        if !left.is_open_float() && !right.is_open_float() {
            return float_operation(operator, left.as_float()?, right.as_float()?).map(Datum::Float);
        }
        if let Some(exact) = self.fraction_scaled(operator, &left, &right) {
            return Ok(exact);
        }
        match (operator, &left, &right) {
            (BinaryOp::Add, ..) => self.float_sum(&[left, right]),
            (BinaryOp::Subtract, ..) => self.float_negation(right).and_then(|negated| self.float_sum(&[left, negated])),
            (BinaryOp::Multiply, &Datum::Float(factor), open) | (BinaryOp::Multiply, open, &Datum::Float(factor)) => {
                self.spread(open).and_then(|sum| self.float_datum(sum.map(|it| it * factor)))
            }
            (BinaryOp::Multiply, ..) if left == right => self.curve(Curve::Power(2.0), &left),
            (BinaryOp::Multiply, ..) => self.float_product(&left, &right),
            (BinaryOp::Divide, _, Datum::Float(0.0)) => Err(Fault::undefined("division by zero")),
            (BinaryOp::Divide, _, &Datum::Float(divisor)) => {
                self.spread(&left).and_then(|sum| self.float_datum(sum.map(|it| it / divisor)))
            }
            (BinaryOp::Divide, ..) => self.float_quotient(&left, &right),
            (BinaryOp::Power, ..) => self.float_power(left, right),
            _ => Err(Fault::error(format!("`{}` does not apply to floats", operator.symbol()))),
        }
    }

    /// The result of `body`, which is made once. `body` is given the result's variable.
    pub(super) fn float_result(&mut self, bounds: Interval, body: impl Fn(VarId) -> FloatBody) -> Evaluated<Datum> {
        let key = fingerprint(body(VarId(0)));
        let result = self.shared.float_functions.get(&key).copied().unwrap_or_else(|| {
            let result = self.new_float(bounds);
            self.define(Body::Float(Box::new(body(result))));
            self.shared.float_functions.insert(key, result);
            result
        });
        self.float_datum(FloatSum::of_float(result))
    }

    /// A number that is not fixed, as a factor and a variable.
    fn factored(&mut self, number: &Datum) -> Evaluated<(f64, VarId)> {
        let sum = self.spread(number)?;
        match sum.terms[..] {
            [only] if sum.constant == 0.0 => Ok((only.coefficient, only.var)),
            _ => Ok((1.0, self.float_variable(number)?)),
        }
    }

    fn float_product(&mut self, left: &Datum, right: &Datum) -> Evaluated<Datum> {
        let [(one, left), (other, right)] = [self.factored(left)?, self.factored(right)?];
        let (factors, bounds) = ([left.min(right), left.max(right)], self.variable_interval(left));
        let product = if left == right {
            let curve = Curve::Power(2.0);
            self.float_result(curve.image(bounds), |result| FloatBody::Curve { curve, argument: left, result })
        } else {
            self.float_result(bounds * self.variable_interval(right), |result| FloatBody::Product { factors, result })
        };
        self.float_arithmetic(BinaryOp::Multiply, Datum::Float(one * other), product?)
    }

    fn float_quotient(&mut self, dividend: &Datum, divisor: &Datum) -> Evaluated<Datum> {
        let safe = self.confine_float(divisor, BinaryOp::NotEqual, 0.0, 1.0, "division by zero")?;
        let divisor = match self.float_operand(&safe)? {
            FloatOperand::Const(value) => {
                return self.float_arithmetic(BinaryOp::Divide, dividend.clone(), Datum::Float(value));
            }
            FloatOperand::Var(var) => var,
        };
        let bounds = self.float_bounds(dividend)?.divided_by(self.variable_interval(divisor));
        let dividend = self.float_operand(dividend)?;
        self.float_result(bounds, |result| FloatBody::Quotient { dividend, divisor, result })
    }

    fn float_power(&mut self, base: Datum, exponent: Datum) -> Evaluated<Datum> {
        match exponent {
            Datum::Float(0.0) => Ok(Datum::Float(1.0)),
            Datum::Float(1.0) => Ok(base),
            Datum::Float(exponent @ 0.0..) => self.curve(Curve::Power(exponent), &base),
            Datum::Float(exponent) => {
                let reciprocal = self.float_quotient(&Datum::Float(1.0), &base)?;
                self.float_arithmetic(BinaryOp::Power, reciprocal, Datum::Float(-exponent))
            }
            _ if self.float_bounds(&base)?.low > 0.0 => {
                let logarithm = self.curve(Curve::Ln, &base)?;
                let product = self.float_arithmetic(BinaryOp::Multiply, logarithm, exponent)?;
                self.curve(Curve::Exp, &product)
            }
            _ => Err(Fault::error("a float with a variable exponent needs a base whose lower bound is above 0")),
        }
    }

    /// Makes the value at hand undefined unless `number operator limit`. It gives the number, or `safe` where that fails.
    pub(super) fn confine_float(
        &mut self,
        number: &Datum,
        operator: BinaryOp,
        limit: f64,
        safe: f64,
        fault: &str,
    ) -> Evaluated<Datum> {
        let goal = Some(self.condition_goal()).filter(|&goal| self.is_root(goal)).unwrap_or(Goal::EXACT);
        let holds = self.compare(operator, number, &Datum::Float(limit), goal)?;
        self.require(holds, || fault.into())?;
        self.choose(holds, number.clone(), Datum::Float(safe))
    }
}
