//! When a propagation should give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The work between two looks at the clock, in events and in variables of the propagators that ran.
const WORK_BETWEEN_LOOKS: usize = 4096;

#[derive(Default)]
pub(crate) struct Interrupt {
    pub(crate) deadline: Option<Instant>,
    pub(crate) flag: Option<Arc<AtomicBool>>,
    /// Propagation gives up once the work has passed this.
    pub(crate) work_limit: Option<u64>,
    work: usize,
    /// The work before the last look.
    earlier_work: u64,
}

impl Interrupt {
    /// Counts some work, and tells whether it is time to look.
    #[inline]
    pub(crate) fn work(&mut self, amount: usize) -> bool {
        self.work += amount;
        self.work >= WORK_BETWEEN_LOOKS
    }

    pub(crate) fn total_work(&self) -> u64 {
        self.earlier_work + self.work as u64
    }

    pub(crate) fn is_due(&mut self) -> bool {
        self.earlier_work += std::mem::take(&mut self.work) as u64;
        self.is_overdue() || self.work_limit.is_some_and(|limit| self.earlier_work > limit)
    }

    pub(crate) fn is_overdue(&self) -> bool {
        self.flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
