//! JSON data for a model with a parameter of each type.

#![no_main]

use clpzinc::Program;

clpzinc_fuzz::text_target!(|text: &str| {
    let program = Program::new().text("model.mzn", include_str!("../models/data.mzn"));
    clpzinc_fuzz::compile_and_solve(&program.text("fuzz.json", text));
});
