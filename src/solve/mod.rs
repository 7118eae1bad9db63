//! Solving a flat model.

mod post;
pub mod search;
