//! The scout: a second solver that proves parts of a depth-first search to be empty, so that the search can skip them.
//!
//! A fixed order of branching can take exponentially longer to refute a subtree than one that follows the conflicts. The
//! scout is free to follow them. Its own solutions are never shown, so the search finds what it would have found alone.

mod pace;
mod turns;
mod twin;

pub(crate) use turns::{Scout, Waiting};
pub use twin::Twin;
