//! `guard -> left = right`, domain consistent, and the operations on two domains that it is made of.

use crate::propagation::{Differences, Priority, Propagator, Rows, Status, Subscriptions};
use crate::state::{Conflict, Deferred, Domains, Explanation, Store, because};
use crate::variables::{Atom, View};

/// Domains up to this wide are compared a word at a time, and wider ones a range at a time.
pub(super) const WIDEST_BY_WORDS: i64 = 1 << 10;

/// The gaps between the values of a scaled view are copied only if it has at most this many.
const MOST_SCALED_VALUES: u64 = 1 << 16;

pub(super) struct Equal {
    pub(super) guard: Atom,
    pub(super) left: View,
    pub(super) right: View,
}

impl Propagator for Equal {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.atom(self.guard);
        on.domain(self.left);
        on.domain(self.right);
    }

    fn differences(&self, store: &Store, differences: &mut Differences) {
        if store.is_true(self.guard) {
            differences.add_one_of(self.left, [self.right].into_iter());
            differences.add_one_of(self.right, [self.left].into_iter());
        }
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        let Equal { guard, left, right } = *self;
        rows.less_equal(guard, left, right);
        rows.less_equal(guard, right, left);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let Equal { guard, left, right } = *self;
        match store.truth(guard) {
            Some(true) => equate(store, left, right, guard),
            Some(false) => Ok(Status::Entailed),
            None if may_be_equal(store, left, right) => Ok(Status::Active),
            None => store.infer(!guard, Deferred(0)).map(|()| Status::Entailed),
        }
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn explain(&self, _: u32, _: Atom, why: &mut Explanation<'_>) {
        add_disjoint(why, self.left, self.right);
    }
}

/// Whether going through the ranges of `view` takes a bearable time.
pub(super) fn has_few_ranges(domains: &Domains, view: View) -> bool {
    view.scale == 1 || domains.size(view) <= MOST_SCALED_VALUES
}

/// Whether the domains share a value. It may err towards yes for huge scaled views.
#[inline]
pub(super) fn may_be_equal(domains: &Domains, left: View, right: View) -> bool {
    let (low, high) = (domains.min(left).max(domains.min(right)), domains.max(left).min(domains.max(right)));
    if low > high {
        return false;
    }
    if high - low < 64 {
        return domains.window(left, low) & domains.window(right, low) != 0;
    }
    let mut value = low;
    for _ in 0..MOST_SCALED_VALUES {
        let Some(candidate) = domains.next_value(left, value) else { return false };
        match domains.next_value(right, candidate) {
            Some(next) if next == candidate => return true,
            Some(next) => value = next,
            None => return false,
        }
    }
    true
}

/// Explains why two domains shared no value.
pub(crate) fn add_disjoint(why: &mut Explanation<'_>, left: View, right: View) {
    for (one, other) in [(left, right), (right, left)] {
        let (min, max) = (why.min(one), why.max(one));
        if max < why.min(other) {
            why.add(one.at_most(max));
            return why.add(other.at_least(max + 1));
        }
        if min == max {
            why.add(one.equals(min));
            return why.add(other.differs_from(min));
        }
    }
    let [low, high] = [(left, right), (-left, -right)].map(|(one, other)| {
        let tighter = if why.min(one) >= why.min(other) { one } else { other };
        if why.min(tighter) > why.root_min(one).max(why.root_min(other)) {
            why.add_min(tighter);
        }
        why.min(tighter)
    });
    if -high - low >= WIDEST_BY_WORDS {
        return [left, right].into_iter().for_each(|view| why.add_holes(view, low, -high));
    }
    for value in low..=-high {
        if !why.never_had(left, value) && !why.never_had(right, value) {
            why.add(if why.contains(left, value) { right } else { left }.differs_from(value));
        }
    }
}

/// Gives two views the same domain, since `condition` says that they are equal.
pub(super) fn equate(store: &mut Store, left: View, right: View, condition: Atom) -> Result<Status, Conflict> {
    for (from, to) in [(left, right), (right, left)] {
        if let Some(value) = store.value(from) {
            return store.fix(to, value, [condition, from.equals(value)]).map(|()| Status::Entailed);
        }
        let (min, max) = store.bounds(from);
        store.set_min(to, min, [condition, from.at_least(min)])?;
        store.set_max(to, max, [condition, from.at_most(max)])?;
    }
    copy_holes(store, left, right, condition)?;
    copy_holes(store, right, left, condition)?;
    Ok(if store.bounds(left) == store.bounds(right) { Status::AtFixpoint } else { Status::Active })
}

#[inline]
fn copy_holes(store: &mut Store, from: View, to: View, condition: Atom) -> Result<(), Conflict> {
    if store.is_plain_interval(from) {
        return Ok(());
    }
    let (min, max) = store.bounds(to);
    if max - min < WIDEST_BY_WORDS {
        for start in (min..=max).step_by(64) {
            let missing = store.window(to, start) & !store.window(from, start);
            store.remove_each(to, start, missing, |value| [condition, from.differs_from(value)])?;
        }
    } else if has_few_ranges(store, from) {
        let mut end = store.run_end(from, store.min(from));
        while let Some(start) = store.next_value(from, end + 1) {
            let reason = because(|why| {
                why.add(condition);
                why.add_absence(from, end + 1, start - 1);
            });
            store.remove_range(to, end + 1, start - 1, reason)?;
            let Some(start) = store.next_value(from, start) else { break };
            end = store.run_end(from, start);
        }
    }
    Ok(())
}
