//! Solving a flat model.

mod post;
mod search;
