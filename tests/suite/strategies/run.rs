//! Runs a program in this process, or its compiled model on Gecode.

use std::ops::ControlFlow;

use clpzinc::{Outcome, Program, SolveOptions, Status};

use crate::support::{Folder, GECODE};

pub fn program(text: &str) -> Program {
    Program::new().text("test.clpzinc", text)
}

/// Every solution in order, repeats too.
#[track_caller]
pub fn solve(program: &Program) -> (Vec<String>, Outcome) {
    let mut options = SolveOptions::default();
    (options.all_solutions, options.non_unique) = (true, true);
    let mut texts = Vec::new();
    let outcome = program.solve(&options, |solution| {
        texts.push(solution.text.trim().to_owned());
        ControlFlow::Continue(())
    });
    match outcome {
        Ok(outcome) => (texts, outcome),
        Err(message) => panic!("{message}"),
    }
}

#[track_caller]
pub fn solutions(text: &str) -> Vec<String> {
    solve(&program(text)).0
}

pub fn sorted(mut solutions: Vec<String>) -> Vec<String> {
    solutions.sort();
    solutions
}

/// Each case is a goal and its solutions, joined by spaces. A last word `...` says that the search is not exhaustive.
#[track_caller]
pub fn check(model: &str, cases: &[(&str, &str)]) {
    for (goal, expected) in cases {
        let (mut found, outcome) = solve(&program(&format!("{model}\n:- {goal}.")));
        if !matches!(outcome.status, Status::AllSolutions | Status::Optimal | Status::Unsatisfiable) {
            found.push("...".into());
        }
        assert_eq!(found.join(" "), *expected, "for the goal {goal}");
    }
}

#[track_caller]
pub fn compiled(program: &Program) -> String {
    program.to_minizinc().unwrap_or_else(|message| panic!("{message}")).text
}

#[track_caller]
pub fn on_gecode(program: &Program) -> Vec<String> {
    let folder = Folder::with(&[("model.mzn", &compiled(program))]);
    let run = folder.run("minizinc", &[&GECODE[..], &["-a", "--non-unique", "model.mzn"]].concat());
    assert!(!run.err.contains("ignored"), "{}", run.err);
    run.solutions().into_iter().map(str::to_owned).collect()
}

pub const X: &str = r#"var 0..3: x; output ["\(x)"];"#;
pub const XY: &str = r#"var 0..2: x; var 0..2: y; output ["\(x)\(y)"];"#;
pub const BITS: &str = r#"array[1..3] of var 0..1: a; output [show(b) | b in a];"#;
pub const QUEENS: &str = include_str!("../../../examples/queens.mzn");
