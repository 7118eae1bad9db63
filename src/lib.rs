//! Programmable search for MiniZinc.

mod diagnostics;
mod eval;
mod flat;
mod int_set;
mod model;
mod solve;
mod syntax;
