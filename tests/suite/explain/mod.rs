//! Why a model has no solution, and why a node fails.

mod answers;
mod failures;
mod random;
mod warnings;
