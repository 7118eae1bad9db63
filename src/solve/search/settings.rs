//! What the user chooses about a search.

use clpzinc_solver_core::search::Options;

use crate::shard::Shard;

/// How to search. The objective in `options` is replaced by the model's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub options: Options,
    /// Describe each node on standard error, and wait for a line of standard input before the next.
    pub step: bool,
    /// Whether someone is to see each node in order, which takes a single thread.
    pub shows_nodes: bool,
    /// Alternate the model's search with one that follows the conflicts.
    pub free_search: bool,
    /// Which of several free searches this is. Number 0 is that of a single thread.
    pub variant: usize,
    /// 0 is the same as 1.
    pub threads: usize,
    pub shard: Option<Shard>,
}
