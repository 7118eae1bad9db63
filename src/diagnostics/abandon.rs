//! Gives up compiling when a time limit passes or the user interrupts. The stack guard is where it is noticed.

use std::cell::{Cell, RefCell};

use super::diagnostic::{Diagnostic, Result};
use super::source::Span;

/// So many checks share one look at the clock.
const CHECKS_PER_LOOK: u32 = 4096;

thread_local! {
    static CHECKS_LEFT: Cell<u32> = const { Cell::new(0) };
    static IS_ABANDONED: Cell<bool> = const { Cell::new(false) };
    static SHOULD_STOP: RefCell<Option<Box<dyn Fn() -> bool>>> = const { RefCell::new(None) };
}

/// Runs `work` on this thread, and gives nothing if `should_stop` came true meanwhile and cut it short.
pub fn unless_abandoned<T>(should_stop: impl Fn() -> bool + 'static, work: impl FnOnce() -> T) -> Option<T> {
    SHOULD_STOP.set(Some(Box::new(should_stop)));
    let outcome = work();
    SHOULD_STOP.set(None);
    (!IS_ABANDONED.take()).then_some(outcome)
}

/// From then on, errors and warnings may be mere effects of it.
pub fn is_abandoned() -> bool {
    IS_ABANDONED.get()
}

#[inline]
pub(super) fn check_wanted() -> Result<()> {
    match CHECKS_LEFT.get().checked_sub(1) {
        Some(left) => {
            CHECKS_LEFT.set(left);
            Ok(())
        }
        None => look(),
    }
}

#[cold]
fn look() -> Result<()> {
    if is_abandoned() || SHOULD_STOP.with_borrow(|should_stop| should_stop.as_ref().is_some_and(|it| it())) {
        IS_ABANDONED.set(true);
        return Err(Diagnostic::error(Span::NONE, "the run was stopped"));
    }
    CHECKS_LEFT.set(CHECKS_PER_LOOK);
    Ok(())
}
