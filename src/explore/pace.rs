//! Holds a search at each node until the user presses Enter.

use std::io::{self, BufRead};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::Duration;

const POLL: Duration = Duration::from_millis(10);

/// Standard input is read on a thread of its own, so that an interrupt or a time limit ends a wait.
pub struct Pace {
    lines: Receiver<()>,
    interrupt: Arc<AtomicBool>,
}

impl Pace {
    pub fn new(interrupt: Arc<AtomicBool>) -> Pace {
        let (sender, lines) = sync_channel(0);
        thread::spawn(move || {
            while io::stdin().lock().skip_until(b'\n').is_ok_and(|length| length > 0) && sender.send(()).is_ok() {}
        });
        Pace { lines, interrupt }
    }

    /// At the end of the input there is no more waiting.
    pub fn wait(&self) {
        while self.lines.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) && !self.interrupt.load(Ordering::Relaxed)
        {
        }
    }
}
