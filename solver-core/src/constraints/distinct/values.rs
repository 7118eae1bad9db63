//! The value of a fixed variable is removed from the others.

use crate::constraints::support::LiveList;
use crate::propagation::{MOST_VALUE_COLUMNS, Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::{Atom, View};

pub(super) struct FixedValues {
    /// Live until their value has been removed from the others.
    views: LiveList<View>,
    exempt: Vec<(i64, i64)>,
}

impl FixedValues {
    pub(super) fn post(solver: &mut Solver, views: &[View], exempt: &[(i64, i64)]) {
        let views = LiveList::new(solver, views.to_vec());
        solver.post(FixedValues { views, exempt: exempt.to_vec() });
    }
}

impl Propagator for FixedValues {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.views.items.iter().for_each(|&view| on.fixed(view));
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        let (views, domains) = (&self.views.items, rows.domains);
        if views.iter().fold(0, |total, &view| domains.size(view).saturating_add(total)) > MOST_VALUE_COLUMNS {
            return;
        }
        let mut uses: Vec<_> = views.iter().flat_map(|&view| domains.values(view).map(move |it| (it, view))).collect();
        uses.retain(|&(value, _)| !self.exempt.iter().any(|&(low, high)| (low..=high).contains(&value)));
        tiny_sort::stable::sort_by_key(&mut uses, |&(value, _)| value);
        for same in uses.chunk_by(|one, other| one.0 == other.0) {
            rows.at_most(Atom::TRUE, same.iter().map(|&(value, view)| (1, view.equals(value).into())), 1);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let mut count = self.views.count(store);
        let views = &mut self.views.items;
        while let Some(place) = views[..count].iter().position(|&view| store.is_fixed(view)) {
            let fixed = views[place];
            let value = store.min(fixed);
            count -= 1;
            views.swap(place, count);
            if !self.exempt.iter().any(|&(low, high)| (low..=high).contains(&value)) {
                let reason = fixed.equals(value);
                for &view in &views[..count] {
                    store.remove(view, value, reason)?;
                }
            }
        }
        self.views.set_count(store, count);
        Ok(Status::AtFixpoint)
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }

    fn after_restore(&mut self, store: &mut Store) {
        self.views.revive(store);
    }
}
