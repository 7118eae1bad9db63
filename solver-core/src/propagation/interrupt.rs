//! When a propagation should give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The steps of propagation between two looks at the clock.
const STEPS_BETWEEN_LOOKS: u32 = 1024;

#[derive(Default)]
pub(crate) struct Interrupt {
    pub(crate) deadline: Option<Instant>,
    pub(crate) flag: Option<Arc<AtomicBool>>,
    steps: u32,
}

impl Interrupt {
    /// Counts a step, and tells whether it is time to look.
    #[inline]
    pub(crate) fn step(&mut self) -> bool {
        self.steps = self.steps.wrapping_add(1);
        self.steps.is_multiple_of(STEPS_BETWEEN_LOOKS)
    }

    pub(crate) fn is_due(&self) -> bool {
        self.flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
