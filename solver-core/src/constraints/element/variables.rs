//! Element over an array of variables.

use smallvec::SmallVec;

use crate::constraints::equal::{WIDEST_BY_WORDS, add_disjoint, equate, has_few_ranges, may_be_equal};
use crate::propagation::{Differences, MOST_VALUE_COLUMNS, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Deferred, Explanation, Store, because, ones};
use crate::variables::{Atom, View};

/// The reasons for what the result loses. That for a position of the index is its place in the array.
const LOWER_ONES_GONE: Deferred = Deferred(u32::MAX);
const HIGHER_ONES_GONE: Deferred = Deferred(u32::MAX - 1);
const VALUE_GONE: Deferred = Deferred(u32::MAX - 2);

/// With more positions, a row for each says too little.
const MOST_GUARDED_ROWS: u64 = 4;

pub(super) fn post(solver: &mut Solver, array: &[View], index: View, result: View, by_domain: bool) {
    // Only the part that the index can reach is kept, since many constraints may share a large array.
    let (first, last) = (solver.min(index).max(0), solver.max(index).min(array.len() as i64 - 1));
    let reachable =
        |position| if solver.contains(index, position) { array[position as usize] } else { View::constant(0) };
    let array = (first..=last).map(reachable).collect();
    solver.post(VariableElement { array, first, index, result, by_domain, candidates: Vec::new(), ranges: Vec::new() });
}

struct VariableElement {
    array: Vec<View>,
    /// The position of the first of `array`.
    first: i64,
    index: View,
    result: View,
    by_domain: bool,
    candidates: Vec<View>,
    ranges: Vec<(i64, i64)>,
}

impl VariableElement {
    /// Explains that no position left had a value in `low..=high`.
    fn add_absence(&self, why: &mut Explanation<'_>, low: i64, high: i64) {
        let mut missing = SmallVec::<[i64; 32]>::new();
        let (first, last) = (why.min(self.index), why.max(self.index));
        for (position, &view) in (self.first..).zip(&self.array) {
            if why.root_min(view) > high || -why.root_min(-view) < low || low == high && why.never_had(view, low) {
                continue;
            }
            if !(first..=last).contains(&position) || !why.contains(self.index, position) {
                missing.push(position);
            } else if low == high {
                why.add(view.differs_from(low));
            } else {
                why.add_absence(view, low, high);
            }
        }
        why.add_missing(self.index, missing);
    }

    fn remove_unsupported_values(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (result, (min, max)) = (self.result, store.bounds(self.result));
        if max - min < WIDEST_BY_WORDS {
            for start in (min..=max).step_by(64) {
                let mut missing = store.window(result, start);
                for &view in &self.candidates {
                    missing &= !store.window(view, start);
                    if missing == 0 {
                        break;
                    }
                }
                store.remove_window(result, start, missing, VALUE_GONE)?;
            }
        } else if self.candidates.iter().all(|&view| has_few_ranges(store, view)) {
            self.ranges.clear();
            self.ranges.extend(self.candidates.iter().flat_map(|&view| store.ranges(view)));
            self.ranges.sort_unstable();
            let mut next = min;
            for &(low, high) in &self.ranges {
                if next < low {
                    store.remove_range(result, next, low - 1, because(|why| self.add_absence(why, next, low - 1)))?;
                }
                next = next.max(high + 1);
            }
        }
        Ok(())
    }
}

impl Propagator for VariableElement {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.array.iter().enumerate().for_each(|(place, &view)| on.tagged(place).domain(view));
        on.tagged(self.array.len()).domain(self.index);
        on.tagged(self.array.len()).domain(self.result);
    }

    fn differences(&self, store: &Store, differences: &mut Differences) {
        let candidates: Vec<View> =
            store.values(self.index).map(|position| self.array[(position - self.first) as usize]).collect();
        differences.add_one_of(self.result, candidates.iter().copied());
        if let [only] = candidates[..] {
            differences.add_one_of(only, [self.result].into_iter());
        }
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        let domains = rows.domains;
        if domains.size(self.index) > MOST_VALUE_COLUMNS {
            return;
        }
        let entry = |position: i64| (self.index.equals(position), self.array[(position - self.first) as usize]);
        for sign in [|view: View| view, |view: View| -view] {
            let entries = || domains.values(self.index).map(entry).map(|(is_chosen, view)| (is_chosen, sign(view)));
            let minima = entries().map(|(is_chosen, view)| (domains.min(view), is_chosen.into()));
            rows.at_most(Atom::TRUE, minima.chain([(-1, sign(self.result).into())]), 0);
            if domains.size(self.index) <= MOST_GUARDED_ROWS {
                entries().for_each(|(is_chosen, view)| rows.less_equal(is_chosen, view, sign(self.result)));
            }
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (index, result) = (self.index, self.result);
        loop {
            match store.next_changed() {
                Some(place) if place == self.array.len() || store.contains(index, self.first + place as i64) => break,
                Some(_) => {}
                None => return Ok(Status::Active),
            }
        }
        let (mut least, mut most) = (i64::MAX, i64::MIN);
        self.candidates.clear();
        let (first, last) = store.bounds(index);
        for start in (first..=last).step_by(64) {
            for position in ones(store.window(index, start)).map(|bit| start + bit as i64) {
                let view = self.array[(position - self.first) as usize];
                if may_be_equal(store, view, result) {
                    (least, most) = (least.min(store.min(view)), most.max(store.max(view)));
                    self.candidates.push(view);
                } else {
                    store.remove(index, position, Deferred((position - self.first) as u32))?;
                }
            }
        }
        if let Some(position) = store.value(index) {
            return equate(store, self.array[(position - self.first) as usize], result, index.equals(position));
        }
        store.set_min(result, least, LOWER_ONES_GONE)?;
        store.set_max(result, most, HIGHER_ONES_GONE)?;
        if self.by_domain && !store.is_fixed(result) {
            self.remove_unsupported_values(store)?;
        }
        Ok(if least == most { Status::Entailed } else { Status::AtFixpoint })
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        // A bound may be weaker than the inference, and so rule out fewer values.
        let (value, scale) = (self.result.value_in(atom), i64::from(self.result.scale));
        match self.array.get(data as usize) {
            Some(&view) => add_disjoint(why, view, self.result),
            None if data == LOWER_ONES_GONE.0 => self.add_absence(why, i64::MIN, value - scale),
            None if data == HIGHER_ONES_GONE.0 => self.add_absence(why, value + scale, i64::MAX),
            None => self.add_absence(why, value, value),
        }
    }
}
