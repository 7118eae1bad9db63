//! Makes the variables that FlatZinc needs and the flat model does not: for atoms, and for Booleans used as integers.

use std::ops::Not;

use rustc_hash::FxHashMap;

use super::text::{List, Names, Piece, Scalar, Text, Variable, is_writable};
use crate::flat::float::FloatOperand;
use crate::flat::literal::{Atom, Comparison, Literal, Operand, VarId};
use crate::flat::model::FlatModel;
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};

/// A Boolean of the FlatZinc, or its negation.
#[derive(Clone, Copy)]
pub struct Signed {
    pub boolean: Scalar,
    pub is_positive: bool,
}

impl Signed {
    pub fn of(boolean: Scalar) -> Signed {
        Signed { boolean, is_positive: true }
    }
}

impl Not for Signed {
    type Output = Signed;

    fn not(self) -> Signed {
        match self.boolean {
            Scalar::Bool(value) => Signed::of(Scalar::Bool(!value)),
            boolean => Signed { boolean, is_positive: !self.is_positive },
        }
    }
}

/// How an added variable is defined, so that each is made once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Definition {
    Atom(Atom),
    Integer(Scalar),
    Float(Scalar),
    Negation(Scalar),
    Shifted(VarId, i64),
}

/// The sections of the FlatZinc, which all grow as the constraints are written.
pub struct Writer<'a> {
    pub model: &'a FlatModel,
    pub names: &'a Names,
    /// Whether to use only the builtins that every solver has.
    pub is_basic: bool,
    pub constants: Text<'a>,
    pub variables: Text<'a>,
    pub arrays: Text<'a>,
    pub constraints: Text<'a>,
    /// Arrays that several element constraints share, by their address.
    pub shared_arrays: FxHashMap<*const Operand, Scalar>,
    defined: FxHashMap<Definition, Scalar>,
    variable_count: u32,
}

impl<'a> Writer<'a> {
    pub fn new(model: &'a FlatModel, names: &'a Names, is_basic: bool) -> Writer<'a> {
        Writer {
            model,
            names,
            is_basic,
            constants: Text::new(names),
            variables: Text::new(names),
            arrays: Text::new(names),
            constraints: Text::new(names),
            shared_arrays: FxHashMap::default(),
            defined: FxHashMap::default(),
            variable_count: model.variables.len() as u32,
        }
    }

    pub fn fresh(&mut self, domain: &dyn Piece) -> Scalar {
        let variable = Variable(self.variable_count);
        self.variable_count += 1;
        self.variables.push("var ").push(domain).push(": ").push(variable).push(" :: var_is_introduced;\n");
        Scalar::Variable(variable)
    }

    /// A new Boolean that is the last argument of a constraint.
    pub fn reified(&mut self, name: &str, arguments: &[&dyn Piece]) -> Scalar {
        let truth = self.fresh(&"bool");
        self.constraints
            .push("constraint ")
            .push(name)
            .push("(")
            .separated(arguments)
            .push(",")
            .push(truth)
            .push(");\n");
        truth
    }

    fn once(&mut self, definition: Definition, make: impl FnOnce(&mut Self) -> Scalar) -> Scalar {
        if let Some(&known) = self.defined.get(&definition) {
            return known;
        }
        let made = make(self);
        self.defined.insert(definition, made);
        made
    }

    pub fn integer(&mut self, operand: Operand) -> Scalar {
        match operand {
            Operand::Const(value) => Scalar::Int(value),
            Operand::Var(var) if self.model.variable(var).is_bool => self.as_integer(Scalar::Variable(Variable(var.0))),
            Operand::Var(var) => Scalar::Variable(Variable(var.0)),
        }
    }

    pub fn as_integer(&mut self, boolean: Scalar) -> Scalar {
        if let Scalar::Bool(value) = boolean {
            return Scalar::Int(value.into());
        }
        self.once(Definition::Integer(boolean), |writer| {
            let integer = writer.fresh(&"0..1");
            writer.constraints.constraint("bool2int", &[&boolean, &integer]);
            integer
        })
    }

    pub fn float(&mut self, operand: FloatOperand) -> Scalar {
        match operand {
            FloatOperand::Const(value) => Scalar::float(value),
            FloatOperand::Var(var) if self.model.variable(var).is_float => Scalar::Variable(Variable(var.0)),
            FloatOperand::Var(var) => {
                let integer = self.integer(Operand::Var(var));
                self.once(Definition::Float(integer), |writer| {
                    let float = writer.fresh(&"float");
                    writer.constraints.constraint("int2float", &[&integer, &float]);
                    float
                })
            }
        }
    }

    /// `var - first + 1`, for an array that FlatZinc must index from 1.
    pub fn index(&mut self, var: VarId, first: i64) -> Scalar {
        let index = self.integer(Operand::Var(var));
        if first == 1 {
            return index;
        }
        self.once(Definition::Shifted(var, first), |writer| {
            let shifted = writer.fresh(&"int");
            writer
                .constraints
                .constraint("int_lin_eq", &[&"[1,-1]", &List([index, shifted]), &first.saturating_sub(1)]);
            shifted
        })
    }

    pub fn signed(&mut self, literal: Literal) -> Signed {
        let atom = match literal {
            Literal::Const(value) => return Signed::of(Scalar::Bool(value)),
            Literal::Atom(atom) => atom,
        };
        let variable = Scalar::Variable(Variable(atom.var.0));
        if self.model.variable(atom.var).is_bool {
            let (at_zero, at_one) = (atom.holds_for(0), atom.holds_for(1));
            return if at_zero == at_one {
                Signed::of(Scalar::Bool(at_one))
            } else {
                Signed { boolean: variable, is_positive: at_one }
            };
        }
        let name = match atom.comparison {
            Comparison::Eq => "int_eq_reif",
            Comparison::Le => "int_le_reif",
            Comparison::Ne | Comparison::Ge => return !self.signed(!literal),
        };
        Signed::of(self.once(Definition::Atom(atom), |writer| writer.reified(name, &[&variable, &atom.value])))
    }

    /// A Boolean that is true exactly when `signed` is.
    pub fn unsigned(&mut self, signed: Signed) -> Scalar {
        if signed.is_positive {
            return signed.boolean;
        }
        self.once(Definition::Negation(signed.boolean), |writer| writer.reified("bool_not", &[&signed.boolean]))
    }

    pub fn boolean(&mut self, literal: Literal) -> Scalar {
        let signed = self.signed(literal);
        self.unsigned(signed)
    }

    /// Whether a membership in this set is to be written with the set.
    pub fn writes_set(&self, set: &IntSet) -> bool {
        !self.is_basic && is_writable(set)
    }

    /// A Boolean for `var in set`. Without the set, that is whether the value has passed an odd number of its ends.
    pub fn membership(&mut self, var: VarId, set: &IntSet) -> Scalar {
        if self.writes_set(set) {
            let value = self.integer(Operand::Var(var));
            return self.reified("set_in_reif", &[&value, set]);
        }
        let at_least = |value: i64| Literal::new(var, Comparison::Ge, value);
        let ends = set.ranges().iter().flat_map(|&(low, high)| {
            [
                Some(if low == NEG_INFINITY { Literal::TRUE } else { at_least(low) }),
                (high != INFINITY).then(|| at_least(high + 1)),
            ]
        });
        let passed: Vec<Scalar> = ends.flatten().map(|end| self.boolean(end)).collect();
        passed.into_iter().reduce(|odd, next| self.reified("bool_xor", &[&odd, &next])).unwrap_or(Scalar::Bool(false))
    }
}
