//! Any text as a program: the scanner, the parser, the type checker and the flattener.

#![no_main]

use clpzinc::Program;

clpzinc_fuzz::text_target!(|text: &str| {
    clpzinc_fuzz::compile_and_solve(&Program::new().text("fuzz.clpzinc", text));
});
