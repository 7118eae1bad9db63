//! Counts that a search keeps up to date for another thread to read.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::flat::Score;

#[derive(Debug, Default)]
pub struct Progress {
    nodes: AtomicU64,
    failures: AtomicU64,
    objective: Mutex<Option<Score>>,
}

impl Progress {
    pub(super) fn count_node(&self, has_failed: bool) {
        self.nodes.fetch_add(1, Ordering::Relaxed);
        if has_failed {
            self.failures.fetch_add(1, Ordering::Relaxed);
        }
    }

    pub(super) fn improve(&self, objective: Score) {
        *self.objective.lock().unwrap_or_else(PoisonError::into_inner) = Some(objective);
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Ordering::Relaxed)
    }

    pub fn failures(&self) -> u64 {
        self.failures.load(Ordering::Relaxed)
    }

    /// The objective of the best solution so far.
    pub fn objective(&self) -> Option<Score> {
        *self.objective.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
