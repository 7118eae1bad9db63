//! Proves that of several conjunctions at most one holds, or exactly one.
//!
//! It takes one linear form, splits its values where any condition on it changes, and goes on in each stretch with the
//! conjunctions that are left.

use std::collections::BTreeSet;

use super::facts::Facts;
use super::forms::{Condition, Form, Terms};
use super::numbering::Id;
use crate::diagnostics::{Span, check_stack};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};

/// For each condition, how many conjunctions it may look at in all the stretches before it gives up.
const EFFORT: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    AtMostOne,
    ExactlyOne,
}

impl Facts<'_> {
    /// Assumes a Boolean. Gives its conditions, and whether they follow from what was known.
    pub fn require(&mut self, id: Id) -> (Vec<Condition>, bool) {
        let mark = self.mark();
        let conditions = self.assume_truth(id, true);
        self.undo(mark);
        let is_implied = self.proves(Claim::ExactlyOne, &[&conditions]);
        self.assume_truth(id, true);
        (conditions, is_implied)
    }

    pub fn proves(&mut self, claim: Claim, conjunctions: &[&[Condition]]) -> bool {
        let mut effort = EFFORT * conjunctions.iter().map(|it| it.len() + 1).sum::<usize>();
        self.proves_of(claim, conjunctions.iter().map(|it| it.iter().collect()).collect(), &mut effort)
    }

    fn proves_of(&mut self, claim: Claim, conjunctions: Vec<Vec<&Condition>>, effort: &mut usize) -> bool {
        let Some(left) = effort.checked_sub(conjunctions.len()).filter(|_| check_stack(Span::NONE).is_ok()) else {
            return false;
        };
        *effort = left;
        let first =
            conjunctions.iter().flatten().next().filter(|_| claim == Claim::ExactlyOne || conjunctions.len() > 1);
        let Some(terms) = first.map(|condition| &condition.terms) else {
            return conjunctions.len() == 1 || (conjunctions.is_empty() && claim == Claim::AtMostOne);
        };
        // Where each conjunction starts and stops to be possible.
        let mut changes: Vec<(i128, usize)> = Vec::new();
        for (number, conjunction) in conjunctions.iter().enumerate() {
            let allowed = conjunction
                .iter()
                .filter(|it| it.terms == *terms)
                .fold(IntSet::all(), |all, it| all.intersect(&it.allowed));
            changes.extend(
                allowed.ranges().iter().flat_map(|&(low, high)| [(low.into(), number), (i128::from(high) + 1, number)]),
            );
        }
        tiny_sort::stable::sort(&mut changes);
        let (possible, mut active, mut changes) = (self.range(terms), BTreeSet::new(), changes.into_iter().peekable());
        let mut low = i128::from(NEG_INFINITY);
        while low <= INFINITY.into() {
            while let Some((_, number)) = changes.next_if(|change| change.0 == low) {
                _ = active.remove(&number) || active.insert(number);
            }
            let next = changes.peek().map_or(i128::from(INFINITY) + 1, |change| change.0);
            let stretch = IntSet::range(low as i64, (next - 1) as i64).intersect(&possible);
            low = next;
            if stretch.is_empty() {
                continue;
            }
            let others =
                |&number: &usize| conjunctions[number].iter().copied().filter(|it| it.terms != *terms).collect();
            let mark = self.mark();
            self.assume(&Condition { terms: terms.clone(), allowed: stretch.clone() });
            let holds = self.proves_of(claim, active.iter().map(others).collect(), effort);
            self.undo(mark);
            if !holds && !self.is_out_of_reach(terms, stretch.bounds()) {
                return false;
            }
        }
        true
    }

    fn is_out_of_reach(&mut self, terms: &Terms, (low, high): (i64, i64)) -> bool {
        let form = Form { terms: terms.clone(), constant: 0 };
        self.is_at_most(&Form::constant(i128::from(high) + 1), &form)
            || self.is_at_most(&form, &Form::constant(i128::from(low) - 1))
    }
}
