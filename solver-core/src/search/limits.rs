//! When to give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Instant;

use crate::search::statistics::Statistics;

/// Bounds on the effort of a whole search. The default is none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Stop after this many nodes.
    pub nodes: Option<u64>,
    /// Stop after this many failures.
    pub failures: Option<u64>,
    /// Stop at this time, by raising `interrupt`.
    pub deadline: Option<Instant>,
    /// Stop when this becomes true, even in the middle of a propagation.
    pub interrupt: Arc<AtomicBool>,
}

/// Limits in force. A timer thread watches the deadline, so that no node reads the clock.
pub(crate) struct Guard {
    nodes: u64,
    failures: u64,
    interrupt: Arc<AtomicBool>,
    /// Dropping this ends the timer thread.
    _timer: Option<Sender<()>>,
}

impl Guard {
    pub fn start(limits: &Limits) -> Self {
        Guard {
            nodes: limits.nodes.unwrap_or(u64::MAX),
            failures: limits.failures.unwrap_or(u64::MAX),
            interrupt: Arc::clone(&limits.interrupt),
            _timer: limits.deadline.map(|deadline| raise_at(deadline, Arc::clone(&limits.interrupt))),
        }
    }

    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    #[inline]
    pub fn is_reached(&self, statistics: &Statistics) -> bool {
        statistics.nodes >= self.nodes || statistics.failures >= self.failures || self.is_interrupted()
    }
}

fn raise_at(deadline: Instant, interrupt: Arc<AtomicBool>) -> Sender<()> {
    let (cancel, cancelled) = mpsc::channel();
    match deadline.checked_duration_since(Instant::now()) {
        None => interrupt.store(true, Ordering::Relaxed),
        Some(remaining) => {
            thread::spawn(move || {
                if cancelled.recv_timeout(remaining) == Err(RecvTimeoutError::Timeout) {
                    interrupt.store(true, Ordering::Relaxed);
                }
            });
        }
    }
    cancel
}
