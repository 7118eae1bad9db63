//! What is left to the search: residual calls, loops, lists, state and `print`.

use super::run::{QUEENS, X, XY, check, compiled, on_gecode, program, solutions};
use crate::support::{Folder, Run, has_minizinc};

const UPWARDS: &str = "up(X) :- if card(X) > 1 then Least = min(X), (X = Least ; X > Least), up(X) endif.";

fn run(text: &str, flags: &[&str]) -> Run {
    Folder::with(&[("test.clpzinc", text)]).clpzinc(&[&["solve", "test.clpzinc"], flags].concat())
}

#[track_caller]
fn printed(model: &str, goal: &str) -> String {
    let run = run(&format!("{model} :- {goal}."), &[]);
    run.answer();
    run.err.trim_end().to_owned()
}

#[test]
fn a_recursion_may_end_by_a_test() {
    let clauses = "size([], 0). size([_ | Xs], N) :- size(Xs, M), N = M + 1.
        fib(N, F) :- if N < 2 then F = N else fib(N - 1, A), fib(N - 2, B), F = A + B endif.
        even(N) :- N = 0 ; N > 0, odd(N - 1). odd(N) :- N > 0, even(N - 1).";
    check(
        &format!("{XY} {UPWARDS} {clauses}"),
        &[
            ("x != 1, up(y), up(x)", "00 20 01 21 02 22"),
            ("x != 1, size([v | v in domain_of(x)], N), y = N", "02 22"),
            ("fib(card(x) * 4, F), F = 144, x = F mod 5 - 2, y = 0", "20"),
            ("up(x), even(min(x)), y = 0", "00 20"),
        ],
    );
}

#[test]
fn an_endless_recursion_is_named_or_stopped() {
    let text = format!("{X} spin(N) :- card(x) > 0, spin(N + 1). :- spin(0).");
    run(&text, &[]).assert_refused(&["`spin/1`", "10000000 calls"]);
    let wide = format!("{X} spin(N) :- if N > 0 then spin(N - 1), spin(N - 1) endif. :- spin(card(x) * 20).");
    assert_eq!(run(&wide, &["-t", "200"]).answer(), "=====UNKNOWN=====\n");
}

#[test]
fn what_a_residual_call_cannot_do_is_refused() {
    let refused = |step: &str, words: &[&str]| {
        let text = format!("{XY} p(X) :- if card(X) > 1 then {step}, X > min(X), p(X) endif. :- p(x).");
        run(&text, &[]).assert_refused(&[words, &["p/1", "test.clpzinc:1"]].concat());
    };
    refused("domain(Z, 0, 1), Z < X", &["new decision variable"]);
    refused("alldifferent([X, y, max(X)])", &["cannot be posted"]);
}

#[test]
fn the_size_of_a_compiled_strategy_depends_on_no_domain() {
    let size = |most: u32| {
        let clauses = "next(_) :- first_fail(x, X), indomain(X, 1, m). far(_) :- pick(X, x, [max(v) | v in x]), dichotomy(X, 1, m).";
        let goal = "maplist(next, x), maplist(far, x), labeling_list(x, 1, m)";
        compiled(&program(&format!("int: m = {most}; array[1..20] of var 1..m: x; {clauses} :- {goal}."))).len()
    };
    assert!(size(100_000_000) < size(100) * 11 / 10);
}

#[test]
fn bindings_to_numbers_share_the_rest() {
    let clauses = "bits([], []). bits([X | Xs], [B | Bs]) :- (B = 0 ; B = 1), X = B, bits(Xs, Bs).";
    let text = format!("array[1..60] of var 0..1: a; {clauses} :- bits(a, Bs), sum(Bs) > 3. output [show(sum(a))];");
    assert_eq!(run(&text, &["-n", "2", "--non-unique"]).solutions(), ["4", "4"]);
}

