//! Sets that shrink down a branch and grow back on backtracking.

use crate::solver::Solver;
use crate::state::{Cell, Store, low_bits};

/// A list whose live items come first. Only their number is reversible, so its owner must [`revive`](LiveList::revive)
/// it after a snapshot is restored.
pub(crate) struct LiveList<T> {
    pub(crate) items: Vec<T>,
    count: Cell,
}

impl<T> LiveList<T> {
    pub(crate) fn new(solver: &mut Solver, items: Vec<T>) -> LiveList<T> {
        LiveList { count: solver.new_cell(items.len() as i64), items }
    }

    #[inline]
    pub(crate) fn count(&self, store: &Store) -> usize {
        store.cell(self.count) as usize
    }

    #[inline]
    pub(crate) fn set_count(&self, store: &mut Store, count: usize) {
        store.set_cell(self.count, count as i64);
    }

    #[inline]
    pub(crate) fn live(&self, store: &Store) -> &[T] {
        &self.items[..self.count(store)]
    }

    /// Drops the live items for which `keep` is false.
    #[inline]
    pub(crate) fn retain(&mut self, store: &mut Store, mut keep: impl FnMut(&mut Store, &T) -> bool) {
        let before = self.count(store);
        let mut count = before;
        for position in (0..before).rev() {
            if !keep(store, &self.items[position]) {
                count -= 1;
                self.items.swap(position, count);
            }
        }
        if count != before {
            self.set_count(store, count);
        }
    }

    pub(crate) fn revive(&self, store: &mut Store) {
        self.set_count(store, self.items.len());
    }
}

/// A set of the numbers below some size, kept in cells. It starts full.
#[derive(Clone, Copy)]
pub(crate) struct LiveBits {
    first: Cell,
    pub(crate) words: usize,
}

impl LiveBits {
    pub(crate) fn new(solver: &mut Solver, size: usize) -> LiveBits {
        let words = size.div_ceil(64);
        let first = solver.new_cells(words, -1);
        if !size.is_multiple_of(64) {
            solver.set_cell(first.at(words - 1), low_bits(size as i64 % 64) as i64);
        }
        LiveBits { first, words }
    }

    #[inline]
    pub(crate) fn word(self, store: &Store, index: usize) -> u64 {
        store.cell(self.first.at(index)) as u64
    }

    #[inline]
    pub(crate) fn set_word(self, store: &mut Store, index: usize, word: u64) {
        store.set_cell(self.first.at(index), word as i64);
    }

    #[inline]
    pub(crate) fn remove(self, store: &mut Store, member: usize) {
        self.set_word(store, member / 64, self.word(store, member / 64) & !(1 << (member % 64)));
    }
}
