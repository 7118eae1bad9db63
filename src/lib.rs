//! Programmable search for MiniZinc.

mod diagnostics;
mod syntax;
