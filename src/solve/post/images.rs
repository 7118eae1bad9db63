//! Finding the variables that are affine images of others, and so need no kernel variable of their own.
//!
//! The constraints that show this are still posted, and then find nothing to do.

use std::collections::BTreeMap;

use clpzinc_solver_core::search::program::Mode;

use crate::annotations::{legacy_mode, mode};
use crate::flat::{Argument, Atom, Body, Comparison, Constraint, FlatModel, Literal, Relation, Role, Term, VarId};

/// `scale * source + offset`.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub(super) source: VarId,
    pub(super) scale: i64,
    pub(super) offset: i64,
}

/// For each variable, what it is an image of. These form no cycle.
pub(super) fn images(model: &FlatModel) -> Vec<Option<Image>> {
    let count = model.variables.len();
    let mut forest = Forest { images: vec![None; count], leaders: (0..count).collect() };
    for constraint in &model.constraints {
        if let Body::Global(global) = &constraint.body
            && let Some([&Argument::Var(source), &Argument::Var(rank)]) = global.ranked()
        {
            forest.attach(rank, Image { source, scale: 1, offset: 0 });
        }
    }
    for (terms, constant) in model.constraints.iter().filter_map(|constraint| binary_equation(model, constraint)) {
        let [earlier, later] = if terms[0].var < terms[1].var { terms } else { [terms[1], terms[0]] };
        for (target, source) in [(later, earlier), (earlier, later)] {
            // A scaled view is slower to branch on than a variable.
            let is_suitable =
                source.coefficient.unsigned_abs() == 1 || model.variable(target.var).role == Role::Introduced;
            if is_suitable
                && target.coefficient.unsigned_abs() == 1
                && let Some(scale) = source.coefficient.checked_mul(-target.coefficient)
                && let Some(offset) = constant.checked_mul(target.coefficient)
            {
                forest.attach(target.var, Image { source: source.var, scale, offset });
            }
        }
    }
    // Otherwise the strength of propagation may decide which solutions there are.
    if model.search.iter().all(|it| legacy_mode(it).is_none()) && mode(model) < Some(Mode::Limited) {
        mirrored_choices(model).for_each(|(choice, image)| forest.attach(choice, image));
    }
    forest.images
}

struct Forest {
    images: Vec<Option<Image>>,
    /// A shortcut from each variable towards the end of its chain of images.
    leaders: Vec<usize>,
}

impl Forest {
    /// Does nothing if the target is an image already, or if this would close a cycle.
    fn attach(&mut self, target: VarId, image: Image) {
        let mut leader = image.source.index();
        while self.leaders[leader] != leader {
            self.leaders[leader] = self.leaders[self.leaders[leader]];
            leader = self.leaders[leader];
        }
        if self.images[target.index()].is_none() && leader != target.index() {
            self.leaders[target.index()] = leader;
            self.images[target.index()] = Some(image);
        }
    }
}

/// The terms and the constant of an equation that always holds and has two variables that are not fixed.
fn binary_equation(model: &FlatModel, constraint: &Constraint) -> Option<([Term; 2], i64)> {
    let Body::Linear { terms, relation: Relation::Eq, constant, truth: Literal::TRUE, .. } = &constraint.body else {
        return None;
    };
    let value = |term: &Term| model.variable(term.var).domain.single();
    let mut open = terms.iter().copied().filter(|term| value(term).is_none());
    let (pair, is_binary) = ([open.next()?, open.next()?], open.next().is_none());
    let rest = terms
        .iter()
        .try_fold(*constant, |rest, term| rest.checked_sub(term.coefficient.checked_mul(value(term).unwrap_or(0))?));
    (is_binary && constraint.guards.is_empty()).then_some((pair, rest?))
}

/// A strategy that tries each value of `x` in turn says `choice = i -> x = i + k` for every `i`, so `choice = x - k`.
fn mirrored_choices(model: &FlatModel) -> impl Iterator<Item = (VarId, Image)> {
    let mut implied: BTreeMap<(VarId, VarId, i64), Vec<i64>> = BTreeMap::new();
    for constraint in &model.constraints {
        let Body::Clause(literals) = &constraint.body else { continue };
        let (premise, conclusion) = match (&constraint.guards[..], &literals[..]) {
            (&[guard], &[literal]) => (guard, literal),
            ([], &[first, second]) => (!first, second),
            _ => continue,
        };
        if let (Some((choice, from)), Some((source, to))) = (equality(model, premise), equality(model, conclusion))
            && let Some(offset) = from.checked_sub(to)
        {
            implied.entry((choice, source, offset)).or_default().push(from);
        }
    }
    implied.into_iter().filter_map(|((choice, source, offset), mut values)| {
        let domain = &model.variable(choice).domain;
        values.sort_unstable();
        values.dedup();
        let is_total = values.len() as u64 == domain.card() && values.iter().all(|&value| domain.contains(value));
        is_total.then_some((choice, Image { source, scale: 1, offset }))
    })
}

/// The variable and the value that a literal equates, however it is spelt.
fn equality(model: &FlatModel, literal: Literal) -> Option<(VarId, i64)> {
    let Literal::Atom(Atom { var, comparison, value }) = literal else { return None };
    let (min, max) = model.variable(var).domain.bounds();
    let is_equality = match comparison {
        Comparison::Eq => true,
        Comparison::Le => value == min,
        Comparison::Ge => value == max,
        Comparison::Ne => false,
    };
    is_equality.then_some((var, value))
}
