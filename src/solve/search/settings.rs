//! What the user chooses about a search.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use clpzinc_solver_core::search::{Options, SearchError};

use crate::diagnostics::{Diagnostic, Span};
use crate::shard::Shard;

/// How to search. The objective in `options` is replaced by the model's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub options: Options,
    /// The process ends after this search, so no time need go on freeing memory.
    pub is_last: bool,
    /// Whether someone is to see each node in order, which takes a single thread.
    pub shows_nodes: bool,
    /// Alternate the model's search with one that follows the conflicts.
    pub free_search: bool,
    /// Which of several free searches this is. Number 0 is that of a single thread.
    pub variant: usize,
    /// 0 is the same as 1.
    pub threads: usize,
    /// The search stops once the solver has done so much work.
    pub work_limit: Option<u64>,
    pub shard: Option<Shard>,
    /// By site, where each instruction of the search program comes from, if that is known.
    pub spans: Arc<[Span]>,
}

impl Settings {
    pub fn fault(&self, error: SearchError) -> Diagnostic {
        let span = if let SearchError::Instruction { site, .. } = error { self.spans.get(site as usize) } else { None };
        Diagnostic::error(span.copied().unwrap_or(Span::NONE), error.to_string())
    }

    /// A test of whether the time is up or the user has interrupted.
    pub fn should_stop(&self) -> impl Fn() -> bool + 'static {
        let limits = self.options.limits.clone();
        move || limits.interrupt.load(Ordering::Relaxed) || limits.deadline.is_some_and(|it| Instant::now() >= it)
    }

    /// Freeing a large solver would hold up the best solution, and overrun a time limit.
    pub fn dispose<T>(&self, value: T) {
        if self.is_last {
            std::mem::forget(value);
        }
    }
}
