//! The value of a flag that limits time.

use std::time::Duration;

/// As in MiniZinc, 0 is no limit.
pub fn time_limit(milliseconds: Option<u64>) -> Option<Duration> {
    milliseconds.filter(|&limit| limit > 0).map(Duration::from_millis)
}
