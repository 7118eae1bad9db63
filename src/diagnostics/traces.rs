//! Where the text of `trace_stdout` and `trace_to_section` goes. Any evaluator on the thread may make some.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::sync::Arc;

pub struct Trace<'a> {
    /// `trace_stdout` names none.
    pub section: Option<&'a str>,
    pub text: &'a str,
    pub is_json: bool,
}

pub type Tracer = Arc<dyn Fn(&Trace) + Send + Sync>;

thread_local! {
    static TRACER: RefCell<Option<Tracer>> = const { RefCell::new(None) };
    static IS_SILENT: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` on this thread. Without a tracer its traces go to standard output.
pub fn with_tracer<T>(tracer: Option<Tracer>, work: impl FnOnce() -> T) -> T {
    let outer = TRACER.replace(tracer);
    let outcome = work();
    TRACER.set(outer);
    outcome
}

/// Runs `work` on this thread, and drops all its traces. That is for evaluating a program once more.
pub fn silently<T>(work: impl FnOnce() -> T) -> T {
    let outer = IS_SILENT.replace(true);
    let outcome = work();
    IS_SILENT.set(outer);
    outcome
}

pub fn trace_to_standard_error(text: &str) {
    if !IS_SILENT.get() {
        // A trace that cannot be written is no reason to stop.
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

pub fn trace(trace: &Trace) {
    TRACER.with_borrow(|tracer| match tracer {
        _ if IS_SILENT.get() => {}
        Some(tracer) => tracer(trace),
        None => _ = io::stdout().write_all(trace.text.as_bytes()),
    });
}
