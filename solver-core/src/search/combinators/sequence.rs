//! One strategy after another.

use crate::search::protocol::Strategy;

/// Runs each strategy at every node where the one before it succeeds. With none it succeeds at once.
pub fn sequence(strategies: impl IntoIterator<Item = Strategy>) -> Strategy {
    let strategies: Vec<Strategy> = strategies.into_iter().collect();
    Strategy::new(|layout, next| strategies.into_iter().rfold(next, |next, strategy| layout.lay_out(strategy, next)))
}
