//! The functions of floats that are not fixed.

use clpzinc_solver_core::floats::{Curve, Interval, Relation};

use super::sums::row;
use crate::eval::{Evaluated, Fault};
use crate::flat::{CURVES, FloatBody, FloatOperand, VarId};
use crate::flatten::datum::Datum;
use crate::flatten::float_sum::{FloatSum, FloatTerm};
use crate::flatten::goal::Goal;
use crate::flatten::lower::builder::Builder;
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

impl Builder {
    /// A function of the prelude that takes one float.
    pub fn float_function(&mut self, name: &str, number: &Datum) -> Evaluated<Datum> {
        match name {
            "floor" => self.signed_floor(1, number, 0.0),
            "ceil" => self.signed_floor(-1, number, 0.0),
            "round" => {
                let (upwards, downwards) = (self.signed_floor(1, number, 0.5)?, self.signed_floor(-1, number, 0.5)?);
                let is_natural = self.compare(BinaryOp::GreaterEqual, number, &Datum::Float(0.0), Goal::EXACT)?;
                self.choose(is_natural, upwards, downwards)
            }
            _ => match CURVES.iter().find(|curve| curve.0 == name) {
                Some(&(_, curve)) => self.curve(curve, number),
                None => Err(Fault::error(format!("`{name}` needs a fixed argument"))),
            },
        }
    }

    /// `sign * floor(sign * number + shift)`.
    fn signed_floor(&mut self, sign: i64, number: &Datum, shift: f64) -> Evaluated<Datum> {
        let signed = self.float_arithmetic(BinaryOp::Multiply, Datum::Float(sign as f64), number.clone())?;
        let floor = match self.float_sum(&[signed, Datum::Float(shift)])? {
            Datum::Fraction(fraction) => self.fraction_floor(&fraction.0, fraction.1)?,
            Datum::FloatSum(sum) => self.float_floor((*sum).clone()),
            fixed => Datum::Int(fixed.as_float()?.floor() as i64),
        };
        self.affine(sign, &floor, 0)
    }

    fn float_floor(&mut self, mut sum: FloatSum) -> Datum {
        let Interval { low, high } = self.sum_interval(&sum);
        // The bounds are rounded, and a cast saturates to what stands for an infinity.
        let var = self.new_int(IntSet::range(low.floor() as i64, (high + 1e-9 * (1.0 + high.abs())).floor() as i64));
        sum.terms.push(FloatTerm { coefficient: -1.0, var, is_float: false });
        self.define(row(&sum.clone().map(|it| -it), Relation::LessEqual));
        sum.constant -= 1.0;
        self.define(row(&sum, Relation::Less));
        Datum::Var(var, 0)
    }

    pub(super) fn curve(&mut self, curve: Curve, number: &Datum) -> Evaluated<Datum> {
        let Interval { low, high } = curve.domain();
        let (mut safe, inside) = (number.clone(), if high.is_finite() { 0.0 } else { 1.0 });
        for (end, closed, open) in
            [(low, BinaryOp::GreaterEqual, BinaryOp::Greater), (high, BinaryOp::LessEqual, BinaryOp::Less)]
        {
            if end.is_finite() {
                let operator = if curve.value(end).is_finite() { closed } else { open };
                safe =
                    self.confine_float(&safe, operator, end, inside, "the function is undefined for its argument")?;
            }
        }
        match self.float_operand(&safe)? {
            FloatOperand::Const(value) if curve.value(value).is_finite() => Ok(Datum::Float(curve.value(value))),
            FloatOperand::Const(_) => Err(Fault::error("the result is not a finite float")),
            FloatOperand::Var(argument) => {
                let Interval { low: least, high: most } = self.variable_interval(argument);
                let bounds = curve.image(Interval::new(least.clamp(low, high), most.clamp(low, high)));
                self.float_result(bounds, |result| FloatBody::Curve { curve, argument, result })
            }
        }
    }

