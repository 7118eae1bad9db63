//! Strategies and engines, through the public API.

mod branching;
mod combinators;
mod engines;
mod free;
mod kernel;
mod learning;
mod models;
mod parallel;
mod propagators;
mod restarts;
mod scale;
mod scout;