#[test]
fn the_portable_form_unfolds_a_recursion_that_only_divides() {
    let text = format!("{XY} {UPWARDS} :- up(y), up(x).");
    if has_minizinc() {
        assert_eq!(on_gecode(&program(&text).portable(true)), solutions(&text));
    }
    let greedy = format!("{X} p(X) :- if card(X) > 1 then X > min(X), p(X) endif. :- p(x).");
    let message = program(&greedy).portable(true).to_minizinc().unwrap_err().to_string();
    assert!(message.contains("no portable form of the recursion of `p/1`"), "{message}");
}

#[test]
fn loops_and_lists() {
    let values = "x != 1, L = [v | v in domain_of(x)]";
    for (goal, expected) in [
        ("print([L, length(L), sum(L), min(L), max(L)])", "[0, 2, 3]3503"),
        ("print([sort_by(L, [-v | v in L]), arg_max(L), arg_min([abs(v - 2) | v in L])])", "[3, 2, 0]32"),
        ("print([count(v in L)(v > 0), exists(v in L)(v > 3), forall(v in L where v > 0)(v > 1)])", "2falsetrue"),
        ("append(L, [7], M), reverse(M, [H | T]), nth1(2, T, S), print([H, T, S])", "7[3, 2, 0]2"),
        ("select(2, L, Others), print([Others])", "[0, 3]"),
        ("store(l, L), retrieve(l, M), store(l, [9 | M]), print([stored(l)])", "[9, 0, 2, 3]"),
        ("[_, V | _] = L, print(\"second \\(V), last \\(max(x))\")", "second 2, last 3"),
        ("if ln(length(L)) > 1.0 then print([domain_of(x)]) endif", "{0,2,3}"),
    ] {
        assert_eq!(printed(X, &format!("{values}, {goal}")), expected, "{goal}");
    }
}

#[test]
fn a_list_of_pairs_is_passed_on_and_stays_monotone() {
    let text = "array[1..2, 0..1] of var 0..1: m; output [show(sum(m))];
        cells(Cells) :-
            Open = [c | c in Cells where true],
            if Open = [cell(I, J) | Rest] then V = max(m[I, J]), (m[I, J] = V ; m[I, J] < V), cells(Rest) endif.
        :- cells([cell(i, j) | i in 1..2, j in 0..1 where card(m[i, j]) > 1]).";
    let run = run(text, &["-a", "--non-unique", "-v"]);
    assert_eq!(run.solutions().concat(), "4332322132212110");
    assert!(run.err.contains("monotone"), "{}", run.err);
}

#[test]
fn reads_take_enums_booleans_options_and_sets() {
    let model = r#"enum C = {r, g}; var C: c; var bool: f; var opt 1..1: o; output ["\(c)\(f)\(o)"];"#;
    check(&format!("{model} {UPWARDS}"), &[("up(o), f = true, up(c)", "rtrue<> gtrue<> rtrue1 gtrue1")]);
    assert_eq!(printed(model, "print([domain_of(c), max(c), card(f)])"), "{r, g}g2");
    assert_eq!(printed("var set of 1..4: s;", "2 in s, not (4 in s), print([domain_of(s)])"), "{1,3}");
}

#[test]
fn sol_without_has_sol_gets_a_warning() {
    assert!(printed(X, "x = sol(x) ; true").contains("has_sol"));
    assert_eq!(printed(X, "if has_sol then x = sol(x) endif"), "");
}

#[test]
fn transformers_work_around_residual_calls() {
    let clauses = "s(Xs) :- first_fail(Xs, X), if card(X) > 1 then M = min(X), (X = M ; X != M), s(Xs) endif.";
    for (goal, count) in [("s(q)", 92), ("lds_waves(s(q), infinity)", 92), ("sbds(s(q), square_board(q))", 12)] {
        assert_eq!(solutions(&format!("{QUEENS} n = 8; {clauses} :- {goal}.")).len(), count, "{goal}");
    }
}

#[test]
fn a_test_costs_no_discrepancy() {
    check(
        X,
        &[
            ("lds((card(x) > 9, x = 0 ; x = 1 ; x = 2), 0)", "1"),
            ("lds(if card(x) > 9 then x = 0 else x = 3 endif, 0)", "3"),
        ],
    );
}

