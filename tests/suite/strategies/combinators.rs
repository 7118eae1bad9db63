//! State, the primitive combinators and the derived ones.

use clpzinc::Status;

use super::run::{BITS, X, XY, check, program, solve};

#[test]
fn state_outlives_backtracking() {
    check(
        XY,
        &[
            ("labeling(x, 0, 2), retrieve(last, y), store(last, x)", "00 10 21"),
            ("store(\"pair\", [2, 1]), false ; retrieve(\"pair\", Pair), Pair = [x, y]", "21"),
            ("(x = 0 ; x = 1), store(seen, x), x = 5 ; retrieve(seen, x), y = 0", "10"),
            ("(store(seen, 2) ; true), false ; retrieve(seen, x), y = 0", "20"),
        ],
    );
}

#[test]
fn nothing_acts_across_a_combinator() {
    check(
        X,
        &[
            ("once(labeling(x, 0, 3)), x > 0", "..."),
            ("x > 0, once(labeling(x, 0, 3))", "1 ..."),
            ("exh_once(labeling(x, 0, 3)), x > 0 ; x = 2", "2"),
            ("once(V = 1), var(V), x = 0", "0"),
        ],
    );
}

#[test]
fn ifthenelse_drops_what_its_first_goal_has_not_reached() {
    check(
        XY,
        &[
            ("ifthenelse(depth < 1, labeling_list([x, y], 0, 1), y = 2)", "02 12"),
            ("ifthenelse(depth < 1, (x = 0, y = 1 ; x + y = 4), true)", "01 22"),
            ("ifthenelse(nodes < 2, (member(V, [2, 0, 1]), x = V), true), y = 0", "20 00 10"),
            ("labeling(x, 0, 1), ifthenelse(x = 0, y = 1, y = 2)", "01 12"),
            ("ifthenelse(solutions < 2, (x = 0, labeling(y, 0, 2)), false)", "00 01"),
        ],
    );
}

#[test]
fn limits_on_statistics() {
    check(
        BITS,
        &[
            ("limit(discrepancies < 2, labeling_list(a, 0, 1))", "000 001 010 100 ..."),
            ("limit(depth <= 3, labeling_list(a, 0, 1)), sum(a) = 3", "111"),
            ("limit(solutions < 2 /\\ time < 100000, base_search(a, input_order, max))", "111 110 ..."),
            ("hotstart(solutions < 1, labeling_list(a, 0, 1), sum(a) = 3)", "000 111"),
            ("sum(a) = 3, id(labeling_list(a, 0, 1))", "111"),
        ],
    );
    check(&format!("{X} int: solutions = 2;"), &[("limit(stat(solutions) < solutions, labeling(x, 0, 3))", "0 1 ...")]);
}

#[test]
fn search_variables_are_read_where_they_are_used() {
    check(
        X,
        &[
            ("let(V, 1, (x = V ; assign(V, V + 2), x = V))", "1 3"),
            ("let(V, infinity, (x < V, x > 2))", "3"),
            ("let(V, 2, x * V = 6 \\/ x = V), labeling(x, 0, 3)", "2 3"),
            ("let(V, 0, if V = 0 then assign(V, 1), x = 0 else x = 1 endif)", "0"),
            ("let(Best, -1, post(x > Best + 1, (labeling(x, 0, 3), assign(Best, x))))", "1 3"),
            ("post(x > 1), post(x < 3, labeling(x, 0, 3))", "2"),
            ("for(V, 1, 3, x = V)", "1 2 3"),
            ("for(V, 1, 0, x = V)", ""),
            ("for(V, 1, 3, x = [3, 0, 2][V])", "3 0 2"),
            ("for(V, 0, 3, limit(discrepancies <= V, labeling(x, 0, 1)))", "0 0 1"),
            ("let(V, 0, post(abs(x - V) != 1, (labeling(x, 0, 3), assign(V, x))))", "0 2"),
            ("for(V, 1, infinity, (x = V ; V < 2, prune))", "1 2"),
        ],
    );
}

#[test]
fn a_variable_of_a_goal_that_did_not_run_repeats_nothing() {
    check(
        X,
        &[
            ("portfolio([x = 0, (domain(_, 0, 1), x = 1)])", "0"),
            ("portfolio([prune, (domain(_, 0, 1), x = 1)])", "1 1"),
        ],
    );
}

#[test]
fn restarts_end_with_the_whole_tree() {
    let pigeons = "array[1..7] of var 1..6: p; constraint forall(i, j in 1..7 where i < j)(p[i] != p[j]);";
    let search = "base_search(p, input_order, min)";
    check(
        pigeons,
        &[
            (&format!("geom_restart({search})"), ""),
            (&format!("luby_restart(100, {search})"), ""),
            (&format!("restart_flip(failures, 10, 2, infinity, {search}, labeling_list(p, 1, 6))"), ""),
            (&format!("restart_flip(failures, 1, 2, 8, {search}, {search})"), "..."),
        ],
    );
    check(X, &[("restart_flip(solutions, 1, 1.5, 2, (x = 1 ; prune), (x = 2 ; prune))", "1 2 ...")]);
}

