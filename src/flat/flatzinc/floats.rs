//! Writes the constraints on floats.

use clpzinc_solver_core::floats::{Curve, Relation};

use super::text::{List, Scalar};
use super::variables::{Signed, Writer};
use crate::flat::float::{CURVES, FloatBody, FloatOperand};
use crate::flat::literal::{Literal, VarId};

impl Writer<'_> {
    pub fn float_constraint(&mut self, guards: &[Literal], body: &FloatBody) {
        match *body {
            FloatBody::Linear { ref terms, relation, constant } => self.float_linear(guards, terms, relation, constant),
            FloatBody::Product { factors: [left, right], result } => {
                self.float_call("float_times", [left, right, result].map(FloatOperand::Var));
            }
            FloatBody::Quotient { dividend, divisor, result } => {
                self.float_call("float_div", [dividend, FloatOperand::Var(divisor), FloatOperand::Var(result)]);
            }
            FloatBody::Curve { curve, argument, result } => {
                let [argument, result] = [argument, result].map(FloatOperand::Var);
                match curve {
                    Curve::Power(2.0) => self.float_call("float_times", [argument, argument, result]),
                    Curve::Power(exponent) => {
                        self.float_call("float_pow", [argument, FloatOperand::Const(exponent), result])
                    }
                    _ => {
                        let name = CURVES.iter().find(|named| named.1 == curve).map_or("", |named| named.0);
                        self.float_call(&format!("float_{name}"), [argument, result]);
                    }
                }
            }
            FloatBody::Element { index, first_index, ref items, result } => {
                let is_fixed = items.iter().all(|item| matches!(item, FloatOperand::Const(_)));
                let items: Vec<Scalar> = items.iter().map(|&item| self.float(item)).collect();
                let (index, result) = (self.index(index, first_index), self.float(FloatOperand::Var(result)));
                let name = if is_fixed { "array_float_element" } else { "array_var_float_element" };
                self.constraints.constraint(name, &[&index, &List(&items), &result]);
            }
        }
    }

    fn float_call<const N: usize>(&mut self, name: &str, arguments: [FloatOperand; N]) {
        let arguments = arguments.map(|argument| self.float(argument));
        self.constraints.constraint(name, &arguments.each_ref().map(|argument| argument as _));
    }

    fn float_linear(&mut self, guards: &[Literal], terms: &[(f64, VarId)], relation: Relation, constant: f64) {
        let name = match relation {
            Relation::Equal => "float_lin_eq",
            Relation::LessEqual => "float_lin_le",
            Relation::Less => "float_lin_lt",
        };
        let variables: Vec<Scalar> = terms.iter().map(|term| self.float(FloatOperand::Var(term.1))).collect();
        let coefficients = List(terms.iter().map(|term| Scalar::float(term.0)));
        let arguments = [&coefficients as _, &List(&variables) as _, &Scalar::float(constant) as _];
        if guards.is_empty() {
            self.constraints.constraint(name, &arguments);
        } else {
            let holds = self.reified(&format!("{name}_reif"), &arguments);
            self.clause(guards, &[Signed::of(holds)]);
        }
    }
}
