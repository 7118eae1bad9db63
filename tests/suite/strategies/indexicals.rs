//! Reads of domains, and the library's strategies that use them.

use super::run::{QUEENS, X, XY, check, program, solutions, solve, sorted};

const HOLES: &str = r#"var {-3, -1, 0, 4, 9}: x; output ["\(x)"];
    from_middle(X, N) :- N > 0, V = dom_nth(X, card(X) div 2 + 1), (X = V ; X != V, from_middle(X, N - 1))."#;

#[test]
fn each_reads_the_domain_at_its_place() {
    check(
        HOLES,
        &[
            ("x = min(x) ; x = max(x) ; x = card(x) - 1 ; x = dom_nth(x, 2)", "-3 9 4 -1"),
            ("from_middle(x, 5)", "0 4 -1 9 -3"),
            ("x = dom_nth(x, 6) ; x = dom_nth(x, 0) ; x = dom_nth(4, card(7))", "4"),
            ("x = min([9, 4]) ; x = max(0, -1) ; x = card({1, 2, 3, 4})", "4 0 4"),
            ("x + 1 = max(x + 1)", "9"),
            ("x = if card(x) > 5 then dom_nth(x, 6) else dom_nth(x, 2) endif", "-1"),
            ("x = if card(x) > 4 then dom_nth(x, 6) else 0 endif", ""),
        ],
    );
}

#[test]
fn no_constraint_acts_across_a_read_that_it_could_change() {
    check(X, &[("Most = max(x), x < Most, labeling(x, 0, 3)", "0 1 2"), ("Least = min(x), x = Least, x >= 2", "")]);
}

#[test]
fn a_goal_passed_as_an_argument_reads_when_it_is_called() {
    check(&format!("{XY} after(G) :- labeling(y, 1, 2), G."), &[("after(x = min(y))", "11 22")]);
}

#[test]
fn an_array_that_starts_at_zero_is_not_the_list_of_its_elements() {
    let model = r#"array[0..1] of var 0..1: v; output [show(e) | e in v];"#;
    let either = "I = min(v[0]), (card(v[0]) > 1, Z = v[0] ; card(v[0]) = 1, Z = [v[0], v[1]][I + 1])";
    check(
        model,
        &[
            (&format!("{either}, Z = 1"), "10 11"),
            ("v[min(v[0]) + 1] \\== [v[0], v[1]][min(v[0]) + 1], v = [0, 0]", "00"),
        ],
    );
}

#[test]
fn reads_keep_the_enum() {
    let model =
        r#"enum Size = {small, medium, large}; array[Size] of int: cost = [3, 5, 8]; var Size: s; output ["\(s)"];"#;
    check(model, &[("cost[max(s)] = 8, s = min(s)", "small"), ("indomain(s, small, large)", "small medium large")]);
}

#[test]
fn the_library_splits_as_it_says() {
    let descending = "int_search([x], input_order, indomain_max)";
    check(
        HOLES,
        &[
            ("indomain(x, -3, 4)", "-3 -1 0 4"),
            (&format!("dichotomy(x, -3, 9), {descending}"), "-3 -1 0 4 9"),
            (&format!("interval_splitting(x, 3, -3, 9), {descending}"), "-1 -3 0 4 9"),
        ],
    );
    check(
        XY,
        &[
            ("x > 0, first_fail([y, x], V), labeling(V, 0, 2), labeling_list([y, x], 0, 2)", "10 11 12 20 21 22"),
            ("pick(V, [x, y], [5, -5]), V = 2, pick(W, [x, y], [5, -5]), W = 1", "12"),
            ("pick(V, [x, y], [0.5, 0.25]), V = 2, x = 0", "02"),
            ("x = 1, y = 2, first_fail([x, y], V), V = 1", "12"),
        ],
    );
}

#[test]
fn a_users_variable_order_searches_the_tree_of_the_annotation() {
    let queens =
        |goal| solutions(&format!("{QUEENS} n = 6; step(_) :- first_fail(q, X), indomain(X, 1, n). :- {goal}."));
    assert_eq!(sorted(queens("maplist(step, q)")), sorted(queens("int_search(q, first_fail, indomain_min)")));
    assert_eq!(queens("maplist(step, q)").len(), 4);
}

#[test]
fn the_portable_form_follows_removed_values() {
    let (found, _) = solve(&program(&format!("{HOLES} :- from_middle(x, 5).")).portable(true));
    assert_eq!(found, ["0", "4", "-1", "9", "-3"]);
    assert_eq!(solve(&program(&format!("{X} :- x in 1..2, x = min(x).")).portable(true)).0, ["1"]);
}

#[test]
fn alternatives_that_start_with_the_same_read_partition_the_domain() {
    let model = r#"array[0..1] of var 0..3: a; var int: x = a[0]; output ["\(x)"];
        up(X, N) :- N > 0, (X = min(X) ; X > min(X), up(X, N - 1))."#;
    for goal in [
        "x = min(x) ; x > min(x), x <= 1",
        "up(x, 2)",
        "card(x) > 1, x = min(x) ; card(x) > 1, x > min(x), x <= 1",
        "first_fail(a, V), up(V, 2)",
        "x = dom_nth(x, 1) ; x > min(x), x <= 1",
        "between(1, 2, I), x = dom_nth(x, I)",
        "x = min(x) ; x = dom_nth(x, 9) ; x = dom_nth(x, card(x) - 2)",
        "x <= min(x) * card(x) ; x > min(x) * card(x), x <= 1",
        "x = dom_nth(x, card(x) div 4) ; x > dom_nth(x, card(x) div 4), x <= 1",
    ] {
        // The bound removes 0 before the second alternative, which must not then skip 1.
        let found = solutions(&format!("{model} solve maximize x; :- {goal}."));
        assert_eq!(found.last().map(String::as_str), Some("1"), "{goal}");
    }
    check(X, &[("x = dom_nth(x, 9) ; x > dom_nth(x, 9) ; x = 1", "1")]);
    check("var 0..3: x; var 1..2: y; output [show(x)];", &[("y = 1, (x = min(y) + min(x) ; x = min(x))", "1 0")]);
}
