//! The constraints on floats. An integer or a Boolean may stand wherever a float may.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use clpzinc_solver_core::floats::{Curve, Relation};

use crate::flat::literal::VarId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FloatOperand {
    Const(f64),
    Var(VarId),
}

/// Each but a linear one defines its result, for all values that the other constraints leave to its arguments.
#[derive(Clone, Debug, PartialEq)]
pub enum FloatBody {
    Linear { terms: Vec<(f64, VarId)>, relation: Relation, constant: f64 },
    Product { factors: [VarId; 2], result: VarId },
    Quotient { dividend: FloatOperand, divisor: VarId, result: VarId },
    Curve { curve: Curve, argument: VarId, result: VarId },
    Element { index: VarId, first_index: i64, items: Vec<FloatOperand>, result: VarId },
}

impl FloatBody {
    pub fn variables_mut(&mut self) -> Vec<&mut VarId> {
        fn variable(operand: &mut FloatOperand) -> Option<&mut VarId> {
            if let FloatOperand::Var(var) = operand { Some(var) } else { None }
        }
        match self {
            FloatBody::Linear { terms, .. } => terms.iter_mut().map(|term| &mut term.1).collect(),
            FloatBody::Product { factors: [left, right], result } => vec![left, right, result],
            FloatBody::Quotient { dividend, divisor, result } => {
                variable(dividend).into_iter().chain([divisor, result]).collect()
            }
            FloatBody::Curve { argument, result, .. } => vec![argument, result],
            FloatBody::Element { index, items, result, .. } => {
                items.iter_mut().filter_map(variable).chain([index, result]).collect()
            }
        }
    }

    pub fn variables(&self) -> Vec<VarId> {
        self.clone().variables_mut().into_iter().map(|var| *var).collect()
    }
}

/// Equal bodies have equal bits, but for the sign of a zero.
impl Hash for FloatBody {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let bits = |operand: &FloatOperand| match *operand {
            FloatOperand::Const(value) => Err(value.to_bits()),
            FloatOperand::Var(var) => Ok(var),
        };
        (discriminant(self), self.variables()).hash(state);
        match self {
            FloatBody::Linear { terms, relation, constant } => {
                (terms.iter().map(|term| term.0.to_bits()).collect::<Vec<_>>(), relation, constant.to_bits())
                    .hash(state);
            }
            FloatBody::Product { .. } => {}
            FloatBody::Quotient { dividend, .. } => bits(dividend).hash(state),
            FloatBody::Curve { curve: Curve::Power(exponent), .. } => exponent.to_bits().hash(state),
            FloatBody::Curve { curve, .. } => discriminant(curve).hash(state),
            FloatBody::Element { first_index, items, .. } => {
                (first_index, items.iter().map(bits).collect::<Vec<_>>()).hash(state)
            }
        }
    }
}

/// The curves that have a name in MiniZinc, and after `float_` in FlatZinc.
pub const CURVES: [(&str, Curve); 17] = [
    ("sqrt", Curve::Sqrt),
    ("exp", Curve::Exp),
    ("ln", Curve::Ln),
    ("log2", Curve::Log2),
    ("log10", Curve::Log10),
    ("sin", Curve::Sin),
    ("cos", Curve::Cos),
    ("tan", Curve::Tan),
    ("asin", Curve::Asin),
    ("acos", Curve::Acos),
    ("atan", Curve::Atan),
    ("sinh", Curve::Sinh),
    ("cosh", Curve::Cosh),
    ("tanh", Curve::Tanh),
    ("asinh", Curve::Asinh),
    ("acosh", Curve::Acosh),
    ("atanh", Curve::Atanh),
];
