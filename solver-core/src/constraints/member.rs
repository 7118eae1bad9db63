//! Membership of a fixed set, domain consistent.

use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store, because};
use crate::variables::{Atom, MAX_VALUE, View};

/// `view` lies in one of the inclusive `ranges`, which are disjoint and in increasing order.
pub fn member(solver: &mut Solver, view: View, ranges: &[(i64, i64)]) {
    member_if(solver, Atom::TRUE, view, ranges);
}

/// [`member`] holds if `guard` does.
pub fn member_if(solver: &mut Solver, guard: Atom, view: View, ranges: &[(i64, i64)]) {
    let (min, max) = solver.bounds(view);
    not_member_if(solver, guard, view, &complement(ranges, min, max));
}

/// `view` lies in none of the `ranges` if `guard` holds.
pub fn not_member_if(solver: &mut Solver, guard: Atom, view: View, ranges: &[(i64, i64)]) {
    let (min, max) = solver.bounds(view);
    let is_met = |&(low, high): &(i64, i64)| solver.next_value(view, low).is_some_and(|value| value <= high);
    let banned: Vec<_> = ranges.iter().map(|&(low, high)| (low.max(min), high.min(max))).filter(is_met).collect();
    if solver.is_true(guard) && !solver.is_gated() {
        return banned.iter().for_each(|&(low, high)| solver.remove_at_root(view, low, high));
    }
    let allowed = complement(&banned, min, max);
    let consequence = match (&banned[..], &allowed[..]) {
        ([], _) => Atom::TRUE,
        (_, []) => Atom::FALSE,
        (&[(low, high)], _) if low == high => view.differs_from(low),
        (_, &[(low, high)]) if low == high => view.equals(low),
        (_, &[(low, high)]) if low == min => view.at_most(high),
        (_, &[(low, high)]) if high == max => view.at_least(low),
        _ => return solver.post(Member { guard, view, allowed, banned }),
    };
    solver.add_clause([!guard, consequence]);
}

/// The values, which are distinct and in increasing order, as ranges.
pub(super) fn ranges_of(values: &[i64]) -> Vec<(i64, i64)> {
    values.chunk_by(|left, right| left + 1 == *right).map(|run| (run[0], run[run.len() - 1])).collect()
}

fn complement(ranges: &[(i64, i64)], min: i64, max: i64) -> Vec<(i64, i64)> {
    let mut gaps = Vec::new();
    let mut next = min;
    for &(low, high) in ranges.iter().filter(|&&(low, high)| low <= high && low <= max) {
        if next < low {
            gaps.push((next, low - 1));
        }
        next = next.max(high.min(MAX_VALUE) + 1);
    }
    gaps.extend((next <= max).then_some((next, max)));
    gaps
}

struct Member {
    guard: Atom,
    view: View,
    allowed: Vec<(i64, i64)>,
    banned: Vec<(i64, i64)>,
}

/// The ranges that reach between the bounds.
fn overlapping(ranges: &[(i64, i64)], (min, max): (i64, i64)) -> impl Iterator<Item = (i64, i64)> {
    ranges[ranges.partition_point(|range| range.1 < min)..].iter().copied().take_while(move |range| range.0 <= max)
}

impl Propagator for Member {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.atom(self.guard);
        on.domain(self.view);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (guard, view) = (self.guard, self.view);
        let meets = |store: &Store, ranges| {
            overlapping(ranges, store.bounds(view))
                .any(|(low, high)| store.next_value(view, low).is_some_and(|value| value <= high))
        };
        match store.truth(guard) {
            Some(true) => {
                for (low, high) in overlapping(&self.banned, store.bounds(view)) {
                    store.remove_range(view, low, high, guard)?;
                }
            }
            None if meets(store, &self.allowed) => {}
            None => store.infer(!guard, because(|why| why.add_domain(view)))?,
            Some(false) => {}
        }
        Ok(if store.is_false(guard) || !meets(store, &self.banned) { Status::Entailed } else { Status::Active })
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
