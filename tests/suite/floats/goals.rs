//! Goals that constrain, read and split floats.

use super::solve;
use crate::support::Folder;

const HALVING: &str = "
    var 0.0..8.0: x;
    output [show(round(x))];
    downwards(X) :- if max(X) - min(X) > 2.5 then M = (min(X) + max(X)) / 2.0, (X > M ; X <= M), downwards(X) endif.
    :- downwards(x).";

#[test]
fn a_goal_constrains_floats() {
    let model = "var 0.0..4.0: x; var 0.0..4.0: y; constraint x + y = 3.0;\n:- (x = 2.5 ; x > 3.5 ; 2 * x = y).";
    assert_eq!(
        solve(model, &["-a"]).answer(),
        "x = 2.5;\ny = 0.5;\n----------\nx = 1.0;\ny = 2.0;\n----------\n==========\n"
    );
}

#[test]
fn a_recursion_splits_a_float_where_its_bounds_say() {
    let run = solve(HALVING, &["-a", "-v"]);
    assert_eq!(run.solutions(), ["6", "4", "2", "0"]);
    assert!(run.err.contains("monotone"), "{}", run.err);
    assert!(solve(HALVING, &["--trace"]).err.contains("x"));
}

#[test]
fn the_compiled_split_is_the_same_search() {
    let folder = Folder::with(&[("m.clpzinc", HALVING)]);
    folder.clpzinc(&["compile", "m.clpzinc", "-o", "m.mzn"]).answer();
    assert_eq!(folder.clpzinc(&["solve", "m.mzn", "-a"]).solutions(), ["6", "4", "2", "0"]);
    folder.clpzinc(&["compile", "m.clpzinc", "--emit", "fzn", "-o", "m.fzn"]).answer();
    assert_eq!(folder.clpzinc(&["solve", "m.fzn", "-a"]).solutions().len(), 4);
    folder.clpzinc(&["compile", "m.clpzinc", "--portable"]).assert_refused(&["no portable form"]);
}

#[test]
fn a_strategy_that_judges_solutions_itself_is_refused() {
    let model = "var 0.0..4.0: x; var 0..3: k; constraint x * x = k;\n:- pareto([k], label([k])).";
    solve(model, &[]).assert_refused(&["float variables"]);
}

#[test]
fn a_bound_that_was_read_is_the_float_and_never_its_rank() {
    let model = |goal: &str| format!("var 1.0..8.0: x; var 0..9: k; var 0..9: j; output [show(x)];\n:- {goal}.");
    assert_eq!(solve(&model("x = max(x)"), &[]).solutions(), ["8.0"]);
    assert_eq!(solve(&model("M = max(x), (x >= M \\/ k * j > 99)"), &[]).solutions(), ["8.0"]);
    for unsupported in ["x != min(x)", "x * x <= x * max(x) - 7.0"] {
        solve(&model(unsupported), &[]).assert_refused(&["only the search can work out"]);
    }
}
