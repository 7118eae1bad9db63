//! `left + right = total`, domain consistent: for each value of `left`, the domain of `right` is shifted and laid over
//! that of `total`, a word at a time.

use crate::propagation::{Propagator, Status, Subscriptions};
use crate::state::{Conflict, Domains, Store, because};
use crate::variables::View;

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
        let both = |first: View, second: View| {
            because(move |why| {
                why.add_domain(first);
                why.add_domain(second);
            })
        };
        let ((right_min, right_max), (total_min, total_max)) = (store.bounds(right), store.bounds(total));
        store.set_min(left, total_min - right_max, [total.at_least(total_min), right.at_most(right_max)])?;
        store.set_max(left, total_max - right_min, [total.at_most(total_max), right.at_least(right_min)])?;
        let total_start = store.min(left) + right_min;
        load(store, right, right_min, 0, &mut self.right_values, &mut self.right_supported);
        store.set_min(total, total_start, [left.at_least(store.min(left)), right.at_least(right_min)])?;
        load(store, total, total_start, self.right_values.len(), &mut self.total_values, &mut self.total_supported);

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
                store.remove(left, value, both(right, total))?;
            }
            next = store.next_value(left, value + 1);
        }
        for (view, start, values, supported, other) in [
            (right, right_min, &self.right_values, &self.right_supported, total),
            (total, total_start, &self.total_values, &self.total_supported, right),
        ] {
            for (word, (values, supported)) in values.iter().zip(supported).enumerate() {
                if values & !supported != 0 {
                    store.remove_window(view, start + 64 * word as i64, !supported, both(left, other))?;
                }
            }
        }
        Ok(Status::AtFixpoint)
    }
}
