//! Ctrl-C and SIGTERM ask the work to stop, so that it can still give what it has.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::{register, register_conditional_default};

/// `timeout` and some shells deliver one signal twice, so a second one counts only this much later.
const REPEAT_DELAY: Duration = Duration::from_millis(250);

/// A flag that either signal raises. Where a signal cannot be caught it keeps its usual effect.
pub fn raised_by_signals() -> Arc<AtomicBool> {
    let flag = Arc::default();
    for signal in [SIGINT, SIGTERM] {
        let _ = register(signal, Arc::clone(&flag));
    }
    flag
}

/// Lets a second signal end the process, which may be stuck writing to a reader that does not read.
pub fn end_at_second_signal() {
    let (first, is_armed) = (raised_by_signals(), Arc::<AtomicBool>::default());
    for signal in [SIGINT, SIGTERM] {
        let _ = register_conditional_default(signal, Arc::clone(&is_armed));
    }
    thread::spawn(move || {
        while !first.load(Ordering::Relaxed) {
            thread::sleep(REPEAT_DELAY);
        }
        thread::sleep(REPEAT_DELAY);
        is_armed.store(true, Ordering::Relaxed);
    });
}
