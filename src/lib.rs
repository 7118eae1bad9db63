//! Programmable search for MiniZinc.
