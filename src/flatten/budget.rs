//! The limit on the work of evaluating a model. Memory counts as work, so that one limit bounds both.

use crate::diagnostics::{Diagnostic, Span};
use crate::eval::{Evaluated, Fault};

pub const DEFAULT_STEPS: u64 = 250_000_000;
/// A turn of a generator is one step.
pub const STEPS_PER_CALL: u64 = 8;
const BYTES_PER_STEP: u64 = 16;

/// After each so many bytes the system is asked whether it has more.
const BYTES_BETWEEN_PROBES: usize = 16 << 20;
const SPARE_BYTES: usize = 4 * BYTES_BETWEEN_PROBES;

pub struct Budget {
    spent: u64,
    limit: u64,
    unprobed_bytes: usize,
    /// Of the flat model, whose vectors grow by doubling.
    kept_bytes: usize,
}

impl Budget {
    pub fn new(limit: Option<u64>) -> Budget {
        Budget { spent: 0, limit: limit.unwrap_or(DEFAULT_STEPS), unprobed_bytes: 0, kept_bytes: 0 }
    }

    /// Starts again with all its steps.
    pub fn renew(&mut self) {
        *self = Budget::new(Some(self.limit));
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Evaluated<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.limit || self.unprobed_bytes > BYTES_BETWEEN_PROBES { self.review() } else { Ok(()) }
    }

    /// Fails at once if work of at least so many steps, which is about to start, could never be finished.
    #[inline]
    pub fn foresee(&self, steps: u64) -> Evaluated<()> {
        if steps > self.limit { Err(self.exhausted()) } else { Ok(()) }
    }

    /// Pays for `count` values of the type `T`, before they are made if that can be done.
    #[inline]
    pub fn allocate<T>(&mut self, count: usize) -> Evaluated<()> {
        self.count_bytes(count.saturating_mul(size_of::<T>()));
        self.spend(0)
    }

    /// Pays for a part of the flat model. An overdraft is found at the next step.
    #[inline]
    pub fn keep(&mut self, bytes: usize) {
        self.kept_bytes = self.kept_bytes.saturating_add(bytes);
        self.count_bytes(bytes);
    }

    #[inline]
    fn count_bytes(&mut self, bytes: usize) {
        self.unprobed_bytes = self.unprobed_bytes.saturating_add(bytes);
        self.spent = self.spent.saturating_add(bytes as u64 / BYTES_PER_STEP);
    }

    /// An allocation that fails aborts the process, so under a cap on memory the end must be seen coming.
    #[cold]
    fn review(&mut self) -> Evaluated<()> {
        if self.spent > self.limit {
            return Err(self.exhausted());
        }
        let wanted = std::mem::take(&mut self.unprobed_bytes).saturating_add(self.kept_bytes);
        // Its pages are never touched, so it costs a system call and no memory.
        let mut probe = Vec::<u8>::new();
        let outcome = probe.try_reserve_exact(wanted.saturating_add(SPARE_BYTES));
        std::hint::black_box(&mut probe);
        outcome.map_err(|_| Fault::error("evaluating the model takes more memory than the system allows"))
    }

    #[cold]
    fn exhausted(&self) -> Fault {
        Diagnostic::error(Span::NONE, format!("evaluating the model takes more than {} steps", self.limit))
            .with_help("if it is meant to be this large, raise the limit with --max-model-steps")
            .into()
    }
}
