//! Counts over a whole search.

/// What a search has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Nodes entered. A model that propagation alone refutes has none.
    pub nodes: u64,
    /// Dead ends found by propagation.
    pub failures: u64,
    /// Solutions reported.
    pub solutions: u64,
    /// Times that the search went back to try a subtree again, in a restart, a wave or a portfolio.
    pub restarts: u64,
    /// The greatest depth of a node.
    pub peak_depth: u32,
}
