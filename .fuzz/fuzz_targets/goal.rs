//! Clauses and a goal over a fixed model: the partial evaluator and the encoder.

#![no_main]

use clpzinc::Program;

clpzinc_fuzz::text_target!(|text: &str| {
    let program = Program::new().text("model.mzn", include_str!("../models/goal.mzn")).text("fuzz.clpzinc", text);
    clpzinc_fuzz::compile_and_solve(&program.portable(text.len().is_multiple_of(4)));
});
