//! Which of the products and powers that can pass the solver's range may stop at its end without changing any answer.
//!
//! Such a result is **saturated**: at the end of the range it stands for every value from there on. That is exact if
//! everything that reads it treats all those values alike.

use clpzinc_solver_core::MAX_VALUE;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::Diagnostic;
use crate::flat::{
    Argument, Body, FlatModel, Function, Literal, Objective, Operand, Role, Term, VarId, Variable, for_each_argument,
};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};

fn is_moderate(value: i64) -> bool {
    value.unsigned_abs() < MAX_VALUE as u64
}

fn has_moderate_ends(set: &IntSet) -> bool {
    set.ranges()
        .iter()
        .flat_map(|&(low, high)| [low, high])
        .all(|end| is_moderate(end) || matches!(end, INFINITY | NEG_INFINITY))
}

/// The variables that may be saturated.
pub(super) fn saturable(model: &FlatModel) -> FxHashSet<VarId> {
    if model.overflows.is_empty() {
        return FxHashSet::default();
    }
    let mut proof = Proof { model, readers: FxHashMap::default(), refuted: Vec::new() };
    let mut results = FxHashSet::default();
    for constraint in &model.constraints {
        constraint.guards.iter().for_each(|&guard| proof.read_literal(guard));
        proof.read_body(&constraint.body);
        if let Body::Function { function, result: Operand::Var(result), .. } = constraint.body {
            let Variable { domain, role, .. } = model.variable(result);
            let is_candidate = keeps_saturation(function) && *role == Role::Introduced && has_moderate_ends(domain);
            // Two definitions would be compared with each other.
            if !results.insert(result) || !is_candidate {
                proof.refuted.push(result);
            }
        }
    }
    model.search.iter().for_each(|annotation| proof.read_arguments(&annotation.arguments));
    if let Objective::Minimize(Operand::Var(objective)) | Objective::Maximize(Operand::Var(objective)) = model.objective
    {
        proof.refuted.push(objective);
    }
    while let Some(variable) = proof.refuted.pop() {
        results.remove(&variable);
        proof.refuted.extend(proof.readers.remove(&variable).unwrap_or_default());
    }
    results
}

/// Where the search may have lost solutions to the range: at a product or a power that is not saturable.
pub(crate) fn overflow(model: &FlatModel) -> Option<Diagnostic> {
    let saturable = saturable(model);
    let is_exposed = |result: &VarId| !saturable.contains(result) && !model.variable(*result).domain.is_finite();
    let mut exposed = model.overflows.iter().filter(|it| is_exposed(&it.0)).map(|it| it.1.clone());
    let first = exposed.next()?;
    Some(exposed.take(3).fold(first, |error, other| error.with_label(other.span(), "or here")))
}

/// Whether a saturated first argument gives a result that is right, or saturated. But for a power, so does any argument.
fn keeps_saturation(function: Function) -> bool {
    !matches!(function, Function::Div | Function::Mod)
}

struct Proof<'m> {
    model: &'m FlatModel,
    /// For an unbounded result, the arguments that may be saturated only if it may.
    readers: FxHashMap<VarId, Vec<VarId>>,
    /// These need their exact values.
    refuted: Vec<VarId>,
}

impl Proof<'_> {
    fn size(&self, variable: VarId) -> u128 {
        let (low, high) = self.model.variable(variable).domain.bounds();
        low.unsigned_abs().max(high.unsigned_abs()).into()
    }

    fn read_literal(&mut self, literal: Literal) {
        if let Literal::Atom(atom) = literal
            && !is_moderate(atom.value)
        {
            self.refuted.push(atom.var);
        }
    }

    /// The widest term decides the comparison at the end of the range as it does beyond, if the rest stays within it.
    fn read_sum(&mut self, terms: &[Term], constant: i64) {
        let widest = terms.iter().map(|term| term.var).max_by_key(|&variable| self.size(variable));
        let rest = terms.iter().filter(|term| Some(term.var) != widest);
        let sizes = rest.clone().map(|term| u128::from(term.coefficient.unsigned_abs()) * self.size(term.var));
        let is_within = sizes.fold(constant.unsigned_abs().into(), u128::saturating_add) < MAX_VALUE as u128;
        self.refuted.extend(rest.map(|term| term.var).chain(widest.filter(|_| !is_within)));
    }

    fn read_arguments(&mut self, arguments: &[Argument]) {
        for_each_argument(arguments, |argument| match *argument {
            Argument::Var(variable) => self.refuted.push(variable),
            Argument::Literal(literal) => self.read_literal(literal),
            _ => {}
        });
    }

    fn read_body(&mut self, body: &Body) {
        match body {
            Body::Clause(literals) | Body::Xor(literals) => literals.iter().for_each(|&it| self.read_literal(it)),
            Body::Linear { terms, constant, truth, .. } => {
                self.read_literal(*truth);
                self.read_sum(terms, *constant);
            }
            Body::Member { var, set, truth } => {
                self.read_literal(*truth);
                self.refuted.extend((!has_moderate_ends(set)).then_some(*var));
            }
            Body::Function { function, arguments, result } => {
                let unbounded = result.variable().filter(|&result| self.size(result) >= MAX_VALUE as u128);
                for (position, argument) in arguments.iter().enumerate() {
                    if !keeps_saturation(*function) || *function == Function::Pow && position > 0 {
                        self.refuted.extend(argument.variable());
                    } else if let Some(result) = unbounded {
                        self.readers.entry(result).or_default().extend(argument.variable());
                    }
                }
            }
            Body::Element { index, array, result, .. } => {
                self.refuted.extend(array.iter().chain([result]).filter_map(|it| it.variable()).chain([*index]));
            }
            Body::Float(body) => self.refuted.extend(body.variables()),
            Body::Global(global) => self.read_arguments(&global.arguments),
        }
    }
}
