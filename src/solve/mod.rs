//! Solving a flat model.

mod post;
pub mod search;
mod shortcut;

pub(crate) use shortcut::take_shortcuts;
