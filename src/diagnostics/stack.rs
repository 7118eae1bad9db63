//! A large stack for recursion over the user's input, and a guard that turns its end into an error.

use std::cell::Cell;
use std::thread;

use super::abandon::check_wanted;
use super::diagnostic::{Diagnostic, Result};
use super::source::Span;

/// Only the pages that are touched take memory. The smaller sizes serve where address space is capped.
const STACK_SIZES: [usize; 3] = [512 << 20, 64 << 20, 8 << 20];

thread_local! {
    /// The address below which the guard fails, or 0 on a thread that was not made here.
    static LOWEST_ADDRESS: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Fails if the stack is nearly used up, or the work is abandoned. Call it in every recursion over the user's input.
#[inline]
pub fn check_stack(span: Span) -> Result<()> {
    if stack_address() < LOWEST_ADDRESS.get() { Err(too_deep(span)) } else { check_wanted() }
}

#[cold]
fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the nesting or recursion here is too deep")
        .with_help("if a function calls itself, check that it reaches a case that does not")
}

/// Runs `work` on a thread with a large stack, on which [`check_stack`] is in force.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    for size in STACK_SIZES {
        let outcome = thread::scope(|scope| {
            let guarded = || {
                // A quarter is kept for what recurses unguarded, such as dropping a deep expression.
                LOWEST_ADDRESS.set(stack_address().saturating_sub(size / 4 * 3));
                work.take().map(|work| work())
            };
            thread::Builder::new().stack_size(size).spawn_scoped(scope, guarded).map(|thread| thread.join())
        });
        match outcome {
            Ok(Ok(Some(value))) => return value,
            Ok(Err(panic)) => std::panic::resume_unwind(panic),
            Ok(Ok(None)) | Err(_) => {}
        }
    }
    work.expect("no thread started, so the work is still to do")()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn descend(depth: usize) -> Result<usize> {
        check_stack(Span::NONE)?;
        let padding = std::hint::black_box([0u8; 4096]);
        if depth == usize::MAX { Ok(0) } else { Ok(descend(depth + 1)? + usize::from(padding[depth % 4096])) }
    }

    #[test]
    fn endless_recursion_is_an_error() {
        assert!(with_large_stack(|| descend(0)).unwrap_err().message().contains("too deep"));
    }
}
