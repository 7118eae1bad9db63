//! Works with an installed MiniZinc: solves with one of its solvers, and registers the bundled solver with it.

mod child;
mod format;
mod install;
mod messages;
mod minizinc;
mod run;

pub use format::Format;
pub use install::install;
pub use run::{Listener, Request, solve};
