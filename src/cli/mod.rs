//! The `clpzinc` command: a thin layer over [`Program`](crate::Program).

mod arguments;
mod commands;
mod compile;
mod console;
mod protocol;
mod search_flags;
mod solve;

pub use commands::run;
