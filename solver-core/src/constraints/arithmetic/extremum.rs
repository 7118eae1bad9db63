//! The maximum and the minimum of several views.

use crate::propagation::{Differences, Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store, because};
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
        store.set_max(result, highest, because(|why| views.iter().for_each(|view| why.add(view.at_most(highest)))))?;
        let least = store.min(result);
        if second_highest < least {
            let reason = because(|why| {
                why.add(result.at_least(least));
                let others = views.iter().enumerate().filter(|&(place, _)| place != highest_place);
                others.for_each(|(_, view)| why.add(view.at_most(least - 1)));
            });
            store.set_min(views[highest_place], least, reason)?;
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
}
