//! Writes each flat constraint with FlatZinc's standard builtins. A guarded one becomes a reified one and a clause.

use std::sync::Arc;

use smallvec::SmallVec;

use super::text::{List, Piece, Scalar};
use super::variables::{Signed, Writer};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::constraint::{Body, Constraint, Term};
use crate::flat::literal::{Literal, Operand, VarId};
use crate::flat::operator::{Function, Relation};

type Scalars = SmallVec<[Scalar; 8]>;

impl Writer<'_> {
    pub fn constraint(&mut self, Constraint { guards, body }: &Constraint) -> Result<()> {
        let is_plain = |truth: &Literal| guards.is_empty() && *truth == Literal::TRUE;
        match body {
            Body::Clause(literals) => {
                let literals: SmallVec<[Signed; 8]> = literals.iter().map(|&literal| self.signed(literal)).collect();
                self.clause(guards, &literals);
            }
            Body::Linear { terms, relation, constant, truth, by_domain }
                if guards.is_empty() && self.signed(*truth).is_positive =>
            {
                let truth = (!is_plain(truth)).then(|| self.boolean(*truth));
                self.linear(terms, *relation, *constant, |writer, [plain, reified], arguments| match &truth {
                    None if *by_domain => {
                        writer.constraints.push("constraint ").call(plain, arguments);
                        writer.constraints.push(" :: domain;\n");
                    }
                    None => writer.constraints.constraint(plain, arguments),
                    Some(truth) => {
                        let arguments: SmallVec<[&dyn Piece; 4]> =
                            arguments.iter().copied().chain([truth as _]).collect();
                        writer.constraints.constraint(reified, &arguments);
                    }
                });
            }
            Body::Linear { terms, relation, constant, truth, .. } => {
                let holds = self.linear(terms, *relation, *constant, |writer, [_, name], arguments| {
                    writer.reified(name, arguments)
                });
                self.equivalence(guards, holds, *truth);
            }
            Body::Member { var, set, truth } if is_plain(truth) && self.writes_set(set) => {
                let value = self.integer(Operand::Var(*var));
                self.constraints.constraint("set_in", &[&value, set]);
            }
            Body::Member { var, set, truth } => {
                let holds = self.membership(*var, set);
                self.equivalence(guards, holds, *truth);
            }
            Body::Xor(literals) => self.xor(guards, literals),
            Body::Function { function, arguments, result } if self.is_basic => {
                self.basic_function(*function, arguments, *result).ok_or_else(|| {
                    Diagnostic::error(
                        Span::NONE,
                        "a power with a variable exponent has too many values for basic FlatZinc",
                    )
                    .with_help("give its variables tighter bounds, or use `--emit fzn`")
                })?;
            }
            Body::Function { function, arguments, result } => self.function(*function, arguments, *result),
            Body::Element { index, first_index, array, result } => self.element(*index, *first_index, array, *result),
            Body::Float(body) => self.float_constraint(guards, body),
            Body::Global(global) => self.global(global),
        }
        Ok(())
    }

    /// The guards imply one of the literals.
    pub fn clause(&mut self, guards: &[Literal], literals: &[Signed]) {
        let (mut positive, mut negative) = (Scalars::new(), Scalars::new());
        for literal in guards.iter().map(|&guard| !self.signed(guard)).chain(literals.iter().copied()) {
            match literal.boolean {
                Scalar::Bool(true) => return,
                Scalar::Bool(false) => {}
                boolean if literal.is_positive => positive.push(boolean),
                boolean => negative.push(boolean),
            }
        }
        if positive.is_empty() && negative.is_empty() {
            self.constraints.constraint("bool_eq", &[&"false", &"true"]);
        } else {
            self.constraints.constraint("bool_clause", &[&List(&positive), &List(&negative)]);
        }
    }

    fn equivalence(&mut self, guards: &[Literal], holds: Scalar, truth: Literal) {
        let (holds, truth) = (Signed::of(holds), self.signed(truth));
        self.clause(guards, &[holds, !truth]);
        self.clause(guards, &[!holds, truth]);
    }

    /// Gives `write` the builtin's plain and reified names, and its arguments.
    fn linear<T>(
        &mut self,
        terms: &[Term],
        relation: Relation,
        constant: i64,
        write: impl FnOnce(&mut Self, [&str; 2], &[&dyn Piece]) -> T,
    ) -> T {
        let (binary, general) = match relation {
            Relation::Eq => (["int_eq", "int_eq_reif"], ["int_lin_eq", "int_lin_eq_reif"]),
            Relation::Le => (["int_le", "int_le_reif"], ["int_lin_le", "int_lin_le_reif"]),
            Relation::Ne => (["int_ne", "int_ne_reif"], ["int_lin_ne", "int_lin_ne_reif"]),
        };
        let variables: Scalars = terms.iter().map(|term| self.integer(Operand::Var(term.var))).collect();
        match (terms, constant) {
            ([Term { coefficient: 1, .. }], _) => write(self, binary, &[&variables[0], &constant]),
            ([Term { coefficient: 1, .. }, Term { coefficient: -1, .. }], 0) => {
                write(self, binary, &[&variables[0], &variables[1]])
            }
            ([Term { coefficient: -1, .. }, Term { coefficient: 1, .. }], 0) => {
                write(self, binary, &[&variables[1], &variables[0]])
            }
            _ => {
                write(self, general, &[&List(terms.iter().map(|term| term.coefficient)), &List(&variables), &constant])
            }
        }
    }

    fn xor(&mut self, guards: &[Literal], literals: &[Literal]) {
        let (mut booleans, mut needs_odd) = (Scalars::new(), true);
        for &literal in literals {
            match self.signed(literal) {
                Signed { boolean: Scalar::Bool(value), .. } => needs_odd ^= value,
                Signed { boolean, is_positive } => {
                    booleans.push(boolean);
                    needs_odd ^= !is_positive;
                }
            }
        }
        if let ([left, right], []) = (&booleans[..], guards) {
            return self.constraints.constraint(if needs_odd { "bool_not" } else { "bool_eq" }, &[left, right]);
        }
        let is_odd = booleans.into_iter().reduce(|sum, next| self.reified("bool_xor", &[&sum, &next]));
        let is_odd = Signed::of(is_odd.unwrap_or(Scalar::Bool(false)));
        self.clause(guards, &[if needs_odd { is_odd } else { !is_odd }]);
    }

    fn function(&mut self, function: Function, arguments: &[Operand], result: Operand) {
        let arguments: Scalars = arguments.iter().map(|&argument| self.integer(argument)).collect();
        let result = self.integer(result);
        let name = match function {
            Function::Times => "int_times",
            Function::Div => "int_div",
            Function::Mod => "int_mod",
            Function::Pow => "int_pow",
            Function::Abs => "int_abs",
            Function::Min => "int_min",
            Function::Max => "int_max",
        };
        match (function, &arguments[..]) {
            (Function::Pow, [base, Scalar::Int(2)]) => self.constraints.constraint("int_times", &[base, base, &result]),
            (_, [left, right]) => self.constraints.constraint(name, &[left, right, &result]),
            (Function::Min, _) => self.constraints.constraint("array_int_minimum", &[&result, &List(&arguments)]),
            (Function::Max, _) => self.constraints.constraint("array_int_maximum", &[&result, &List(&arguments)]),
            _ => self.constraints.constraint(name, &[&arguments[0], &result]),
        }
    }

    fn element(&mut self, index: VarId, first_index: i64, array: &Arc<[Operand]>, result: Operand) {
        let is_fixed = array.iter().all(|element| matches!(element, Operand::Const(_)));
        let name = match self.shared_arrays.get(&array.as_ptr()) {
            Some(&name) => name,
            None => {
                let name = Scalar::Array(self.shared_arrays.len() as u32);
                self.shared_arrays.insert(array.as_ptr(), name);
                let elements: Vec<Scalar> = array.iter().map(|&element| self.integer(element)).collect();
                let (section, kind) =
                    if is_fixed { (&mut self.constants, "int") } else { (&mut self.arrays, "var int") };
                section.push("array [1..").push(array.len() as i64).push("] of ").push(kind).push(": ").push(name);
                section.push(" = ").push(List(&elements)).push(";\n");
                name
            }
        };
        let (index, result) = (self.index(index, first_index), self.integer(result));
        let builtin = if is_fixed { "array_int_element" } else { "array_var_int_element" };
        self.constraints.constraint(builtin, &[&index, &name, &result]);
    }
}
