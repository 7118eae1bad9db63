//! Why a model has no solution, and why a node fails.

mod random;
