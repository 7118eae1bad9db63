//! Programmable search for MiniZinc.

mod diagnostics;
mod flat;
mod int_set;
mod syntax;