#[test]
fn a_wide_labeling_is_counted_by_the_search() {
    let widest = program("var 1..100000000: x; :- lds(labeling(x, 1, 100000000), 3).");
    assert!(compiled(&widest).len() < 5000);
    // After the solution, the search passes each of the other values.
    check("var 1..2000000: x; output [show(x)];", &[("lds(labeling(x, 1, 2000000), 3)", "4")]);
}

#[test]
fn what_only_minizinc_can_evaluate_is_a_run_time_value_too() {
    let data =
        "array[1..3, 1..2] of int: m = [|1, 2|0, 3|2, 2|]; array[1..3] of set of int: near = [{2}, {0, 1}, {3}];";
    check(
        &format!("{X} {data}"),
        &[
            ("x > 0, A = min(x), store(k, card(array_union([near[A], near[A + 1]]))), x = stored(k)", "3"),
            ("A = min(x) + 1, member(V, array_union([near[A], near[A + 1]])), x = V", "0 1 2"),
            ("A = min(x) + 2, member(V, m[A, ..]), x = V", "0 3"),
            ("A = min(x), (x = sum(m[A, ..]) ; x = 1)", "1"),
            ("store(k, 2), A = stored(k), member(V, m[A, ..]), x = V", "0 3"),
            ("A = min(x), if [A, 1] < [0, 2] then x = 1 else x = 2 endif", "1"),
            ("x = arg_sort([card(x), min(x)])[1]", "2"),
            ("x = arg_max([i: card(x) * (i mod 2) | i in 0..2])", "1"),
        ],
    );
    assert_eq!(printed(X, "store(k, [1, 2]), retrieve(k, L), print([L, stored(k)])"), "[1, 2][1, 2]");
    assert_eq!(printed(X, "print([max(x) ^ 39, f(a, [[min(x)], []])])"), "4052555153018976267f(a, [[0], []])");
    assert_eq!(printed("var set of 1..3: s; constraint s = {1, 3};", "print([card(s)])"), "2");
}

#[test]
fn an_exact_goal_sees_no_bound_under_any_engine() {
    let text = format!("{X} solve maximize x; :- store(k, 4), card(x) = stored(k), labeling(x, 0, 3).");
    assert_eq!(run(&text, &[]).solutions(), ["3"]);
    let text = format!("{X} solve maximize x; :- card(x) = 4, labeling(x, 0, 3).");
    for flags in [["--optimisation", "restart"], ["--exploration", "limited-discrepancy"]] {
        assert_eq!(run(&text, &flags).solutions(), ["3"], "{flags:?}");
    }
}

#[test]
fn what_is_undefined_in_a_condition_does_not_fail_the_goal() {
    let model = format!("{XY} open(Open, I) :- y = 0, Open = [v | v in [x, y] where card(v) > 1], I = stored(i).");
    check(
        &model,
        &[
            ("open(O, I), if I >= 1 /\\ card(O[I]) > 1 then x = 1 else x = 2 endif", "20"),
            ("open(O, I), if card(O[I]) > 1 then x = 1 else x = 2 endif", "20"),
            ("open(O, I), x = if I >= 1 then min(O[I]) else 1 endif", "10"),
            ("open(O, I), (O[I] = 0 \\/ x = 1)", "10"),
            ("open(O, I), if min(O[random(1, I)]) = 0 then x = 1 else x = 2 endif", "20"),
            ("open(O, I), if card(O[I]) = 3 then x = 1 else x = 2 endif", "20"),
            ("open(O, I), if X = O[I] then X = 1 else x = 2 endif", "20"),
            ("open(O, I), if X = O[I + 1] then X = 1 else x = 2 endif", "10"),
            ("open(_, I), if V = 2 div I then x = V else x = 1 endif", "10"),
            ("open(O, I), (X = O[I], X = 0 ; x = 1)", "10"),
        ],
    );
}
