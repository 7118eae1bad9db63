//! The `clpzinc` command: a thin layer over [`Program`](crate::Program).

mod arguments;
mod commands;
mod compile;
mod console;
mod explore;
mod explore_flags;
mod input_flags;
mod live_line;
mod merge;
mod protocol;
mod search_flags;
mod signals;
mod solve;

pub use commands::run;
