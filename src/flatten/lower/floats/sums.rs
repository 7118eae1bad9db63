//! Sums with float coefficients as data, as variables and as rows.

use std::rc::Rc;

use clpzinc_solver_core::floats::{Interval, Relation, float_of_rank, rank};

use crate::eval::arithmetic::to_float;
use crate::eval::{Evaluated, Fault};
use crate::flat::{Body, FloatBody, FloatOperand, VarId};
use crate::flatten::datum::Datum;
use crate::flatten::float_sum::{FloatSum, FloatTerm};
use crate::flatten::lower::builder::Builder;
use crate::flatten::sum::Sum;
use crate::int_set::IntSet;

/// `sum relation 0`.
pub(super) fn row(sum: &FloatSum, relation: Relation) -> Body {
    let terms = sum.terms.iter().map(|term| (term.coefficient, term.var)).collect();
    Body::Float(Box::new(FloatBody::Linear { terms, relation, constant: 0.0 - sum.constant }))
}

/// Fails for a number that a float variable cannot have.
pub(super) fn check_range(value: f64) -> Evaluated<f64> {
    if value.abs() <= 1e100 && float_of_rank(rank(value)) == value {
        return Ok(value);
    }
    Err(Fault::error(format!("{value:e} is outside the range of float variables, whose sizes go from 1e-153 to 1e100")))
}

impl Builder {
    pub fn new_float(&mut self, bounds: Interval) -> VarId {
        let var = self.new_int(IntSet::range(rank(bounds.low), rank(bounds.high)));
        self.model.variables[var.index()].is_float = true;
        var
    }

    /// The number as a fixed one, if its float variables have been fixed since it was made.
    pub fn freshened(&self, number: &Datum) -> Datum {
        matches!(number, Datum::FloatSum(_)).then(|| self.settled(number)).flatten().unwrap_or_else(|| number.clone())
    }

    /// Any number as a sum.
    pub(super) fn spread(&mut self, number: &Datum) -> Evaluated<FloatSum> {
        let (whole, denominator) = match number {
            Datum::FloatSum(sum) => return Ok((**sum).clone()),
            Datum::Float(value) => return Ok(FloatSum { terms: Vec::new(), constant: *value }),
            Datum::Fraction(fraction) => (&fraction.0, fraction.1 as f64),
            whole => (whole, 1.0),
        };
        let mut sum = Sum::default();
        self.add_to(&mut sum, 1, whole)?;
        let terms =
            sum.terms.iter().map(|it| FloatTerm { coefficient: it.coefficient as f64, var: it.var, is_float: false });
        Ok(FloatSum { terms: terms.collect(), constant: sum.constant as f64 }.map(|it| it / denominator))
    }

    pub(super) fn normalised(&mut self, mut sum: FloatSum) -> Evaluated<FloatSum> {
        sum.normalise(|var| self.value(var));
        self.budget.spend(sum.terms.len() as u64 / 4)?;
        if sum.is_finite() { Ok(sum) } else { Err(Fault::error("the result is not a finite float")) }
    }

    pub(super) fn float_datum(&mut self, sum: FloatSum) -> Evaluated<Datum> {
        let sum = self.normalised(sum)?;
        Ok(if sum.terms.is_empty() { Datum::Float(sum.constant) } else { Datum::FloatSum(Rc::new(sum)) })
    }

    pub(super) fn variable_interval(&self, var: VarId) -> Interval {
        let (low, high) = self.domain(var).bounds();
        let number = if self.model.variable(var).is_float { float_of_rank } else { to_float };
        Interval::new(number(low), number(high))
    }

    pub(super) fn sum_interval(&self, sum: &FloatSum) -> Interval {
        sum.terms.iter().fold(Interval::new(sum.constant, sum.constant), |total, term| {
            let Interval { low, high } = self.variable_interval(term.var);
            let [least, most] = if term.coefficient > 0.0 { [low, high] } else { [high, low] };
            Interval::new(total.low + term.coefficient * least, total.high + term.coefficient * most)
        })
    }

    /// The bounds of any number.
    pub fn float_bounds(&self, number: &Datum) -> Evaluated<Interval> {
        let (whole, denominator) = match number {
            Datum::FloatSum(sum) => return Ok(self.sum_interval(sum)),
            Datum::Float(value) => return Ok(Interval::new(*value, *value)),
            Datum::Fraction(fraction) => (&fraction.0, fraction.1 as f64),
            whole => (whole, 1.0),
        };
        self.bounds(whole).map(|(low, high)| Interval::new(to_float(low) / denominator, to_float(high) / denominator))
    }

    /// A constant, or a variable of any kind, with the value of a number.
    pub(super) fn float_operand(&mut self, number: &Datum) -> Evaluated<FloatOperand> {
        let sum = self.spread(number).and_then(|sum| self.normalised(sum))?;
        Ok(match sum.plain() {
            Some(term) => FloatOperand::Var(term.var),
            None if sum.terms.is_empty() => FloatOperand::Const(sum.constant),
            None => FloatOperand::Var(self.float_variable(number)?),
        })
    }

    /// A float variable with the value of a number.
    pub fn float_variable(&mut self, number: &Datum) -> Evaluated<VarId> {
        let sum = self.spread(number).and_then(|sum| self.normalised(sum))?;
        match (sum.plain(), self.shared.float_sums.get(&sum)) {
            (Some(FloatTerm { var, is_float: true, .. }), _) | (_, Some(&var)) => Ok(var),
            _ => self.own_float_variable(number).inspect(|&var| _ = self.shared.float_sums.insert(sum, var)),
        }
    }

    /// A new float variable with the value of a number, which nothing else constrains.
    pub fn own_float_variable(&mut self, number: &Datum) -> Evaluated<VarId> {
        let mut sum = self.spread(number).and_then(|sum| self.normalised(sum))?;
        if sum.terms.is_empty() {
            check_range(sum.constant)?;
        }
        let var = self.new_float(self.sum_interval(&sum));
        if !sum.terms.is_empty() {
            sum.add(FloatSum::of_float(var).map(|it| -it));
            self.define(row(&sum, Relation::Equal));
        }
        Ok(var)
    }
}
