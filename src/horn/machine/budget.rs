//! The limit on the work of partial evaluation. A step stands for about as much memory as time.

/// Enough for any strategy that does not grow with the model, and used up in about a second.
pub const BASE_STEPS: u64 = 8_000_000;
/// What each element of a model array that the goal names adds to the default.
pub const STEPS_PER_ELEMENT: u64 = 400;

pub struct Budget {
    spent: u64,
    limit: u64,
    is_default: bool,
}

impl Budget {
    pub fn new(limit: Option<u64>) -> Budget {
        Budget { spent: 0, limit: limit.unwrap_or(BASE_STEPS), is_default: limit.is_none() }
    }

    pub fn allow_for_variables(&mut self, count: u32) {
        if self.is_default {
            self.limit += STEPS_PER_ELEMENT * u64::from(count);
        }
    }

    /// Tells whether the limit still holds.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> bool {
        self.spent = self.spent.saturating_add(steps);
        self.spent <= self.limit
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.limit
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }
}
