//! What must hold of any program. It may be refused, but it never causes a panic.

use std::ops::ControlFlow;
use std::time::Duration;

use clpzinc::{Program, SolveOptions, Status};

fn limited(program: &Program) -> Program {
    program.clone().max_steps(20_000).max_model_steps(1_000_000)
}

/// Solves for a moment, and tells whether that gave an answer. Without one, the program may not even have been read.
pub fn solve(program: &Program) -> bool {
    let mut options = SolveOptions::default();
    (options.solution_limit, options.time_limit) = (Some(3), Some(Duration::from_millis(200)));
    let outcome = limited(program).solve(&options, |_| ControlFlow::Continue(()));
    outcome.is_ok_and(|outcome| outcome.status != Status::Unknown)
}

/// What can be solved can be compiled, and what is compiled is a valid program in its turn.
pub fn compile_and_solve(program: &Program) {
    if !solve(program) {
        return;
    }
    let compiled = limited(program).to_minizinc().unwrap_or_else(|error| panic!("solved, but not compiled:\n{error}"));
    if let Err(error) = Program::new().text("compiled.mzn", compiled.text).check() {
        panic!("the compiled model is refused:\n{error}");
    }
}
