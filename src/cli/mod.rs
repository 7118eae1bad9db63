//! The `clpzinc` command: a thin layer over [`Program`](crate::Program).

mod arguments;
mod checker;
mod commands;
mod compile;
mod console;
mod explain;
mod explore;
mod explore_flags;
mod forwarding;
mod input_flags;
mod inputs;
mod inspect;
mod install;
mod live_line;
mod merge;
mod output_flags;
mod parameter_file;
mod passed_flags;
mod protocol;
mod records;
mod search_flags;
mod seed;
mod signals;
mod sink;
mod solve;
mod solve_flags;
mod spellings;
mod time_limit;
mod watched_run;
mod words;

pub use commands::run;
