//! Free search: several searches of one model take turns, and share what they learn.

mod arm;
mod bandit;
mod greedy;
mod narrowing;
mod neighbourhoods;
mod portfolio;
mod relaxed;

pub use arm::Arm;
pub use portfolio::free_search;
