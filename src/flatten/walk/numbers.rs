//! Evaluates arithmetic. A linear expression is gathered into one sum, without a datum for each part.

use crate::diagnostics::check_stack;
use crate::eval::Evaluated;
use crate::eval::arithmetic::{integer_operation, multiply, negate};
use crate::flat::Literal;
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::sum::Sum;
use crate::flatten::walk::evaluator::Evaluator;
use crate::flatten::walk::generators::{Element, Need};
use crate::model::builtin::Builtin;
use crate::model::ir::{Class, Node, NodeKind};
use crate::syntax::ast::BinaryOp;

/// How an expression counts in a sum.
#[derive(Clone, Copy)]
pub struct Weight {
    pub coefficient: i64,
    /// 1 if the context can only gain by a greater sum, -1 if by a smaller one, and otherwise 0.
    pub helpful_sign: i64,
}

impl Weight {
    fn times(self, factor: i64) -> Evaluated<Weight> {
        Ok(Weight { coefficient: multiply(self.coefficient, factor)?, ..self })
    }
}

/// The operator and the operands of a sum or difference of floats that may depend on variables.
fn float_addition(node: &Node) -> Option<(BinaryOp, &[Node; 2])> {
    match &node.kind {
        NodeKind::Arithmetic(operator @ (BinaryOp::Add | BinaryOp::Subtract), operands)
            if node.class != Class::Int && !node.is_fixed =>
        {
            Some((*operator, operands))
        }
        _ => None,
    }
}

impl Evaluator {
    /// The value of a fixed integer expression.
    #[inline]
    pub fn int(&mut self, node: &Node) -> Evaluated<i64> {
        match node.kind {
            NodeKind::Int(value) => return Ok(value),
            NodeKind::Local(slot) => {
                if let Datum::Int(value) = *self.local(slot) {
                    return Ok(value);
                }
            }
            _ => {}
        }
        self.computed_int(node).map_err(|fault| fault.or_at(node.span))
    }

    fn computed_int(&mut self, node: &Node) -> Evaluated<i64> {
        check_stack(node.span)?;
        match &node.kind {
            NodeKind::Arithmetic(operator, operands) => {
                integer_operation(*operator, self.int(&operands[0])?, self.int(&operands[1])?)
            }
            NodeKind::Negate(operand) => self.int(operand).map(negate),
            NodeKind::ToInt(operand) => Datum::from(self.truth(operand, Goal::EXACT)?).as_int(),
            _ => self.evaluate(node)?.as_int(),
        }
    }

    /// The value of an arithmetic operator, or of `sum`.
    pub(super) fn number(&mut self, node: &Node) -> Evaluated<Datum> {
        match &node.kind {
            NodeKind::Negate(operand) if node.class != Class::Int => match self.evaluate(operand)? {
                Datum::Float(value) => Ok(Datum::Float(-value)),
                other => self.builder.float_negation(other),
            },
            _ if float_addition(node).is_some() => self.float_run(node),
            NodeKind::Arithmetic(operator, operands) if node.class != Class::Int => {
                let (left, right) = (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?);
                self.builder.float_arithmetic(*operator, left, right)
            }
            NodeKind::Builtin(_, arguments) if node.class != Class::Int => {
                let array = self.evaluate(&arguments[0])?;
                let present = self.builder.deopt(&array, Some(&Datum::Float(0.0)))?;
                self.builder.float_sum(&present.as_array()?.elements)
            }
            NodeKind::Arithmetic(..) | NodeKind::Negate(_) if node.is_fixed => self.computed_int(node).map(Datum::Int),
            _ => {
                let mut sum = Sum::default();
                self.gather_parts(node, Weight { coefficient: 1, helpful_sign: 0 }, &mut sum)?;
                self.builder.sum_datum(sum)
            }
        }
    }

    /// `a + b - c ...` of floats as one sum, from the first operand that is not fixed.
    fn float_run(&mut self, mut first: &Node) -> Evaluated<Datum> {
        let mut later = Vec::new();
        while let Some((operator, [left, right])) = float_addition(first) {
            later.push((operator, right));
            first = left;
        }
        let mut terms = vec![self.evaluate(first)?];
        for (operator, operand) in later.into_iter().rev() {
            let value = self.evaluate(operand)?;
            if !terms[0].is_open_float() {
                terms[0] = self.builder.float_arithmetic(operator, terms[0].clone(), value)?;
            } else if operator == BinaryOp::Add {
                terms.push(value);
            } else {
                terms.push(self.builder.float_negation(value)?);
            }
        }
        if terms.len() == 1 { Ok(terms.remove(0)) } else { self.builder.float_sum(&terms) }
    }

    /// Adds the node, times its weight, to `sum`.
    #[inline]
    pub(super) fn gather(&mut self, node: &Node, weight: Weight, sum: &mut Sum) -> Evaluated<()> {
        let gathered = if node.is_fixed && node.class == Class::Int {
            sum.add_constant(weight.coefficient, self.int(node)?)
        } else {
            self.gather_parts(node, weight, sum)
        };
        gathered.map_err(|fault| fault.or_at(node.span))
    }

    fn gather_parts(&mut self, node: &Node, weight: Weight, sum: &mut Sum) -> Evaluated<()> {
        check_stack(node.span)?;
        let coefficient = weight.coefficient;
        match &node.kind {
            NodeKind::Negate(operand) => self.gather(operand, weight.times(-1)?, sum),
            NodeKind::Arithmetic(operator, operands) => match (operator, &**operands) {
                (BinaryOp::Add | BinaryOp::Subtract, [left, right]) => {
                    self.gather(left, weight, sum)?;
                    self.gather(right, if *operator == BinaryOp::Add { weight } else { weight.times(-1)? }, sum)
                }
                (BinaryOp::Multiply, [factor, other] | [other, factor]) if factor.is_fixed => {
                    let factor = self.int(factor)?;
                    self.gather(other, weight.times(factor)?, sum)
                }
                (_, [left, right]) => {
                    let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
                    let earlier = self.builder.model.overflows.len();
                    let result = self.builder.nonlinear(*operator, &left, &right)?;
                    self.builder.place_overflows(earlier, |error| error.or_at(node.span));
                    self.builder.add_to(sum, coefficient, &result)
                }
            },
            NodeKind::ToInt(operand) => {
                match self.truth_value(operand, coefficient.signum() * weight.helpful_sign > 0)? {
                    Literal::Const(value) => sum.add_constant(coefficient, i64::from(value)),
                    literal => self.builder.add_literal(sum, coefficient, literal),
                }
            }
            NodeKind::Builtin(Builtin::Sum, arguments) => self
                .for_each_element(&arguments[0], Need::All, &mut |evaluator, element| {
                    match element {
                        Element::Node(node, _) => evaluator.gather(node, weight, sum),
                        Element::Datum(datum) => evaluator.gather_datum(datum, coefficient, sum),
                    }
                    .map(|()| true)
                })
                .map(drop),
            _ => {
                let datum = self.evaluate(node)?;
                self.gather_datum(&datum, coefficient, sum)
            }
        }
    }

    /// What is absent adds nothing.
    #[inline]
    fn gather_datum(&mut self, datum: &Datum, coefficient: i64, sum: &mut Sum) -> Evaluated<()> {
        if matches!(datum, Datum::Absent | Datum::Optional(_)) {
            let value = self.builder.deopt(datum, Some(&Datum::Int(0)))?;
            return self.builder.add_to(sum, coefficient, &value);
        }
        self.builder.add_to(sum, coefficient, datum)
    }
}
