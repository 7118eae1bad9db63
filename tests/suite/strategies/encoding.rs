//! The shape and the size of what a goal compiles to.

use clpzinc::Needs;

use super::run::{BITS, QUEENS, X, XY, compiled, on_gecode, program, solutions};
use crate::support::has_minizinc;

/// The lines that the goal added, less the declarations of annotations.
fn generated(model: &str, goal: &str, start: &str) -> Vec<String> {
    let text = compiled(&program(&format!("{model}\n:- {goal}.")));
    text.lines().filter(|line| line.starts_with(start) && !model.contains(line)).map(str::to_owned).collect()
}

#[test]
fn labeling_is_one_choice_variable_and_an_implication_for_each_value() {
    let model = "var 0..5: x;";
    assert_eq!(generated(model, "labeling(x, 0, 5)", "var"), ["var 0..5: choice_1 :: no_output;"]);
    let implications: Vec<_> = (0..6).map(|value| format!("constraint choice_1 = {value} -> x = {value};")).collect();
    assert_eq!(generated(model, "labeling(x, 0, 5)", "constraint"), implications);
}

#[test]
fn a_constraint_and_its_negation_are_one_equivalence() {
    for goal in ["x <= y ; x > y", "x <= y ; not (x <= y)", "x <= y ; y < x", "if x <= y then true else true endif"] {
        assert_eq!(generated(XY, goal, "constraint"), ["constraint choice_1 = 0 <-> x <= y;"], "{goal}");
    }
    assert_eq!(generated(XY, "x <= 2 div y ; x > 2 div y", "constraint").len(), 2);
}

#[test]
fn exclusive_branches_share_a_choice_variable() {
    assert_eq!(generated(XY, "x = 0, labeling(y, 0, 2) ; x = 1, labeling(y, 0, 1) ; x = 2", "var").len(), 2);
}

#[test]
fn the_tree_has_no_failed_or_nested_alternatives() {
    let goal = "x > 0, (fail ; (x = 1 ; 1 > 2 ; x = 2, Y = min(x), x >= Y)), (false ; x < 3)";
    let tree = program(&format!("{X} :- {goal}.")).to_tree().unwrap();
    let expected =
        "and\n  x > 0\n  or\n    x = 1\n    and\n      x = 2\n      read_1 := min(x)\n      x >= read_1\n  x < 3\n";
    assert_eq!(tree, expected);
}

/// The size of the compiled model for `n` and for ten times as much.
fn growth(clauses: &str) -> f64 {
    let size = |n| compiled(&program(&format!("int: n = {n}; array[1..n] of var 0..1: a; {clauses}"))).len() as f64;
    size(2000) / size(200)
}

#[test]
fn size_grows_in_proportion() {
    for clauses in [
        "bit(X) :- (V = 0, X = V ; V = 1, X = V). :- maplist(bit, a).",
        "first([]). first([X | Xs]) :- X = 1 ; X = 0, first(Xs). :- first(a).",
        "add(X, Sum, Sum + X). step(X, S, T) :- add(X, S, T), T <= 5. :- foldl(step, a, 0, _).",
        "upto(I, [I | T]) :- I <= n, upto(I + 1, T). upto(I, []) :- I > n. at(I) :- a[I] = 0 ; a[I] = 1. :- upto(1, L), maplist(at, L).",
        ":- lds_waves(labeling_list(a, 0, 1), 3).",
        ":- lds(dichotomy_list(a, 0, 1), 3).",
    ] {
        assert!(growth(clauses) < 13.0, "{clauses}");
    }
}

#[test]
fn an_expression_that_doubles_is_named() {
    let text = format!(
        "{X} double(0, E, E). double(N, E, R) :- N > 0, double(N - 1, E + E - E, R). :- double(12, x, R), R = 2."
    );
    assert!(compiled(&program(&text)).len() < 5000);
    assert_eq!(solutions(&text), ["2"]);
}

#[test]
fn sbds_is_of_polynomial_size() {
    let size = |n| compiled(&program(&format!("{QUEENS} n = {n}; :- sbds(labeling_list(q, 1, n), square_board(q)).")));
    assert!(size(12).len() < 5 * size(6).len());
}

#[test]
fn it_says_what_the_model_needs() {
    let needs =
        |goal, portable| program(&format!("{BITS} :- {goal}.")).portable(portable).to_minizinc().map(|it| it.needs);
    assert!(matches!(needs("lds(labeling_list(a, 0, 1), 1)", false), Ok(Needs::Standard)));
    assert!(matches!(needs("dichotomy_list(a, 0, 1)", false), Ok(Needs::Indexicals)));
    assert!(matches!(needs("dichotomy_list(a, 0, 1)", true), Ok(Needs::Standard)));
    assert!(matches!(needs("once(labeling_list(a, 0, 1))", false), Ok(Needs::BundledSolver(_))));
    assert!(needs("store(a_, 1)", true).unwrap_err().summary().contains("no portable form of `store`"));
}

#[test]
fn annotations_of_every_kind_stay_in_their_branch() {
    let model = r#"var bool: b; var set of 1..1: s; var {1, 5, 6}: y; output ["\(b),\(card(s)),\(y)"];"#;
    let goal = "y = 1, s = {}, bool_search([b], input_order, indomain_max, complete)
        ; y = 1, b, set_search([s], input_order, indomain_min, complete)
        ; b, s = {}, int_search([y], input_order, indomain_median, complete)";
    let expected = ["true,0,1", "false,0,1", "true,1,1", "true,0,1", "true,0,5", "true,0,1", "true,0,6"];
    let text = format!("{model} :- {goal}.");
    assert_eq!(solutions(&text), expected);
    if has_minizinc() {
        assert_eq!(on_gecode(&program(&text)), expected);
    }
}
