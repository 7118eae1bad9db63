//! Any text as FlatZinc, read and solved.

#![no_main]

use clpzinc::Program;

clpzinc_fuzz::text_target!(|text: &str| {
    clpzinc_fuzz::solve(&Program::new().text("fuzz.fzn", text));
});
