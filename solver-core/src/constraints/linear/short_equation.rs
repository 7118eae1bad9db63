//! `terms = total` for a few terms, by bounds, in one pass over both sides.

use super::sum::{Sum, Term, add_differences, explain_at_most};
use crate::propagation::{Differences, Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Deferred, Explanation, Store};
use crate::variables::{Atom, View};

/// Longer equations are posted as two inequalities, which sleep through most changes.
pub(super) const LONGEST: usize = 6;

const FROM_MINIMA: Deferred = Deferred(0);
const FROM_MAXIMA: Deferred = Deferred(1);

/// Posts a narrow sum of two to [`LONGEST`] terms.
pub(super) fn post(solver: &mut Solver, sum: &Sum) {
    fn sized<const N: usize>(solver: &mut Solver, sum: &Sum) {
        let (terms, total) = (std::array::from_fn(|index| sum.terms[index]), sum.constant as i64);
        if sum.terms.iter().all(|term| term.weight == 1) {
            solver.post(ShortEquation::<N, true> { terms, total });
        } else {
            solver.post(ShortEquation::<N, false> { terms, total });
        }
    }
    match sum.terms.len() {
        2 => sized::<2>(solver, sum),
        3 => sized::<3>(solver, sum),
        4 => sized::<4>(solver, sum),
        5 => sized::<5>(solver, sum),
        _ => sized::<LONGEST>(solver, sum),
    }
}

struct ShortEquation<const N: usize, const UNIT_WEIGHTS: bool> {
    terms: [Term; N],
    total: i64,
}

impl<const N: usize, const UNIT_WEIGHTS: bool> Propagator for ShortEquation<N, UNIT_WEIGHTS> {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.terms.iter().for_each(|term| on.bounds(View::of_slot(term.slot)));
    }

    fn differences(&self, store: &Store, differences: &mut Differences) {
        add_differences(self.terms.into_iter(), self.total.into(), store, differences);
        add_differences(self.terms.into_iter().map(Term::negated), (-self.total).into(), store, differences);
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        rows.equal(self.terms.map(Term::as_quantity), self.total.into());
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let weight = |term: Term| if UNIT_WEIGHTS { 1 } else { term.weight };
        let mut bounds = [(0, 0); N];
        let (mut may_rise, mut may_fall) = (self.total, -self.total);
        for (&term, bounds) in self.terms.iter().zip(&mut bounds) {
            *bounds = (store.lower(term.slot), store.upper(term.slot));
            may_rise -= weight(term) * bounds.0;
            may_fall += weight(term) * bounds.1;
        }
        if may_rise < 0 || may_fall < 0 {
            return store.fail(if may_rise < 0 { FROM_MINIMA } else { FROM_MAXIMA });
        }
        // One pass reaches the fixpoint unless rounding or a hole takes a bound further than the sum asked.
        let mut is_exact = true;
        for (&term, &(lower, upper)) in self.terms.iter().zip(&bounds) {
            let width = weight(term) * (upper - lower);
            if width > may_rise {
                store.note(FROM_MINIMA);
                store.raise(term.slot.negated(), -(lower + may_rise / weight(term)))?;
                is_exact &= weight(term) * (store.upper(term.slot) - lower) == may_rise;
            }
            if width > may_fall {
                store.note(FROM_MAXIMA);
                store.raise(term.slot, upper - may_fall / weight(term))?;
                is_exact &= weight(term) * (upper - store.lower(term.slot)) == may_fall;
            }
        }
        Ok(if is_exact { Status::AtFixpoint } else { Status::Active })
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        let inferred = (atom != Atom::FALSE).then_some(atom);
        if data == FROM_MINIMA.0 {
            explain_at_most(self.terms.into_iter(), self.total.into(), inferred, why);
        } else {
            explain_at_most(self.terms.into_iter().map(Term::negated), (-self.total).into(), inferred, why);
        }
    }
}
