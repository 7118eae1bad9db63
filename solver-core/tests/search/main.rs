//! Strategies and engines, through the public API.

mod branching;
mod combinators;
mod engines;
mod models;
mod restarts;
mod scale;
