//! Reads and splits are steps of the search, and add nothing to the model.

use std::ops::ControlFlow;

use super::run::{QUEENS, program};
use crate::support::Folder;
use clpzinc::{Learning, Outcome, SolveOptions};

fn unlearnt(text: &str) -> (Vec<String>, Outcome) {
    let mut options = SolveOptions::default();
    (options.all_solutions, options.non_unique, options.learning) = (true, true, Learning::Off);
    let mut texts = Vec::new();
    let outcome = program(text).solve(&options, |solution| {
        texts.push(solution.text.to_owned());
        ControlFlow::Continue(())
    });
    (texts, outcome.unwrap_or_else(|message| panic!("{message}\n{text}")))
}

#[test]
fn the_library_s_splits_leave_the_kernel_the_model_alone() {
    let plain = unlearnt(&format!("{QUEENS} n = 6; :- true.")).1;
    let clauses = "coarse(X) :- interval_splitting(X, 2, 1, n).";
    for goal in [
        "dichotomy_list(q, 1, n)",
        "indomain_list(q, 1, n)",
        "maplist(coarse, q)",
        "first_fail(q, X), indomain(X, 1, n)",
    ] {
        let outcome = unlearnt(&format!("{QUEENS} n = 6; {clauses} :- {goal}.")).1;
        assert_eq!(
            (outcome.solutions, outcome.variables, outcome.propagators),
            (4, plain.variables, plain.propagators)
        );
    }
}

#[test]
fn a_long_chain_of_alternatives_loses_no_value() {
    assert_eq!(unlearnt("var 1..700: x; constraint x mod 7 != 3; :- indomain(x, 1, 700).").0.len(), 600);
}

#[test]
fn a_constraint_on_a_read_is_kept() {
    let model = |rest: &str| {
        let declarations =
            "annotation indexical_min(var int: t, var int: x); var 1..4: x; var 1..4: r :: var_is_introduced;";
        let search = "solve :: seq_search([int_search([x], input_order, indomain_min), indexical_min(r, x)]) satisfy;";
        unlearnt(&format!("{declarations} {rest} {search} output [show(x)];")).0.concat().replace('\n', "")
    };
    assert_eq!(model("constraint r * r <= 4;"), "12");
    assert_eq!(model("var 1..3: s :: var_is_introduced = r div 2;"), "234");
    assert_eq!(model("var int: s :: var_is_introduced = 6 div (r - 2);"), "134");
}

#[test]
fn a_traced_search_learns_what_an_untraced_one_does() {
    let goal = "first_fail(q, X), indomain(X, 1, n), dichotomy_list(q, 1, n)";
    let folder = Folder::with(&[("queens.mzn", QUEENS)]);
    let counts = |more: &[&str]| {
        let arguments = ["solve", "queens.mzn", "-D", "n=8", "--goal", goal, "-a", "-s", "--learning", "on"];
        let run = folder.clpzinc(&[&arguments, more].concat());
        let is_steady = |line: &&str| !["Time", "variables"].iter().any(|word| line.contains(word));
        run.answer().lines().filter(is_steady).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(counts(&["--trace"]), counts(&[]));
}
