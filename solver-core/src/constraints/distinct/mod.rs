//! All different, at three strengths.

mod bounds;
mod matching;
mod posting;
mod small_bounds;
mod values;

pub(super) use matching::limit_uses;
pub use posting::{all_different, all_different_except};
