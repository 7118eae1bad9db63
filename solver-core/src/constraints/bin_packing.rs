//! Items with weights are put in bins, after Shaw (2004).

use super::linear::{Comparison, Overflow, linear};
use crate::propagation::{Priority, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Explanation, Store, because};
use crate::variables::{MAX_VALUE, View};

/// Each item is a bin, counting from 0, and a weight. `loads[bin]` is the weight of the items in that bin.
///
/// # Panics
/// If a weight is negative.
pub fn bin_packing(solver: &mut Solver, loads: &[View], items: &[(View, i64)]) -> Result<(), Overflow> {
    assert!(items.iter().all(|&(_, weight)| weight >= 0), "no weight is negative");
    let total = items.iter().try_fold(0_i64, |total, item| total.checked_add(item.1).filter(|&sum| sum <= MAX_VALUE));
    linear(
        solver,
        &loads.iter().map(|&load| (1, load)).collect::<Vec<_>>(),
        Comparison::Equal,
        total.ok_or(Overflow)?,
    )?;
    for (bin, _) in items {
        solver.require(bin.at_least(0));
        solver.require(bin.at_most(loads.len() as i64 - 1));
    }
    for (number, &load) in (0..).zip(loads) {
        let may_enter = |&(bin, weight): &(View, i64)| weight > 0 && solver.contains(bin, number);
        let mut items: Vec<_> = items.iter().copied().filter(may_enter).collect();
        tiny_sort::stable::sort_by_key(&mut items, |&(_, weight)| -weight);
        solver.post(Bin { number, load, items, candidates: Vec::new() });
    }
    Ok(())
}

struct Bin {
    number: i64,
    load: View,
    /// Heaviest first.
    items: Vec<(View, i64)>,
    candidates: Vec<(View, i64)>,
}

impl Bin {
    fn add_items(&self, why: &mut Explanation<'_>, inside: bool) {
        for (bin, _) in &self.items {
            let atom = if inside { bin.equals(self.number) } else { bin.differs_from(self.number) };
            if why.is_true(atom) {
                why.add(atom);
            }
        }
    }

    /// Moves a bound of the load to the nearest weight that some candidates add up to. `load` may be negated, and then
    /// `base` is the negated load with every candidate in.
    fn round_to_subset_sum(&self, store: &mut Store, load: View, base: i64) -> Result<(), Conflict> {
        let needed = store.min(load) - base;
        if !(1..128).contains(&needed) {
            return Ok(());
        }
        let light = self.candidates.iter().filter(|item| item.1 < 128);
        let sums = light.fold(1_u128, |sums, item| sums | sums << item.1);
        let reason = because(|why| {
            why.add_min(load);
            self.add_items(why, true);
            self.add_items(why, false);
        });
        store.set_min(load, base + (needed + i64::from((sums >> needed).trailing_zeros())).min(128), reason)
    }
}

impl Propagator for Bin {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.items.iter().for_each(|(bin, _)| on.truth(bin.equals(self.number)));
        on.bounds(self.load);
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        let weights = self.items.iter().map(|&(bin, weight)| (weight, bin.equals(self.number).into()));
        rows.equal(weights.chain([(-1, self.load.into())]), 0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (number, load) = (self.number, self.load);
        let (mut packed, mut possible) = (0, 0);
        self.candidates.clear();
        for &(bin, weight) in self.items.iter().filter(|item| store.contains(item.0, number)) {
            possible += weight;
            if store.is_fixed(bin) { packed += weight } else { self.candidates.push((bin, weight)) }
        }
        store.set_min(load, packed, because(|why| self.add_items(why, true)))?;
        store.set_max(load, possible, because(|why| self.add_items(why, false)))?;
        self.round_to_subset_sum(store, load, packed)?;
        self.round_to_subset_sum(store, -load, -possible)?;
        let (least, most) = store.bounds(load);
        for &(bin, weight) in &self.candidates {
            let (inside, atom, bound) = if packed + weight > most {
                (true, bin.differs_from(number), load.at_most(packed + weight - 1))
            } else if possible - weight < least {
                (false, bin.equals(number), load.at_least(possible - weight + 1))
            } else {
                break;
            };
            let reason = because(|why| {
                why.add(bound);
                self.add_items(why, inside);
            });
            store.infer(atom, reason)?;
        }
        Ok(if self.candidates.is_empty() { Status::Entailed } else { Status::Active })
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }
}
