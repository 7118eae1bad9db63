//! Each value is used at most so many times, domain consistent by matching (Régin 1994, 1996).
//!
//! Every variable is matched to a value. In the graph on values, an edge leads from a value to each other value of the
//! variables matched to it. A value is tight if it is full and reaches only full values. A variable may take a tight
//! value only if its own lies in the same strongly connected component.

use std::collections::BTreeSet;

use crate::constraints::support::{BitMatrix, Components, has, insert, is_subset, members, remove, unite};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Explanation, Store, because, ones};
use crate::variables::View;

const MOST_VALUES: usize = 1 << 12;
const UNMATCHED: usize = usize::MAX;

/// Posts that at most `capacity(value)` of `views` take each value, unless they have too many values. Tells whether it
/// did. The capacities are read and not narrowed.
pub(crate) fn limit_uses(solver: &mut Solver, views: &[View], capacity: impl Fn(i64) -> View) -> bool {
    let mut distinct = BTreeSet::new();
    for &view in views {
        distinct.extend(solver.values(view).take(MOST_VALUES + 1));
        if distinct.len() > MOST_VALUES {
            return false;
        }
    }
    let (Some(&min), Some(&max)) = (distinct.first(), distinct.last()) else { return true };
    let is_dense = max - min < (2 * distinct.len()).max(64) as i64;
    let values: Vec<i64> = if is_dense { (min..=max).collect() } else { distinct.into_iter().collect() };
    let (count, set) = (values.len(), vec![0; values.len().div_ceil(64)]);
    solver.post(Matching {
        views: views.to_vec(),
        capacities: values.iter().map(|&value| capacity(value)).collect(),
        values,
        is_dense,
        domains: BitMatrix::new(views.len(), count),
        mates: vec![UNMATCHED; views.len()],
        room: vec![0; count],
        edges: BitMatrix::new(count, count),
        tight: set.clone(),
        seen: set,
        reached_by: vec![0; count],
        queue: Vec::new(),
        components: Components::new(count),
        component_of: vec![0; count],
        component_sets: BitMatrix::new(count, count),
    });
    true
}

/// Values go by their position in `values`.
struct Matching {
    views: Vec<View>,
    values: Vec<i64>,
    is_dense: bool,
    capacities: Vec<View>,
    domains: BitMatrix,
    /// Kept from one run to the next, as a guess.
    mates: Vec<usize>,
    room: Vec<i64>,
    edges: BitMatrix,
    tight: Vec<u64>,
    seen: Vec<u64>,
    /// The variable through which the search for a free value came to each value.
    reached_by: Vec<usize>,
    queue: Vec<usize>,
    components: Components,
    component_of: Vec<usize>,
    component_sets: BitMatrix,
}

impl Matching {
    fn read(&mut self, store: &Store) {
        self.room.iter_mut().zip(&self.capacities).for_each(|(room, &capacity)| *room = store.max(capacity));
        for (variable, &view) in self.views.iter().enumerate() {
            let domain = &mut self.domains[variable];
            if self.is_dense {
                (self.values[0]..)
                    .step_by(64)
                    .zip(&mut *domain)
                    .for_each(|(start, word)| *word = store.window(view, start));
            } else {
                domain.fill(0);
                store.values(view).for_each(|value| insert(domain, self.values.partition_point(|&it| it < value)));
            }
            let mate = &mut self.mates[variable];
            if *mate != UNMATCHED && has(domain, *mate) && self.room[*mate] > 0 {
                self.room[*mate] -= 1;
            } else {
                *mate = UNMATCHED;
            }
        }
    }

