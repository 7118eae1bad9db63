//! The variables whose values follow from reads, each with the constraint that says how.
//!
//! Such a constraint holds for some value of its variable whatever the reads give, so it can go when nothing else
//! needs the variable.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::linear::{Condition, Linear};
use super::ranges::{bounds, function_bounds, sum_bounds};
use super::shapes::{call, read_target};
use crate::flat::{Argument, Body, FlatModel, Function, Literal, Operand, Relation, Role, VarId, for_each_argument};

pub(super) enum Formula {
    Read,
    Sum(Linear),
    Truth(Condition),
    Apply(Function, Box<[Operand]>),
    /// An entry of an array of values.
    Select(Access),
    /// An entry of an array of the kernel's variables. It has no value of its own, and stands for that variable.
    Alias(Access),
}

pub(super) struct Access {
    pub index: VarId,
    pub first_index: i64,
    pub array: Arc<[Operand]>,
}

#[derive(Default)]
pub(super) struct Formulas {
    by_variable: FxHashMap<VarId, Formula>,
    /// Each variable that is no read with the place of its constraint, after those that it depends on.
    pub definitions: Vec<(VarId, usize)>,
}

impl Formulas {
    pub fn of(model: &FlatModel, search: &[Argument]) -> Formulas {
        let mut formulas = Formulas::default();
        let mut reads: FxHashMap<VarId, usize> = FxHashMap::default();
        for_each_argument(search, |argument| {
            if let Some(target) = call(argument).and_then(|(name, arguments)| read_target(name, arguments)) {
                *reads.entry(target).or_default() += 1;
            }
        });
        for (target, count) in reads {
            if count == 1 && formulas.is_free(target, model) && model.variable(target).domain.is_range() {
                formulas.by_variable.insert(target, Formula::Read);
            }
        }
        for (place, constraint) in model.constraints.iter().enumerate().filter(|(_, it)| it.guards.is_empty()) {
            if let Some((variable, formula)) = formulas.defined_by(&constraint.body, model) {
                formulas.by_variable.insert(variable, formula);
                formulas.definitions.push((variable, place));
            }
        }
        formulas
    }

    pub fn get(&self, variable: VarId) -> Option<&Formula> {
        self.by_variable.get(&variable)
    }

    pub fn variables(&self) -> impl Iterator<Item = VarId> {
        self.by_variable.keys().copied()
    }

    fn is_value(&self, operand: Operand) -> bool {
        operand.variable().is_none_or(|variable| self.get(variable).is_some_and(|it| !matches!(it, Formula::Alias(_))))
    }

    /// Whether a formula may be given to the variable.
    fn is_free(&self, variable: VarId, model: &FlatModel) -> bool {
        model.variable(variable).role == Role::Introduced
            && self.get(variable).is_none()
            && bounds(Operand::Var(variable), model).is_some_and(|(low, high)| low < high)
    }

    fn defined_by(&self, body: &Body, model: &FlatModel) -> Option<(VarId, Formula)> {
        let holds_all = |variable: VarId, (low, high)| model.variable(variable).domain.contains_range(low, high);
        let (variable, formula) = match body {
            Body::Linear { terms, relation: Relation::Eq, constant, truth: Literal::TRUE, .. } => {
                let mut unknown = terms.iter().filter(|term| !self.is_value(Operand::Var(term.var)));
                let target = unknown.next().filter(|term| term.coefficient.unsigned_abs() == 1)?;
                unknown.next().is_none().then_some(())?;
                let mut rest = Linear::difference(terms, *constant, model)?;
                rest.terms.retain(|term| term.var != target.var);
                let sum = if target.coefficient == 1 { rest.negated() } else { rest };
                let is_total = holds_all(target.var, sum_bounds(&sum.terms, sum.constant, model)?)
                    || holds_each(target.var, &sum, model);
                (target.var, is_total.then_some(Formula::Sum(sum))?)
            }
            Body::Linear { terms, relation, constant, truth, .. } => {
                terms.iter().all(|term| self.is_value(Operand::Var(term.var))).then_some(())?;
                let linear = Linear::difference(terms, *constant, model)?;
                truth_of(Condition { linear, relation: *relation }, *truth, model)?
            }
            Body::Xor(literals) => match literals[..] {
                [Literal::Atom(known), other] if self.is_value(Operand::Var(known.var)) => {
                    truth_of(Condition::of_atom(known, model)?, !other, model)?
                }
                _ => return None,
            },
            Body::Function { function, arguments, result: Operand::Var(result) } => {
                arguments.iter().all(|&argument| self.is_value(argument)).then_some(())?;
                let is_total = holds_all(*result, function_bounds(*function, arguments, model)?);
                (*result, is_total.then(|| Formula::Apply(*function, arguments.clone()))?)
            }
            Body::Element { index, first_index, array, result: Operand::Var(result) } => {
                let access = Access { index: *index, first_index: *first_index, array: Arc::clone(array) };
                (self.is_value(Operand::Var(*index)) && is_total(&access, *result, model)).then_some(())?;
                let is_of_values = array.iter().all(|&entry| self.is_value(entry));
                (*result, if is_of_values { Formula::Select(access) } else { Formula::Alias(access) })
            }
            _ => return None,
        };
        self.is_free(variable, model).then_some((variable, formula))
    }
}

/// Whether `result` can take each value of a multiple of a variable, which leaves holes in its domain.
fn holds_each(result: VarId, sum: &Linear, model: &FlatModel) -> bool {
    let [term] = sum.terms[..] else { return false };
    let (sources, results) = (&model.variable(term.var).domain, &model.variable(result).domain);
    sources.card() <= results.ranges().len() as u64
        && sources.iter().all(|value| results.contains(term.coefficient * value + sum.constant))
}

/// The formula of a Boolean, if `truth` is one or its negation.
fn truth_of(condition: Condition, truth: Literal, model: &FlatModel) -> Option<(VarId, Formula)> {
    let Literal::Atom(atom) = truth else { return None };
    let is_boolean = model.variable(atom.var).domain.bounds() == (0, 1) && atom.holds_for(0) != atom.holds_for(1);
    is_boolean.then(|| (atom.var, Formula::Truth(condition.signed(atom.holds_for(1)))))
}

/// Whether every index gives an entry other than `result`, all of whose values `result` can take.
fn is_total(access: &Access, result: VarId, model: &FlatModel) -> bool {
    let values = &model.variable(result).domain;
    let fits = |index: i64| {
        let position = index.checked_sub(access.first_index).and_then(|position| usize::try_from(position).ok());
        position.and_then(|position| access.array.get(position)).is_some_and(|entry| match *entry {
            Operand::Const(value) => values.contains(value),
            Operand::Var(variable) => model.variable(variable).domain.is_subset(values),
        })
    };
    bounds(Operand::Const(access.first_index), model).is_some()
        && !access.array.contains(&Operand::Var(result))
        && model.variable(access.index).domain.iter().all(fits)
}
