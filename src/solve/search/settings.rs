//! What the user chooses about a search.

use clpzinc_solver_core::search::Options;

/// How to search. The objective in `options` is replaced by the model's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub options: Options,
    /// Describe each node on standard error, and wait for a line of standard input before the next.
    pub step: bool,
    /// Alternate the model's search with one that follows the conflicts.
    pub free_search: bool,
}
