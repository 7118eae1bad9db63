//! Absolute value.

use super::interval::nonnegative;
use crate::propagation::{Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::{Atom, View};

/// `|value| = size`.
pub fn absolute(solver: &mut Solver, value: View, size: View) {
    solver.post(Absolute { value, size });
}

struct Absolute {
    value: View,
    size: View,
}

impl Propagator for Absolute {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.bounds(self.value);
        on.bounds(self.size);
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        [self.value, -self.value].into_iter().for_each(|signed| rows.less_equal(Atom::TRUE, signed, self.size));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let Absolute { value, size } = *self;
        store.set_min(size, 0, Atom::TRUE)?;
        let (least, most) = store.bounds(size);
        for signed in [value, -value] {
            store.set_max(signed, most, size.at_most(most))?;
            if store.min(signed) > -least {
                store.set_min(signed, least, [size.at_least(least), signed.at_least(1 - least)])?;
            }
        }
        let largest = store.max(value).max(-store.min(value));
        store.set_max(size, largest, [value.at_most(largest), value.at_least(-largest)])?;
        if let Some(signed) = nonnegative(store, value) {
            let smallest = store.min(signed);
            store.set_min(size, smallest, signed.at_least(smallest))?;
        } else if least > 0 {
            store.remove_range(value, 1 - least, least - 1, size.at_least(least))?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
