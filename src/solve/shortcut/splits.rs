//! Finds the choices that do nothing but split on a linear condition.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::linear::{Condition, Linear};
use super::shapes::{call, canonical, in_order};
use super::usage::Usage;
use crate::flat::{Argument, Body, Comparison, FlatModel, Literal, VarId};

/// `gate -> (choice = 0 <-> condition)`, where the gate guards nothing else.
pub(super) struct Split {
    pub gate: VarId,
    pub choice: VarId,
    pub condition: Condition,
    pub constraints: SmallVec<[usize; 2]>,
}

pub(super) struct Splits {
    /// By variable.
    pub is_choice: Vec<bool>,
    /// The places of the constraints that a Boolean alone guards.
    guarded: FxHashMap<VarId, SmallVec<[usize; 2]>>,
}

/// That the first alternative is taken.
pub(super) fn takes_first(choice: VarId) -> Literal {
    Literal::new(choice, Comparison::Le, 0)
}

impl Splits {
    pub fn of(model: &FlatModel) -> Splits {
        let mut guarded: FxHashMap<VarId, SmallVec<[usize; 2]>> = FxHashMap::default();
        for (place, constraint) in model.constraints.iter().enumerate() {
            if let [guard @ Literal::Atom(atom)] = constraint.guards[..]
                && guard == Literal::is_true(atom.var)
            {
                guarded.entry(atom.var).or_default().push(place);
            }
        }
        Splits { is_choice: model.choice_variables(), guarded }
    }

    /// The split that these two members of a `seq_search` make, if they open a gate and enumerate a choice.
    pub fn find(&self, opening: &Argument, enumeration: &Argument, usage: &Usage, model: &FlatModel) -> Option<Split> {
        let ("clpzinc_reach", &[Argument::Var(gate)]) = call(opening)? else { return None };
        let choice = enumerated(enumeration).filter(|choice| self.is_choice[choice.index()])?;
        let constraints = self.guarded.get(&gate)?;
        let is_suitable = usage.count(gate) as usize == constraints.len() + 1
            && model.variable(gate).domain.bounds() == (0, 1)
            && matches!(model.variable(choice).domain.bounds(), (0, 1..));
        is_suitable.then_some(())?;
        let bodies: SmallVec<[&Body; 2]> = constraints.iter().map(|&place| &model.constraints[place].body).collect();
        let condition = condition(&bodies, takes_first(choice), model)?;
        let is_apart = condition.linear.terms.iter().all(|term| term.var != choice);
        is_apart.then(|| Split { gate, choice, condition, constraints: constraints.clone() })
    }
}

/// The one variable of an ascending enumeration.
fn enumerated(member: &Argument) -> Option<VarId> {
    let ("int_search", [Argument::Array(variables), orders @ ..]) = call(member)? else { return None };
    let names = orders.iter().map(|order| call(order).map(|(name, _)| name));
    match variables[..] {
        [Argument::Var(variable)] if names.eq(["input_order", "indomain_min", "complete"].map(Some)) => Some(variable),
        _ => None,
    }
}

/// What the bodies together make equivalent to `first`.
fn condition(bodies: &[&Body], first: Literal, model: &FlatModel) -> Option<Condition> {
    let sign = |literal: Literal| {
        [true, false].into_iter().find(|&sign| canonical(if sign { literal } else { !literal }, model) == first)
    };
    match bodies {
        [Body::Linear { terms, relation, constant, truth, .. }] => {
            let sign = sign(*truth)?;
            Some(Condition { linear: Linear::difference(terms, *constant, model)?, relation: *relation }.signed(sign))
        }
        [Body::Clause(one), Body::Clause(other)] => {
            let (&[a, b], &[c, d]) = (&one[..], &other[..]) else { return None };
            (in_order([!a, !b]) == in_order([c, d])).then_some(())?;
            // Exactly one of `a` and `b` holds.
            let (sign, Literal::Atom(opposite)) = sign(a).map(|it| (it, b)).or_else(|| Some((sign(b)?, a)))? else {
                return None;
            };
            Some(Condition::of_atom(opposite, model)?.signed(!sign))
        }
        _ => None,
    }
}
