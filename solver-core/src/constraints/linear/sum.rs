//! The normal form of a linear constraint, and the explanation of its inferences.

use std::fmt;

use crate::propagation::{Differences, Quantity};
use crate::state::{Domains, Explanation};
use crate::variables::{Atom, MAX_VALUE, Slot, View};

/// A linear constraint has a coefficient beyond 64 bits, or its sum could go beyond 126.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overflow;

impl fmt::Display for Overflow {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a linear sum is too large for the solver's arithmetic")
    }
}

impl std::error::Error for Overflow {}

#[derive(Clone, Copy)]
pub(super) struct Term {
    /// Positive: the sign is in the slot.
    pub(super) weight: i64,
    pub(super) slot: Slot,
}

impl Term {
    #[inline]
    pub(super) fn negated(self) -> Term {
        Term { slot: self.slot.negated(), ..self }
    }

    pub(super) fn as_quantity(self) -> (i64, Quantity) {
        (self.weight, View::of_slot(self.slot).into())
    }
}

/// The two sides of `terms` compared with `constant`. No variable is fixed or occurs twice.
#[derive(Clone)]
pub(super) struct Sum {
    pub(super) terms: Vec<Term>,
    pub(super) constant: i128,
}

impl Sum {
    pub(super) fn new(domains: &Domains, terms: &[(i64, View)], constant: i64) -> Result<Sum, Overflow> {
        let mut constant = i128::from(constant);
        let mut weighted: Vec<(Slot, i128)> = Vec::with_capacity(terms.len());
        for &(coefficient, view) in terms {
            let coefficient = i128::from(coefficient);
            let value = domains.value(view);
            constant = constant.checked_sub(coefficient * i128::from(value.unwrap_or(view.offset))).ok_or(Overflow)?;
            if value.is_none() {
                weighted.push((view.slot.positive(), coefficient * i128::from(view.slot.orient(view.scale.into()))));
            }
        }
        weighted.sort_by_key(|&(slot, _)| slot);
        let mut terms = Vec::with_capacity(weighted.len());
        for same in weighted.chunk_by(|left, right| left.0 == right.0) {
            let weight: i128 = same.iter().map(|&(_, weight)| weight).sum();
            let slot = if weight < 0 { same[0].0.negated() } else { same[0].0 };
            if weight != 0 {
                terms.push(Term { weight: i64::try_from(weight.abs()).map_err(|_| Overflow)?, slot });
            }
        }
        let sum = Sum { terms, constant };
        if sum.magnitude(domains) >> 126 == 0 { Ok(sum) } else { Err(Overflow) }
    }

    /// A bound on every partial sum, with the constant or without.
    fn magnitude(&self, domains: &Domains) -> u128 {
        self.terms.iter().fold(self.constant.unsigned_abs(), |total, term| {
            let largest = domains.lower(term.slot).unsigned_abs().max(domains.upper(term.slot).unsigned_abs());
            total.saturating_add(term.weight as u128 * u128::from(largest))
        })
    }

    /// Whether 64 bits are enough to propagate it.
    pub(super) fn is_narrow(&self, domains: &Domains) -> bool {
        self.magnitude(domains) < MAX_VALUE as u128 / 2
    }

    /// The least value of the terms.
    pub(super) fn least(&self, domains: &Domains) -> i128 {
        self.terms.iter().map(|term| i128::from(term.weight) * i128::from(domains.lower(term.slot))).sum()
    }

    /// The greatest value of the terms.
    pub(super) fn greatest(&self, domains: &Domains) -> i128 {
        self.terms.iter().map(|term| i128::from(term.weight) * i128::from(domains.upper(term.slot))).sum()
    }

    /// Both sides negated.
    pub(super) fn negated(&self) -> Sum {
        Sum { terms: self.terms.iter().map(|term| term.negated()).collect(), constant: -self.constant }
    }

    /// Divides by the weights' common factor, rounding the constant down. Tells whether that was exact.
    pub(super) fn reduce(&mut self) -> bool {
        let factor = self.terms.iter().fold(0, |factor, term| greatest_common_divisor(term.weight, factor)).max(1);
        self.terms.iter_mut().for_each(|term| term.weight /= factor);
        let is_exact = self.constant % i128::from(factor) == 0;
        self.constant = self.constant.div_euclid(factor.into());
        is_exact
    }
}

fn greatest_common_divisor(mut left: i64, mut right: i64) -> i64 {
    while right != 0 {
        (left, right) = (right, left % right);
    }
    left
}

/// The nearest value that is at most one beyond the solver's range.
pub(super) fn clamp(value: i128) -> i64 {
    value.clamp(i128::from(-MAX_VALUE - 1), i128::from(MAX_VALUE + 1)) as i64
}

/// Explains why `terms <= limit` implied the upper bound `inferred`, or could not hold if there is none.
///
/// Whatever the lower bounds exceed the limit by is spent on dropping and weakening them.
pub(super) fn explain_at_most(
    terms: impl Iterator<Item = Term> + Clone,
    limit: i128,
    inferred: Option<Atom>,
    why: &mut Explanation<'_>,
) {
    let (denied, first) = (inferred.map(|atom| !atom), why.atoms.len());
    let mut excess = -limit - 1;
    for term in terms.clone() {
        let root = why.domains.loosest[term.slot.index()];
        let lower = match denied {
            Some(atom) if atom.slot == term.slot => atom.value,
            _ if why.domains.lower(term.slot) == root => root,
            _ => {
                let lower = why.lower(term.slot);
                why.add(Atom::at_least(term.slot, lower));
                lower
            }
        };
        excess += i128::from(term.weight) * i128::from(lower);
    }
    let (mut terms, mut kept) = (terms, first);
    let mut lightest: Option<(usize, i64)> = None;
    for place in first..why.atoms.len() {
        let atom = why.atoms[place];
        let weight = terms.find(|term| term.slot == atom.slot).map_or(i64::MAX, |term| term.weight);
        let worth = i128::from(weight) * i128::from(atom.value - why.domains.loosest[atom.slot.index()]);
        if worth <= excess {
            excess -= worth;
            continue;
        }
        if lightest.is_none_or(|(_, least)| weight < least) {
            lightest = Some((kept, weight));
        }
        why.atoms[kept] = atom;
        kept += 1;
    }
    why.atoms.truncate(kept);
    if let Some((place, weight)) = lightest.filter(|&(_, weight)| excess >= i128::from(weight)) {
        why.atoms[place].value -= (excess / i128::from(weight)) as i64;
    }
}

/// What `terms <= limit` says of each two terms of one weight, with the others at their least.
pub(super) fn add_differences(
    terms: impl Iterator<Item = Term> + Clone,
    limit: i128,
    domains: &Domains,
    differences: &mut Differences,
) {
    let least = |term: Term| i128::from(term.weight) * i128::from(domains.lower(term.slot));
    let slack = limit - terms.clone().map(least).sum::<i128>();
    let rising: Vec<Term> = terms.clone().filter(|term| differences.is_creeping(term.slot)).collect();
    let falling: Vec<Term> = terms.filter(|term| differences.is_creeping(term.slot.negated())).collect();
    for &source in &rising {
        for &target in falling.iter().filter(|it| it.weight == source.weight && it.slot != source.slot) {
            let most = (slack + least(source) + least(target)).div_euclid(source.weight.into());
            differences.add_slots(source.slot, -most, target.slot.negated());
        }
    }
}
