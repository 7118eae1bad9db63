//! Values make their first appearances in a given order.

use crate::propagation::{Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Explanation, Store, because};
use crate::variables::View;

/// Wherever one of the distinct `values` occurs in `views`, the value before it has occurred earlier.
pub fn value_precede_chain(solver: &mut Solver, values: &[i64], views: &[View]) {
    for pair in values.windows(2) {
        solver.post(Precedes { earlier: pair[0], later: pair[1], views: views.to_vec() });
    }
}

struct Precedes {
    earlier: i64,
    later: i64,
    views: Vec<View>,
}

impl Precedes {
    fn add_no_earlier(&self, why: &mut Explanation<'_>, views: &[View]) {
        views.iter().for_each(|view| why.add(view.differs_from(self.earlier)));
    }
}

impl Propagator for Precedes {
    fn subscribe(&self, on: &mut Subscriptions) {
        for view in &self.views {
            on.atom(view.differs_from(self.earlier));
            on.atom(view.equals(self.later));
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let views = &self.views[..];
        let mut first = 0;
        loop {
            let Some(&view) = views.get(first) else { return Ok(Status::Entailed) };
            store.remove(view, self.later, because(|why| self.add_no_earlier(why, &views[..first])))?;
            if store.contains(view, self.earlier) {
                break;
            }
            first += 1;
        }
        if store.is_fixed(views[first]) {
            return Ok(Status::Entailed);
        }
        for (place, &view) in views.iter().enumerate().skip(first + 1) {
            if store.contains(view, self.earlier) {
                break;
            }
            if store.value(view) == Some(self.later) {
                let reason = because(|why| {
                    why.add(view.equals(self.later));
                    self.add_no_earlier(why, &views[..first]);
                    self.add_no_earlier(why, &views[first + 1..place]);
                });
                return store.fix(views[first], self.earlier, reason).map(|()| Status::Entailed);
            }
        }
        Ok(Status::Active)
    }
}
