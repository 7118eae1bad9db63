//! `left + right = total`, domain consistent: for each value of `left`, the domain of `right` is shifted and laid over
//! that of `total`, a word at a time.

use crate::constraints::equal::add_disjoint;
use crate::propagation::{Propagator, Rows, Status, Subscriptions};
use crate::state::{Conflict, Deferred, Domains, Explanation, Store};
use crate::variables::{Atom, View};

/// The widest `right` and `total` that the propagator takes.
pub(super) const WIDEST: i64 = 1 << 16;

pub(super) struct DomainSum {
    left: View,
    right: View,
    total: View,
    right_values: Vec<u64>,
    total_values: Vec<u64>,
    right_supported: Vec<u64>,
    total_supported: Vec<u64>,
}

impl DomainSum {
    pub(super) fn new(left: View, right: View, total: View) -> DomainSum {
        let [right_values, total_values, right_supported, total_supported] = Default::default();
        DomainSum { left, right, total, right_values, total_values, right_supported, total_supported }
    }

    /// They add up to 0.
    fn summands(&self) -> [View; 3] {
        [self.left, self.right, -self.total]
    }
}

/// Reads the domain from `start` into `words`, and clears as many words of `supported`.
fn load(domains: &Domains, view: View, start: i64, spare: usize, words: &mut Vec<u64>, supported: &mut Vec<u64>) {
    let count = (domains.max(view) - start) as usize / 64 + 1 + spare;
    words.clear();
    words.extend((0..count as i64).map(|word| domains.window(view, start + 64 * word)));
    supported.clear();
    supported.resize(count, 0);
}

impl Propagator for DomainSum {
    fn subscribe(&self, on: &mut Subscriptions) {
        [self.left, self.right, self.total].into_iter().for_each(|view| on.domain(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let DomainSum { left, right, total, .. } = *self;
        let summands = self.summands();
        for place in 0..3 {
            let (one, other) = (summands[(place + 1) % 3], summands[(place + 2) % 3]);
            let maxima = [one.at_most(store.max(one)), other.at_most(store.max(other))];
            store.set_min(summands[place], -store.max(one) - store.max(other), maxima)?;
            let minima = [one.at_least(store.min(one)), other.at_least(store.min(other))];
            store.set_max(summands[place], -store.min(one) - store.min(other), minima)?;
        }
        let right_min = store.min(right);
        let total_start = store.min(total).min(store.min(left) + right_min);
        let spare = (store.max(left) + store.max(right) - store.max(total)).max(0) as usize / 64 + 3;
        load(store, right, right_min, 0, &mut self.right_values, &mut self.right_supported);
        load(store, total, total_start, spare, &mut self.total_values, &mut self.total_supported);

        let mut next = Some(store.min(left));
        while let Some(value) = next {
            let shift = (value + right_min - total_start) as usize;
            let mut is_supported = false;
            for (index, &right_word) in self.right_values.iter().enumerate() {
                let (word, bit) = (shift / 64 + index, shift % 64);
                let pair = u128::from(self.total_values[word + 1]) << 64 | u128::from(self.total_values[word]);
                let common = (pair >> bit) as u64 & right_word;
                let spread = u128::from(common) << bit;
                self.right_supported[index] |= common;
                self.total_supported[word] |= spread as u64;
                self.total_supported[word + 1] |= (spread >> 64) as u64;
                is_supported |= common != 0;
            }
            if !is_supported {
                store.remove(left, value, Deferred(0))?;
            }
            next = store.next_value(left, value + 1);
        }
        for (view, start, values, supported, place) in [
            (right, right_min, &self.right_values, &self.right_supported, 1),
            (total, total_start, &self.total_values, &self.total_supported, 2),
        ] {
            for (word, (values, supported)) in values.iter().zip(supported).enumerate() {
                if values & !supported != 0 {
                    store.remove_window(view, start + 64 * word as i64, !supported, Deferred(place))?;
                }
            }
        }
        Ok(Status::AtFixpoint)
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        rows.equal(self.summands().map(|view| (1, view.into())), 0);
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        let mut summands = self.summands();
        summands.rotate_left(data as usize);
        let [removed, one, other] = summands;
        add_disjoint(why, View { offset: one.offset + removed.value_in(atom), ..one }, -other);
    }
}
