//! How the model uses each variable, which decides how strongly the constraints on it are propagated.

use crate::annotations::gates;
use crate::flat::{Argument, Body, Constraint, FlatModel, Literal, Operand, Relation, VarId, for_each_argument};

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// Only the search opens it, and what it guards lies dormant until then.
    pub(super) is_gate: bool,
    pub(super) is_index: bool,
    /// How many constraints and annotations look between its bounds.
    pub(super) hole_readers: u32,
    /// How many linear constraints and functions it is in.
    pub(super) arithmetic_uses: u32,
}

pub(super) struct Survey {
    usages: Vec<Usage>,
}

impl Survey {
    pub(super) fn of(model: &FlatModel) -> Survey {
        let mut survey = Survey { usages: vec![Usage::default(); model.variables.len()] };
        for constraint in &model.constraints {
            if let Body::Element { index, .. } = constraint.body {
                survey.usages[index.index()].is_index = true;
            }
        }
        model.constraints.iter().for_each(|constraint| survey.read_constraint(constraint));
        model.search.iter().for_each(|annotation| survey.read_arguments(&annotation.arguments));
        gates(model).into_iter().for_each(|gate| survey.usages[gate.index()].is_gate = true);
        survey
    }

    pub(super) fn usage(&self, variable: VarId) -> Usage {
        self.usages[variable.index()]
    }

    /// Whether this is an equation to propagate on domains. The model may ask for that. A short one on an array index
    /// always is, so that an access with several indices is as strong as one with a single index.
    pub(super) fn is_by_domain(&self, constraint: &Constraint) -> bool {
        matches!(&constraint.body, Body::Linear { terms, relation: Relation::Eq, truth: Literal::TRUE, by_domain, .. }
            if constraint.guards.is_empty()
                && (*by_domain || terms.len() <= 5 && terms.iter().any(|term| self.usage(term.var).is_index)))
    }

    /// Whether anything but the element constraint that defines it would see a hole in `result`.
    pub(super) fn are_holes_read(&self, result: Operand) -> bool {
        matches!(result, Operand::Var(variable) if self.usage(variable).hole_readers > 1)
    }

    fn read_variable(&mut self, variable: VarId) {
        let readers = &mut self.usages[variable.index()].hole_readers;
        *readers = readers.saturating_add(1);
    }

    fn read_literal(&mut self, literal: Literal) {
        if let Literal::Atom(atom) = literal {
            self.read_variable(atom.var);
        }
    }

    fn read_constraint(&mut self, constraint: &Constraint) {
        constraint.guards.iter().for_each(|&guard| self.read_literal(guard));
        match &constraint.body {
            Body::Clause(literals) | Body::Xor(literals) => literals.iter().for_each(|&it| self.read_literal(it)),
            Body::Linear { terms, relation, truth, .. } => {
                self.read_literal(*truth);
                terms.iter().for_each(|term| self.usages[term.var.index()].arithmetic_uses += 1);
                if *relation != Relation::Le && terms.len() <= 2 || self.is_by_domain(constraint) {
                    terms.iter().for_each(|term| self.read_variable(term.var));
                }
            }
            Body::Member { var, truth, .. } => {
                self.read_variable(*var);
                self.read_literal(*truth);
            }
            Body::Function { arguments, result, .. } => {
                for operand in arguments.iter().chain([result]) {
                    if let Operand::Var(variable) = *operand {
                        self.usages[variable.index()].arithmetic_uses += 1;
                    }
                }
            }
            Body::Element { index, array, result, .. } => {
                self.read_variable(*index);
                for operand in array.iter().chain([result]) {
                    if let Operand::Var(variable) = *operand {
                        self.read_variable(variable);
                    }
                }
            }
            Body::Float(body) => {
                body.variables().into_iter().for_each(|variable| self.usages[variable.index()].arithmetic_uses += 1);
            }
            Body::Global(global) => self.read_arguments(&global.arguments),
        }
    }

    fn read_arguments(&mut self, arguments: &[Argument]) {
        for_each_argument(arguments, |argument| match *argument {
            Argument::Var(variable) => self.read_variable(variable),
            Argument::Literal(literal) => self.read_literal(literal),
            _ => {}
        });
    }
}
