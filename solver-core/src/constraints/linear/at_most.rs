//! `guard -> terms <= limit`, by bounds.
//!
//! The slack is what the limit leaves when every term is at its least. No term can be narrowed until the slack falls
//! below the widest term, so the propagator sleeps on that difference as a budget, and a long sum costs little for each
//! change that does not matter.

use super::sum::{Sum, Term, clamp, explain_at_most};
use crate::constraints::support::LiveList;
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Deferred, Explanation, Store};
use crate::variables::{Atom, MAX_VALUE, View};

const NARROWED: Deferred = Deferred(0);
const EXCEEDED: Deferred = Deferred(1);

pub(super) fn post(solver: &mut Solver, guard: Atom, sum: Sum) {
    if !sum.is_narrow(solver) {
        return solver.post(WideAtMost { guard, sum });
    }
    let limit = sum.constant as i64;
    let (room, budget) = (solver.new_cell(limit), solver.new_cell(-1));
    let terms = LiveList::new(solver, sum.terms);
    solver.post(AtMost { guard, terms, limit, room, budget });
}

struct AtMost {
    guard: Atom,
    /// Live until they are seen to be fixed.
    terms: LiveList<Term>,
    limit: i64,
    /// The limit less the terms that are not live.
    room: Cell,
    budget: Cell,
}

impl Propagator for AtMost {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.atom(self.guard);
        for term in &self.terms.items {
            match u32::try_from(term.weight) {
                Ok(rate) => on.spending(term.slot, rate, self.budget),
                Err(_) => on.min(View::of_slot(term.slot)),
            }
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let is_enforced = store.is_true(self.guard);
        if !is_enforced && store.is_false(self.guard) {
            return Ok(Status::Entailed);
        }
        let old_room = store.cell(self.room);
        let (mut room, mut least, mut total_width, mut widest) = (old_room, 0, 0, 0);
        self.terms.retain(store, |store, term| {
            let (lower, upper) = (store.lower(term.slot), store.upper(term.slot));
            if lower == upper {
                room -= term.weight * lower;
                return false;
            }
            let width = term.weight * (upper - lower);
            least += term.weight * lower;
            total_width += width;
            widest = widest.max(width);
            true
        });
        if room != old_room {
            store.set_cell(self.room, room);
        }
        let slack = room - least;
        if slack < 0 {
            return store.infer(!self.guard, EXCEEDED).map(|()| Status::Entailed);
        }
        if total_width <= slack {
            return Ok(Status::Entailed);
        }
        if !is_enforced {
            widest = 0;
        } else if widest > slack {
            widest = 0;
            for term in self.terms.live(store) {
                let lower = store.lower(term.slot);
                if term.weight * (store.upper(term.slot) - lower) > slack {
                    let steps = if term.weight == 1 { slack } else { slack / term.weight };
                    store.note(NARROWED);
                    store.raise(term.slot.negated(), -(lower + steps))?;
                }
                widest = widest.max(term.weight * (store.upper(term.slot) - lower));
            }
        }
        store.set_cell(self.budget, slack - widest);
        // It lowers upper bounds and wakes on lower ones.
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        if self.terms.items.len() <= 4 { Priority::Constant } else { Priority::Linear }
    }

    fn after_restore(&mut self, store: &mut Store) {
        self.terms.revive(store);
        store.set_cell(self.room, self.limit);
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        explain(self.guard, &self.terms.items, self.limit.into(), data, atom, why);
    }
}

fn explain(guard: Atom, terms: &[Term], limit: i128, data: u32, atom: Atom, why: &mut Explanation<'_>) {
    let inferred = (data == NARROWED.0).then_some(atom);
    explain_at_most(terms.iter().copied(), limit, inferred, why);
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
        explain(self.guard, &self.sum.terms, self.sum.constant, data, atom, why);
    }
}
