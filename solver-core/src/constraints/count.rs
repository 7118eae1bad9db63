//! Counting: true atoms, the uses of one value, and the uses of several.

use super::consistency::Consistency;
use super::distinct::limit_uses;
use super::linear::{Comparison, linear, linear_iff};
use super::support::LiveList;
use crate::propagation::{Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Deferred, Explanation, Store};
use crate::variables::{Atom, View};

const SMALL: &str = "a sum of views with unit coefficients is small";

/// Exactly `total` of `atoms` are true.
pub fn count_true(solver: &mut Solver, atoms: &[Atom], total: View) {
    let atoms = atoms.iter().copied().filter(|&atom| !solver.is_false(atom)).collect();
    let (atoms, trues) = (LiveList::new(solver, atoms), solver.new_cell(0));
    solver.post(CountTrue { atoms, trues, total });
}

/// Exactly `total` of `views` equal `value`.
pub fn count(solver: &mut Solver, views: &[View], value: View, total: View) {
    let mut is_equal = |&view: &View| match (solver.value(view), solver.value(value)) {
        (_, Some(value)) => view.equals(value),
        (Some(fixed), _) => value.equals(fixed),
        _ => {
            let truth = solver.new_boolean();
            linear_iff(solver, truth, &[(1, view), (-1, value)], Comparison::Equal, 0).expect(SMALL);
            truth
        }
    };
    let atoms: Vec<Atom> = views.iter().map(&mut is_equal).collect();
    count_true(solver, &atoms, total);
}

/// For each pair of a value and a total in `cover`, exactly that many of `views` take the value. The values are
/// distinct, and the views may take others too. Beyond [`Consistency::Value`], a matching keeps the upper limits.
pub fn global_cardinality(solver: &mut Solver, views: &[View], cover: &[(i64, View)], consistency: Consistency) {
    let mut cover = cover.to_vec();
    cover.sort_unstable_by_key(|&(value, _)| value);
    for &(value, total) in &cover {
        count_true(solver, &views.iter().map(|view| view.equals(value)).collect::<Vec<_>>(), total);
    }
    let total_of = |value| cover.binary_search_by_key(&value, |entry| entry.0).ok().map(|place| cover[place].1);
    let is_covered = |&&view: &&View| solver.values(view).all(|value| total_of(value).is_some());
    let (least, most) = (views.iter().filter(is_covered).count() as i64, views.len() as i64);
    let totals: Vec<_> = cover.iter().map(|&(_, total)| (1, total)).collect();
    linear(solver, &totals, Comparison::GreaterEqual, least).expect(SMALL);
    linear(solver, &totals, Comparison::LessEqual, most).expect(SMALL);
    if consistency != Consistency::Value {
        limit_uses(solver, views, |value| total_of(value).unwrap_or(View::constant(most)));
    }
}

const ENOUGH_TRUE: Deferred = Deferred(0);
const ENOUGH_FALSE: Deferred = Deferred(1);
const NO_MORE_TRUE: Deferred = Deferred(2);
const NO_MORE_FALSE: Deferred = Deferred(3);

struct CountTrue {
    /// Live until they are seen to be settled.
    atoms: LiveList<Atom>,
    /// How many of the others are true.
    trues: Cell,
    total: View,
}

impl Propagator for CountTrue {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.atoms.items.iter().for_each(|&atom| on.truth(atom));
        on.bounds(self.total);
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        let ones = self.atoms.items.iter().map(|&atom| (1, atom.into()));
        rows.equal(ones.chain([(-1, self.total.into())]), 0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let mut trues = store.cell(self.trues);
        self.atoms.retain(store, |store, &atom| {
            let truth = store.truth(atom);
            trues += i64::from(truth == Some(true));
            truth.is_none()
        });
        store.set_cell(self.trues, trues);
        let open = self.atoms.live(store);
        let possible = trues + open.len() as i64;
        store.set_min(self.total, trues, ENOUGH_TRUE)?;
        store.set_max(self.total, possible, ENOUGH_FALSE)?;
        if store.max(self.total) == trues {
            open.iter().try_for_each(|&atom| store.infer(!atom, NO_MORE_TRUE))?;
        } else if store.min(self.total) == possible {
            open.iter().try_for_each(|&atom| store.infer(atom, NO_MORE_FALSE))?;
        } else {
            return Ok(Status::AtFixpoint);
        }
        Ok(Status::Entailed)
    }

    fn after_restore(&mut self, store: &mut Store) {
        self.atoms.revive(store);
        store.set_cell(self.trues, 0);
    }

    fn explain(&self, data: u32, _: Atom, why: &mut Explanation<'_>) {
        match data {
            _ if data == NO_MORE_TRUE.0 => why.add_max(self.total),
            _ if data == NO_MORE_FALSE.0 => why.add_min(self.total),
            _ => {}
        }
        let rests_on_trues = data == ENOUGH_TRUE.0 || data == NO_MORE_TRUE.0;
        for atom in self.atoms.items.iter().map(|&atom| if rests_on_trues { atom } else { !atom }) {
            if why.is_true(atom) {
                why.add(atom);
            }
        }
    }
}