    pub fn float_absolute(&mut self, number: &Datum) -> Evaluated<Datum> {
        match number {
            Datum::Fraction(it) => self.absolute(&it.0).map(|numerator| self.fraction(numerator, it.1)),
            Datum::FloatSum(_) => {
                let negated = self.float_negation(number.clone())?;
                let greater = self.float_extreme(true, &[number.clone(), negated])?;
                self.restrict_to_natural(&greater).map(|()| greater)
            }
            _ => Ok(Datum::Float(number.as_float()?.abs())),
        }
    }

    /// Tells the bounds what the constraints imply anyway.
    fn restrict_to_natural(&mut self, number: &Datum) -> Evaluated<()> {
        let guards = std::mem::take(&mut self.guards);
        let posted = self.compare(BinaryOp::GreaterEqual, number, &Datum::Float(0.0), Goal::POST);
        self.guards = guards;
        posted.map(drop)
    }

    /// The greatest or the least of `items` is one of them, and bounds them all. So it stays within mixed-integer programming.
    pub fn float_extreme(&mut self, is_max: bool, items: &[Datum]) -> Evaluated<Datum> {
        if let Some((numerators, denominator)) = self.numerators(items) {
            return self.extreme(is_max, &numerators).map(|numerator| self.fraction(numerator, denominator));
        }
        let sign = if is_max { 1.0 } else { -1.0 };
        let facing = |it: Interval| if is_max { it } else { Interval::new(-it.high, -it.low) };
        let bounds = items.iter().map(|item| self.float_bounds(item).map(facing)).collect::<Evaluated<Vec<_>>>()?;
        // One item always reaches the weaker bound, so those that cannot pass it are not needed.
        let anchor = (0..items.len()).max_by(|&one, &other| bounds[one].low.total_cmp(&bounds[other].low)).unwrap_or(0);
        let kept: Vec<usize> =
            (0..items.len()).filter(|&it| it == anchor || bounds[it].high > bounds[anchor].low).collect();
        if let [only] = kept[..] {
            return Ok(items[only].clone());
        }
        let mut operands = Vec::with_capacity(kept.len());
        for &position in kept.iter().filter(|&&it| bounds[it].high > f64::NEG_INFINITY) {
            operands.push(self.float_operand(&items[position])?);
        }
        let highest = kept.iter().map(|&it| bounds[it].high).fold(f64::NEG_INFINITY, f64::max);
        let index = self.new_int(IntSet::range(1, operands.len() as i64));
        let result = self.float_element(index, 1, &operands, facing(Interval::new(bounds[anchor].low, highest)))?;
        for operand in operands {
            let mut excess = match operand {
                FloatOperand::Const(constant) => FloatSum { terms: Vec::new(), constant },
                FloatOperand::Var(var) => {
                    let is_float = self.model.variable(var).is_float;
                    FloatSum { terms: vec![FloatTerm { coefficient: 1.0, var, is_float }], constant: 0.0 }
                }
            };
            excess.add(self.spread(&result)?.map(|it| -it));
            self.define(row(&excess.map(|it| sign * it), Relation::LessEqual));
        }
        Ok(result)
    }

    /// `items[index - first_index]`, for an index that is always in range.
    pub fn select_float(&mut self, index: VarId, first_index: i64, items: &[Datum]) -> Evaluated<Datum> {
        let operands = items.iter().map(|item| self.float_operand(item)).collect::<Evaluated<Vec<_>>>()?;
        let bounds =
            items.iter().try_fold(Interval::EMPTY, |all, item| self.float_bounds(item).map(|it| all.hull(it)))?;
        self.float_element(index, first_index, &operands, bounds)
    }

    fn float_element(
        &mut self,
        index: VarId,
        first_index: i64,
        items: &[FloatOperand],
        bounds: Interval,
    ) -> Evaluated<Datum> {
        if items.iter().any(|item| matches!(item, FloatOperand::Const(value) if value.is_infinite())) {
            return Err(Fault::error("a float variable cannot be infinite"));
        }
        self.budget.allocate::<FloatOperand>(items.len())?;
        self.float_result(bounds, |result| FloatBody::Element { index, first_index, items: items.to_vec(), result })
    }
}
