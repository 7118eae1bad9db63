//! What constraints say of the differences between bounds that are creeping.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::variables::{Slot, View};

/// Collects statements that hold in every solution within the present domains. It keeps those about creeping bounds.
#[doc(hidden)]
pub struct Differences {
    pub(crate) places: FxHashMap<Slot, usize>,
    /// By their places: the target is at least one of the sources plus its gap.
    pub(crate) rules: Vec<(usize, Sources)>,
}

type Sources = SmallVec<[(usize, i128); 1]>;

impl Differences {
    pub(crate) fn is_creeping(&self, slot: Slot) -> bool {
        self.places.contains_key(&slot)
    }

    /// `source + gap <= target`.
    pub(crate) fn add_slots(&mut self, source: Slot, gap: i128, target: Slot) {
        if let Some((&source, &target)) = self.places.get(&source).zip(self.places.get(&target)) {
            self.rules.push((target, smallvec![(source, gap)]));
        }
    }

    /// `target` is at least the least of `sources`.
    pub(crate) fn add_at_least_one(&mut self, target: View, sources: impl IntoIterator<Item = View>) {
        let place = |view: View| self.places.get(&view.slot).copied().filter(|_| view.scale == 1);
        let source = |view: View| Some((place(view)?, i128::from(view.offset) - i128::from(target.offset)));
        let rule = place(target).zip(sources.into_iter().map(source).collect::<Option<Sources>>());
        self.rules.extend(rule);
    }

    /// `target` equals one of `sources`.
    pub(crate) fn add_one_of(&mut self, target: View, sources: impl Iterator<Item = View> + Clone) {
        self.add_at_least_one(target, sources.clone());
        self.add_at_least_one(-target, sources.map(|source| -source));
    }
}
