//! Free search: several searches of one model take turns, and share what they learn.

mod bandit;
mod greedy;
mod narrowing;
mod neighbourhoods;
mod portfolio;
mod relaxed;

pub use portfolio::{Arm, free_search};
