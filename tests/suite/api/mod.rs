//! The Rust API: data as values, solutions as values, `explore` and `compare`.

mod data;
mod searches;
mod solutions;

use std::ops::ControlFlow;

use clpzinc::{Message, Program, Solution, SolveOptions};

fn model(text: &str) -> Program {
    Program::new().text("model.mzn", text)
}

fn all_solutions() -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.all_solutions, options.output_values) = (true, true);
    options
}

fn solutions(program: &Program, options: &SolveOptions) -> Result<Vec<Solution>, Message> {
    let mut found = Vec::new();
    program.solve(options, |solution| {
        found.push(solution.clone());
        ControlFlow::Continue(())
    })?;
    Ok(found)
}
