//! `guard -> terms <= limit`, by bounds.
//!
//! The slack is what the limit leaves when every term is at its least. No term can be narrowed until the slack falls
//! below the widest term. The engine keeps that difference up to date as a budget, and wakes the propagator when it is
//! overdrawn. The terms are in order of their first width, so a run looks only at those that may be too wide.

use super::sum::{Sum, Term, add_differences, clamp, explain_at_most};
use crate::propagation::{Differences, Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Deferred, Explanation, Store};
use crate::variables::{Atom, MAX_VALUE, View};

const NARROWED: Deferred = Deferred(0);
const EXCEEDED: Deferred = Deferred(1);

pub(super) fn post(solver: &mut Solver, guard: Atom, sum: Sum) {
    if !sum.is_narrow(solver) || sum.terms.iter().any(|term| term.weight > u32::MAX.into()) {
        return solver.post(WideAtMost { guard, sum });
    }
    let (budget, reserve, first_open) = (solver.new_cell(-1), solver.new_cell(UNSTARTED), solver.new_cell(0));
    let terms = sum.terms.into_iter().map(|term| (term, 0)).collect();
    let mut propagator = AtMost { guard, terms, limit: sum.constant as i64, budget, reserve, first_open };
    propagator.sort_by_width(solver);
    solver.post(propagator);
}

const UNSTARTED: i64 = -1;

struct AtMost {
    guard: Atom,
    /// Each with the greatest width that it can have, widest first.
    terms: Vec<(Term, i64)>,
    limit: i64,
    /// The slack is the sum of these two.
    budget: Cell,
    reserve: Cell,
    /// The terms before this one are fixed.
    first_open: Cell,
}

impl AtMost {
    fn sort_by_width(&mut self, store: &Store) {
        for (term, width) in &mut self.terms {
            *width = term.weight * (store.upper(term.slot) - store.lower(term.slot));
        }
        self.terms.sort_by_key(|&(_, width)| -width);
    }

    #[cold]
    fn first_slack(&mut self, store: &Store) -> i64 {
        if store.is_final() {
            self.sort_by_width(store);
        }
        self.limit - self.terms.iter().map(|(term, _)| term.weight * store.lower(term.slot)).sum::<i64>()
    }

    /// Narrows the terms to the slack, and gives a bound on their widths.
    #[inline]
    fn narrow(&self, store: &mut Store, slack: i64) -> Result<i64, Conflict> {
        let (mut first_open, mut widest) = (store.cell(self.first_open) as usize, 0);
        for &(term, first_width) in &self.terms[first_open..] {
            if first_width <= widest {
                break;
            }
            let lower = store.lower(term.slot);
            let mut width = term.weight * (store.upper(term.slot) - lower);
            if width > slack {
                let steps = if term.weight == 1 {
                    slack
                } else if term.weight > slack {
                    0
                } else {
                    slack / term.weight
                };
                store.note(NARROWED);
                store.raise(term.slot.negated(), -(lower + steps))?;
                width = term.weight * steps;
            } else if first_width <= slack && width > 0 {
                width = first_width;
            }
            widest = widest.max(width);
            first_open += usize::from(widest == 0);
        }
        store.set_cell(self.first_open, first_open as i64);
        Ok(widest)
    }
}

impl Propagator for AtMost {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.atom(self.guard);
        self.terms.iter().for_each(|(term, _)| on.spending(term.slot, term.weight as u32, self.budget));
    }

    fn differences(&self, store: &Store, differences: &mut Differences) {
        if store.is_true(self.guard) {
            add_differences(self.terms.iter().map(|&(term, _)| term), self.limit.into(), store, differences);
        }
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        rows.at_most(self.guard, self.terms.iter().map(|(term, _)| term.as_quantity()), self.limit.into());
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let is_enforced = store.is_true(self.guard);
        if !is_enforced && store.is_false(self.guard) {
            return Ok(Status::Entailed);
        }
        let reserve = store.cell(self.reserve);
        let slack = if reserve == UNSTARTED { self.first_slack(store) } else { store.cell(self.budget) + reserve };
        if slack < 0 {
            return store.infer(!self.guard, EXCEEDED).map(|()| Status::Entailed);
        }
        let widest = if is_enforced { self.narrow(store, slack)? } else { 0 };
        if is_enforced && widest == 0 {
            return Ok(Status::Entailed);
        }
        store.set_cell(self.reserve, widest);
        store.set_cell(self.budget, slack - widest);
        // It lowers upper bounds and wakes on lower ones.
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        if self.terms.len() <= 4 { Priority::Constant } else { Priority::Linear }
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        explain(self.guard, self.terms.iter().rev().map(|&(term, _)| term), self.limit.into(), data, atom, why);
    }
}

fn explain(
    guard: Atom,
    terms: impl Iterator<Item = Term> + Clone,
    limit: i128,
    data: u32,
    atom: Atom,
    why: &mut Explanation<'_>,
) {
    let inferred = (data == NARROWED.0).then_some(atom);
    explain_at_most(terms, limit, inferred, why);
    if inferred.is_some() {
        why.add(guard);
    }
}

/// The same in 128 bits, for unbounded variables and huge coefficients.
struct WideAtMost {
    guard: Atom,
    sum: Sum,
}

impl Propagator for WideAtMost {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.atom(self.guard);
        self.sum.terms.iter().for_each(|term| on.min(View::of_slot(term.slot)));
    }

    fn differences(&self, store: &Store, differences: &mut Differences) {
        if store.is_true(self.guard) {
            add_differences(self.sum.terms.iter().copied(), self.sum.constant, store, differences);
        }
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        rows.at_most(self.guard, self.sum.terms.iter().map(|term| term.as_quantity()), self.sum.constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        if store.is_false(self.guard) {
            return Ok(Status::Entailed);
        }
        let slack = self.sum.constant - self.sum.least(store);
        let rests_on_the_range = self.sum.terms.iter().any(|term| store.lower(term.slot) == -MAX_VALUE);
        if slack < 0 {
            store.range_was_exceeded |= rests_on_the_range;
            return store.infer(!self.guard, EXCEEDED).map(|()| Status::Entailed);
        }
        if store.is_true(self.guard) {
            for term in &self.sum.terms {
                let most = clamp(i128::from(store.lower(term.slot)) + slack / i128::from(term.weight));
                let upper = store.upper(term.slot);
                let is_bounded = upper < MAX_VALUE >> 16;
                store.range_was_exceeded |= rests_on_the_range && is_bounded && most < upper;
                store.set_max(View::of_slot(term.slot), most, NARROWED)?;
            }
        }
        Ok(Status::Active)
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        explain(self.guard, self.sum.terms.iter().copied(), self.sum.constant, data, atom, why);
    }
}