    /// Matches `start` by moving others along a shortest path. If there is none, `seen` holds the values that it reaches.
    fn augment(&mut self, start: usize) -> bool {
        self.seen.fill(0);
        self.queue.clear();
        self.queue.push(start);
        let mut next = 0;
        while next < self.queue.len() {
            let layer = next..self.queue.len();
            next = layer.end;
            self.tight.fill(0);
            for &variable in &self.queue[layer] {
                for (word, &domain) in self.domains[variable].iter().enumerate() {
                    let fresh = domain & !self.seen[word];
                    self.seen[word] |= fresh;
                    self.tight[word] |= fresh;
                    for mut value in ones(fresh).map(|bit| 64 * word + bit) {
                        self.reached_by[value] = variable;
                        if self.room[value] > 0 {
                            self.room[value] -= 1;
                            while value != UNMATCHED {
                                value = std::mem::replace(&mut self.mates[self.reached_by[value]], value);
                            }
                            return true;
                        }
                    }
                }
            }
            let is_displaced =
                |&variable: &usize| self.mates[variable] != UNMATCHED && has(&self.tight, self.mates[variable]);
            self.queue.extend((0..self.views.len()).filter(is_displaced));
        }
        false
    }

    /// Explains that the variables matched into `set`, and `extra`, were confined to it, and how much it holds.
    fn add_full_set(&self, why: &mut Explanation<'_>, set: &[u64], extra: Option<usize>) {
        members(set).for_each(|value| why.add_max(self.capacities[value]));
        let (Some(low), Some(high)) = (members(set).next(), members(set).last()) else { return };
        for (variable, &view) in self.views.iter().enumerate() {
            if Some(variable) == extra || self.mates[variable] != UNMATCHED && has(set, self.mates[variable]) {
                why.add(view.at_least(self.values[low]));
                why.add(view.at_most(self.values[high]));
                (low..high).filter(|&it| !has(set, it)).for_each(|it| why.add(view.differs_from(self.values[it])));
            }
        }
    }

    /// The values that `value` reaches. Only learning asks.
    fn closure(&self, value: usize) -> Vec<u64> {
        let mut reached = vec![0; self.edges.width];
        let mut waiting = vec![value];
        insert(&mut reached, value);
        while let Some(value) = waiting.pop() {
            waiting.extend(members(&self.edges[value]).filter(|&next| !has(&reached, next)));
            unite(&mut reached, &self.edges[value]);
        }
        reached
    }

    fn find_tight_values(&mut self) {
        self.edges.clear();
        self.mates
            .iter()
            .enumerate()
            .for_each(|(variable, &mate)| unite(&mut self.edges[mate], &self.domains[variable]));
        self.tight.fill(0);
        (0..self.values.len()).filter(|&value| self.room[value] <= 0).for_each(|value| insert(&mut self.tight, value));
        self.components.start(&self.tight);
        let mut number = 0;
        while let Some(component) = self.components.next(&self.edges) {
            if members(component).all(|value| is_subset(&self.edges[value], &self.tight)) {
                members(component).for_each(|value| self.component_of[value] = number);
                self.component_sets[number].copy_from_slice(component);
                number += 1;
            } else {
                members(component).for_each(|value| remove(&mut self.tight, value));
            }
        }
    }
}

impl Propagator for Matching {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.views.iter().for_each(|&view| on.domain(view));
        self.capacities.iter().for_each(|&capacity| on.max(capacity));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        self.read(store);
        for variable in 0..self.views.len() {
            if self.mates[variable] == UNMATCHED && !self.augment(variable) {
                return store.fail(because(|why| self.add_full_set(why, &self.seen, Some(variable))));
            }
        }
        self.find_tight_values();
        for (variable, (&view, &mate)) in self.views.iter().zip(&self.mates).enumerate() {
            let own = has(&self.tight, mate).then(|| &self.component_sets[self.component_of[mate]]);
            for (word, &domain) in self.domains[variable].iter().enumerate() {
                let barred = domain & self.tight[word] & !own.map_or(0, |own| own[word]);
                for value in ones(barred).map(|bit| 64 * word + bit) {
                    let reason = because(|why| self.add_full_set(why, &self.closure(value), None));
                    store.remove(view, self.values[value], reason)?;
                }
            }
        }
        Ok(Status::AtFixpoint)
    }

    fn priority(&self) -> Priority {
        Priority::Slow
    }
}
