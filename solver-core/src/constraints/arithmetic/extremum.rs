//! The maximum and the minimum of several views.

use crate::propagation::{Differences, Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Deferred, Explanation, Store};
use crate::variables::{Atom, View};

/// `result` is the greatest of `views`. There is none if they are empty.
pub fn maximum(solver: &mut Solver, views: &[View], result: View) {
    if views.is_empty() {
        return solver.require(Atom::FALSE);
    }
    solver.post(Maximum { views: views.to_vec(), result });
}

/// `result` is the least of `views`. There is none if they are empty.
pub fn minimum(solver: &mut Solver, views: &[View], result: View) {
    maximum(solver, &views.iter().map(|&view| -view).collect::<Vec<_>>(), -result);
}

/// The reason for the result's upper bound. That for the lower bound of the only view that can reach it is its place.
const ALL_BELOW: Deferred = Deferred(u32::MAX);

struct Maximum {
    views: Vec<View>,
    result: View,
}

impl Propagator for Maximum {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.views.iter().chain([&self.result]).for_each(|&view| on.bounds(view));
    }

    fn differences(&self, store: &Store, differences: &mut Differences) {
        for &view in &self.views {
            differences.add_at_least_one(self.result, [view]);
            differences.add_at_least_one(-view, [-self.result]);
        }
        let candidates = self.views.iter().copied().filter(|&view| store.max(view) >= store.min(self.result));
        differences.add_one_of(self.result, candidates.clone());
        if let [only] = candidates.collect::<Vec<_>>()[..] {
            differences.add_one_of(only, [self.result].into_iter());
        }
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        self.views.iter().for_each(|&view| rows.less_equal(Atom::TRUE, view, self.result));
        let minima = || self.views.iter().map(|&view| i128::from(rows.domains.min(view)));
        let limit = minima().max().unwrap_or(0) - minima().sum::<i128>();
        let rises = self.views.iter().map(|&view| (-1, view.into()));
        rows.at_most(Atom::TRUE, rises.chain([(1, self.result.into())]), limit);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (views, result) = (&self.views, self.result);
        let ceiling = store.max(result);
        let (mut floor, mut floor_view) = (i64::MIN, result);
        let (mut highest, mut highest_place, mut second_highest) = (i64::MIN, 0, i64::MIN);
        for (place, &view) in views.iter().enumerate() {
            store.set_max(view, ceiling, result.at_most(ceiling))?;
            let (min, max) = store.bounds(view);
            if min > floor {
                (floor, floor_view) = (min, view);
            }
            second_highest = second_highest.max(max.min(highest));
            if max > highest {
                (highest, highest_place) = (max, place);
            }
        }
        store.set_min(result, floor, floor_view.at_least(floor))?;
        store.set_max(result, highest, ALL_BELOW)?;
        let least = store.min(result);
        if second_highest < least {
            store.set_min(views[highest_place], least, Deferred(highest_place as u32))?;
        }
        Ok(if floor == highest {
            Status::Entailed
        } else if store.max(result) == highest && store.min(views[highest_place]) <= least {
            Status::AtFixpoint
        } else {
            Status::Active
        })
    }

    fn priority(&self) -> Priority {
        if self.views.len() <= 3 { Priority::Constant } else { Priority::Linear }
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        let Some(&raised) = self.views.get(data as usize) else {
            let most = self.result.value_in(atom) + i64::from(self.result.scale) - 1;
            return self.views.iter().for_each(|view| why.add(view.at_most(most)));
        };
        let others = || self.views.iter().enumerate().filter(|&(place, _)| place != data as usize).map(|(_, it)| it);
        let needed = raised.value_in(atom) - i64::from(raised.scale) + 1;
        let least = others().fold(needed, |least, &view| least.max(why.max(view) + 1));
        why.add(self.result.at_least(least));
        others().for_each(|view| why.add(view.at_most(least - 1)));
    }
}
