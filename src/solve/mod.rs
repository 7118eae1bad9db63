//! Solving a flat model.

mod post;
pub(crate) mod proof;
pub mod search;
