//! How often each variable is mentioned, as constraints and annotations are taken away.

use crate::flat::{Argument, Body, Constraint, FlatModel, Literal, Objective, Role, VarId, for_each_argument};

pub(super) struct Usage {
    counts: Vec<u32>,
    /// By constraint.
    pub is_dropped: Vec<bool>,
}

impl Usage {
    pub fn of(model: &FlatModel, search: &[Argument]) -> Usage {
        // A decision is needed even if nothing mentions it.
        let counts = model.variables.iter().map(|variable| u32::from(variable.role == Role::Decision)).collect();
        let mut usage = Usage { counts, is_dropped: vec![false; model.constraints.len()] };
        model.constraints.iter().for_each(|constraint| for_each_mention(constraint, |variable| usage.add(variable)));
        for_each_variable(search, |variable| usage.add(variable));
        if let Objective::Minimize(objective) | Objective::Maximize(objective) = model.objective {
            objective.variable().into_iter().for_each(|variable| usage.add(variable));
        }
        usage
    }

    pub fn count(&self, variable: VarId) -> u32 {
        self.counts[variable.index()]
    }

    pub fn add(&mut self, variable: VarId) {
        self.counts[variable.index()] += 1;
    }

    pub fn drop_constraint(&mut self, place: usize, model: &FlatModel) {
        self.is_dropped[place] = true;
        for_each_mention(&model.constraints[place], |variable| self.counts[variable.index()] -= 1);
    }

    pub fn drop_annotation(&mut self, member: &Argument) {
        for_each_variable(std::slice::from_ref(member), |variable| self.counts[variable.index()] -= 1);
    }
}

fn for_each_variable(arguments: &[Argument], mut visit: impl FnMut(VarId)) {
    for_each_argument(arguments, |argument| match *argument {
        Argument::Var(variable) => visit(variable),
        Argument::Literal(Literal::Atom(atom)) => visit(atom.var),
        _ => {}
    });
}

fn for_each_mention(constraint: &Constraint, mut visit: impl FnMut(VarId)) {
    let of_literal = |literal: &Literal| literal.variable();
    constraint.guards.iter().filter_map(of_literal).for_each(&mut visit);
    match &constraint.body {
        Body::Clause(literals) | Body::Xor(literals) => literals.iter().filter_map(of_literal).for_each(visit),
        Body::Linear { terms, truth, .. } => terms.iter().map(|term| term.var).chain(truth.variable()).for_each(visit),
        Body::Member { var, truth, .. } => truth.variable().into_iter().chain([*var]).for_each(visit),
        Body::Function { arguments, result, .. } => {
            arguments.iter().chain([result]).filter_map(|operand| operand.variable()).for_each(visit);
        }
        Body::Element { index, array, result, .. } => {
            array.iter().chain([result]).filter_map(|operand| operand.variable()).chain([*index]).for_each(visit);
        }
        Body::Global(global) => for_each_variable(&global.arguments, visit),
    }
}