/// Propagation does not see that `z` below 2 has no solution.
const HIDDEN_OPTIMUM: &str = r#"var 0..9: z; array[1..3] of var 1..3: h;
    constraint h[1] != h[2] /\ h[2] != h[3] /\ h[1] != h[3] /\ (z < 2 -> forall(e in h)(e < 3));
    output ["\(z)"]; downwards :- int_search([z], input_order, indomain_max)."#;

#[test]
fn every_optimiser_proves_the_optimum_of_the_whole_model() {
    for goal in [
        "bab(z, downwards)",
        "bab(z, labeling(z, 0, 9))",
        "restart_bab(z, downwards)",
        "restart_bab(z, labeling(z, 0, 9))",
        "dicho(downwards, z, 0, 9)",
        "dicho(true, z, 2, 2)",
        "dicho(labeling(z, 0, 9), z, -5, 2)",
        "probe(solutions < 2, z, downwards, labeling(z, 0, 9))",
        "bab(z, geom_restart(downwards))",
    ] {
        let (found, outcome) = solve(&program(&format!("{HIDDEN_OPTIMUM} :- {goal}.")));
        assert_eq!((found.last().map(String::as_str), outcome.status), (Some("2"), Status::Optimal), "{goal}");
    }
    check(
        HIDDEN_OPTIMUM,
        &[("minimize(true, z, 0, 9), labeling_list(h, 1, 3), h[1] = 1", "2 2"), ("dicho(true, z, 0, 1)", "")],
    );
}

#[test]
fn an_incomplete_goal_proves_nothing() {
    check(HIDDEN_OPTIMUM, &[("dicho((z = 7 ; prune), z, 0, 9)", "7 ..."), ("bab(z, once(downwards))", "9 ...")]);
    let (found, outcome) = solve(&program(&format!("{HIDDEN_OPTIMUM} :- lns(z, h, 50, 100, 20, downwards).")));
    assert_eq!((found.last().map(String::as_str), outcome.status), (Some("2"), Status::Satisfied));
}

#[test]
fn a_bound_does_not_change_which_solutions_a_goal_has() {
    check(
        XY,
        &[
            ("y = 0, minimize(x = dom_nth(x, 2), x, 0, 2)", "10"),
            ("y = 0, maximize((V = dom_nth(x, card(x) div 2), (x <= V ; x > V)), x, 0, 2)", "20"),
            ("maximize((labeling(y, 0, 1), x = min(x)), x + y, 0, 4)", "01"),
            ("maximize((labeling(y, 0, 1), (x = min(x) ; x = min(x) + 1)), x + y, 0, 4)", "11"),
            ("maximize((labeling(y, 0, 1), V = min(x), (x = V ; x > V, y = 2)), x + y, 0, 4)", "01"),
            ("minimize((labeling(y, 0, 1), maximize(labeling(x, 0, 2), x, 0, 2)), x + y, 0, 4)", "20"),
            ("maximize((labeling(y, 0, 1), once(labeling(x, 0, 2))), x + y, 0, 4)", "01 ..."),
        ],
    );
}

#[test]
fn a_bound_prunes_a_goal_that_only_divides_the_search() {
    let model = "array[1..6] of var 0..3: v;
        up(X) :- V = min(X), (X = V ; X > V).
        twice(X) :- X = min(X) ; X > min(X).
        all(_, 0). all(How, K) :- K > 0, first_fail(v, X), call(How, X), all(How, K - 1).
        middle(X) :- V = dom_nth(X, (card(X) + 1) div 2), (X <= V ; X > V).
        halves(X) :- dichotomy(X, 0, 3).
        values(X) :- labeling(X, 0, 3).
        least(X) :- indomain(X, 0, 3).";
    for how in ["up", "twice", "middle", "halves", "values", "least"] {
        let (found, outcome) = solve(&program(&format!("{model} :- minimize(all({how}, 6), sum(v), 0, 18).")));
        assert!(found.len() == 1 && outcome.search.nodes < 100, "{how} takes {} nodes", outcome.search.nodes);
    }
}

#[test]
fn minimize_and_maximize_give_every_best_solution() {
    check(
        XY,
        &[
            ("maximize(labeling_list([x, y], 0, 2), abs(x - y), 0, 2)", "02 20"),
            ("minimize(maximize(labeling_list([x, y], 0, 2), x, 0, 2), y - x, -1, 9)", "21"),
            ("labeling(x, 0, 1), maximize((y <= x, labeling(y, 0, 2)), y, 0, 2)", "00 11"),
            ("minimize(false, x, 0, 2)", ""),
            ("x = 0, minimize(lds(dichotomy(y, 0, 2), 1), y, 0, 2)", "01"),
        ],
    );
}

#[test]
fn shaving_removes_what_propagation_refutes() {
    let model = r#"var 0..4: x; var 0..1: b; constraint x = 0 -> b = 0; constraint x = 0 -> b = 1; output ["\(x)"];"#;
    check(model, &[("shave([x]), x = min(x), b = 0", "1")]);
}
