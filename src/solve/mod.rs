//! Solving a flat model.

mod post;
