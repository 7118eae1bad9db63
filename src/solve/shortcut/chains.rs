//! The encoder prints a chain of last alternatives as a list, with a clause that makes each guard imply the one before.
//! Nested again, the rest of the chain is skipped in one step.

use rustc_hash::FxHashMap;

use super::shapes::{binary_clause, guard, guarded, in_order};
use crate::flat::{Argument, FlatModel, Literal};

/// A chain is nested in stretches of this length, so that its length does not become a depth of recursion.
const LONGEST_STRETCH: usize = 256;

/// The clauses of two literals, each with its place among the constraints.
pub(super) struct Implications(FxHashMap<[Literal; 2], usize>);

impl Implications {
    /// Those with a literal on a variable that `is_wanted`.
    pub fn of(model: &FlatModel, is_wanted: &[bool]) -> Implications {
        let is_wanted = |literal: &Literal| literal.variable().is_some_and(|variable| is_wanted[variable.index()]);
        let clauses = model.constraints.iter().map(|constraint| binary_clause(constraint, model));
        let places = clauses.enumerate().filter_map(|(place, clause)| Some((clause?, place)));
        Implications(places.filter(|(clause, _)| clause.iter().any(is_wanted)).collect())
    }

    pub fn find(&self, premise: Literal, conclusion: Literal) -> Option<usize> {
        self.0.get(&in_order([!premise, conclusion])).copied()
    }
}

/// Turns `when(a, A), when(b, B)` into `when(a, [A, when(b, B)])` wherever `b` implies `a`.
pub(super) fn nest(
    members: Vec<Argument>,
    implications: &Implications,
    model: &FlatModel,
    depth: usize,
) -> Vec<Argument> {
    let (mut reversed, mut stretch) = (Vec::with_capacity(members.len()), depth);
    for mut member in members.into_iter().rev() {
        let implies_member = |later: &mut Argument| {
            let guards = guard(later, model).zip(guard(&member, model));
            stretch < LONGEST_STRETCH && guards.is_some_and(|(inner, outer)| implications.find(inner, outer).is_some())
        };
        stretch = match reversed.pop_if(implies_member) {
            Some(later) => {
                guarded(&mut member).push(later);
                stretch + 1
            }
            None => depth,
        };
        reversed.push(member);
    }
    reversed.reverse();
    reversed
}
