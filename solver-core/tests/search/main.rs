//! Strategies and engines, through the public API.

mod branching;
mod combinators;
mod engines;
mod learning;
mod models;
mod restarts;
mod scale;
