//! Terms, equality and control.

use super::run::{X, XY, check, solutions};

#[test]
fn alternatives_run_in_order_and_may_overlap() {
    let model = format!("{X} pick_one(2). pick_one(7). pick_one(0). pick_one(V) :- V >= 2.");
    check(&model, &[("pick_one(x), labeling(x, 0, 3)", "2 0 2 3"), ("x = 1 ; fail ; x = 1", "1 1"), ("false", "")]);
}

#[test]
fn arithmetic_is_a_value() {
    let model =
        format!("{X} next(N + 1, N). fib(0, 0). fib(1, 1). fib(N, A + B) :- N > 1, fib(N - 1, A), fib(N - 2, B).");
    check(
        &model,
        &[
            ("next(3, 2), next(Y, 1), x = Y", "2"),
            ("next(3, 1)", ""),
            ("fib(4, F), x = F", "3"),
            ("Y = Z + 1, Z = 2, x = Y", "3"),
            ("1 + 1 == 2, integer(1 + 1), x = ceil(log(2, 5))", "3"),
            ("x #= 3 - 1, 1 =< x, Y is 2, x =:= Y, x #\\= 0", "2"),
        ],
    );
}

#[test]
fn what_is_undefined_fails_only_its_own_condition() {
    check(
        X,
        &[
            ("Y = 1 div 0 ; x = 1", "1"),
            ("not (x = 1 div 0), x < 2, labeling(x, 0, 3)", "0 1"),
            ("x = [1, 2][3] \\/ x = 3", "3"),
            ("(2 div x <= 1 ; 2 div x > 1), labeling(x, 0, 3)", "2 3 1"),
            ("int_search([3 div x], input_order, indomain_min) ; x = 0", "2 3 1 0"),
        ],
    );
}

#[test]
fn structures_match_argument_by_argument() {
    check(
        XY,
        &[
            ("point(x, [1, B]) = point(2, [y, _])", "21"),
            ("K - V = x - 1, K = V, y = 0", "10"),
            ("member(b - V, [a - 1, b - 2]), x = V, y = V", "22"),
            ("G = (x < y), G = (A < B), A = 2, B = 0", "20"),
            ("f(x) = g(x)", ""),
            ("a != b, [a] != [a, b], x = 0, y = 0", "00"),
        ],
    );
}

#[test]
fn arrays_are_lists_whatever_their_index_sets() {
    let model = r#"enum Side = {near, far}; array[Side, 3..4] of var 0..1: m; constraint sum(m) = 1;
        array[0..1] of int: w = array1d(0..1, [5, 6]); output [show(c) | c in m];"#;
    check(
        model,
        &[
            ("m = [_, _, C, _], C = 1", "0010"),
            ("m = [_, E | _], E = m[I, J], I = near, J = 4, E = 1", "0100"),
            ("member(V, row(m, far)), V = 1", "0010 0001"),
            ("member(V, col(m, 3)), V = 1", "1000 0010"),
            ("member(V, m[.., 4]), V = 1", "0100 0001"),
            ("member(S, 'Side'), m[S, 3] = 1", "1000 0010"),
            ("w = [A, _], A = w[0], L = [7, 8], L[1] = 7, nth1(4, m, 1)", "0001"),
            ("Firsts = [m[s, 3] | s in 'Side'], sum(Firsts) = 0, reverse(m, [1 | _])", "0001"),
        ],
    );
}

#[test]
fn any_minizinc_expression_is_a_term() {
    let model =
        format!("{XY} int: n = 2; function var int: total() = x + y; predicate same(var int: a, var int: b) = a = b;");
    check(
        &model,
        &[
            ("N = 2, forall(v in [x, y])(v >= N)", "22"),
            ("N = 1, let { var int: d = x - y } in d > N", "20"),
            ("N = 2, x in {0, N}, y = [i | i in 0..n where i > 1][1], labeling(x, 0, n)", "02 22"),
            ("sum(i in 0..2 where x > i)(1) = 2, y = if x > 1 then 0 else 1 endif", "20"),
            ("same(x, y), total() = 2", "11"),
            ("all_different([x, y, 0]), x < y", "12"),
        ],
    );
}

#[test]
fn if_selects_when_it_can_and_branches_when_it_must() {
    check(
        XY,
        &[
            ("if 1 > 2 then x = 0 elseif true then x = 1 else x = 2 endif, y = 0", "10"),
            ("if x > 0 then y = 2 else y = 1 endif, labeling(x, 0, 2)", "12 22 01"),
            ("if x = 1 then y = 0 else false endif", "10"),
            ("if x = 2, y = 2 then true else x + y = 0 endif", "22 00"),
            ("if member(V, [0, 1, 2]), V > 0 then x = V endif, y = 0", "10"),
            ("if x = none then false else x = 1, y = 1 endif", "11"),
            ("if f(A) = f(2) then x = A else x = 0 endif, y = 0", "20"),
        ],
    );
}

#[test]
fn bindings_reach_the_rest_of_the_goal() {
    let model = format!("{XY} wrap(f(V)) :- V = 1 ; V = 2. late(V, W) :- W = g(U), V = h(W), (U = 0 ; U = 1).");
    check(
        &model,
        &[
            ("(A = 2 ; A = 0), x = A, labeling(y, 0, A)", "20 21 22 00"),
            ("wrap(W), W = f(x), y = 0", "10 20"),
            ("late(V, _), V = h(g(x)), y = 0", "00 10"),
            ("(A = 1, labeling(x, 0, 1) ; x = 2), (var(A), y = 0 ; nonvar(A), y = A)", "01 11 20"),
            ("((x = 0 ; A = 1, x = 1) ; x = 2), if var(A) then y = 2 else y = A endif", "02 11 22"),
        ],
    );
}

#[test]
fn the_goals_own_variables_count_only_in_their_branch() {
    check(
        X,
        &[
            ("domain([A, B], 0, 1), x = A + 2 * B, labeling_list([A, B], 0, 1) ; x = 0", "0 2 1 3 0"),
            ("x = 1, domain(_, 0, 1) ; x = 2", "1 1 2"),
            ("domain(x, 2, 9), labeling(x, 0, 3)", "2 3"),
            ("domain(V, 1, 0) ; domain(V, 1, x), V = 3", "3"),
        ],
    );
}

#[test]
fn prologs_primitives_work_at_compile_time() {
    let model = format!("{X} colour(red). colour(blue). twice(X, Y) :- Y = 2 * X.");
    check(
        &model,
        &[
            ("findall(C, colour(C), Cs), length(Cs, x)", "2"),
            ("\\+ colour(green), red \\= blue, x \\== 1, x == x, x = 0", "0"),
            ("T =.. [twice, 1, x], call(T)", "2"),
            ("(x < 2) =.. [Less, A, B], G =.. [Less, B, A], G", "3"),
            ("copy_term(f(A, A, B), f(1, C, 2)), var(A), var(B), x = C", "1"),
            ("new_atom(A), new_atom(B), atom(A), A \\== B, call(twice(0), x)", "0"),
            ("clause(twice(1, x), Body), Body", "2"),
            ("clause(colour(_), true), x = 1", "1 1"),
            (
                "builtin(x = 1), builtin(var(_)), \\+ builtin(true), \\+ builtin(colour(_)), \\+ clause(x = 1, _), x = 1",
                "1",
            ),
        ],
    );
}

#[test]
fn lists() {
    let model = format!("{X} add(V, A, A + V). double(A, 2 * A).");
    check(
        &model,
        &[
            ("append(Front, _, [a, b]), length(Front, x)", "0 1 2"),
            ("select(x, [3, 1], [_])", "3 1"),
            ("between(1, 2, V), x = V", "1 2"),
            ("nth1(I, [a, b, a], a), x = I", "1 3"),
            ("foldl(add, [1, 2], 0, x)", "3"),
            ("maplist(double, [0, 1], [_, x]), maplist(add, [1], [1], [x])", "2"),
            ("length(L, 2), L = [1, x], x = 3", "3"),
        ],
    );
}

#[test]
fn a_program_replaces_the_library_for_its_own_calls_only() {
    let model =
        format!("{X} labeling(X, _, Hi) :- X = Hi. count_up(_, _, _) :- false. var 0..0: top; var 0..0: input_order_;");
    check(
        &model,
        &[("labeling(x, 0, 3)", "3"), ("labeling_list([x], 0, 1)", "0 1"), ("lds(labeling(x, 0, 2), 0)", "2")],
    );
}

#[test]
fn the_solve_items_search_runs_after_the_goal() {
    let model = format!("{XY} solve :: int_search([y], input_order, indomain_max) satisfy;");
    check(&model, &[("(x = 1 ; x = 0), y > 0", "12 11 02 01")]);
    check(&format!("{X} solve maximize x;"), &[("member(x, [1, 0, 3, 2])", "1 3")]);
}

#[test]
fn default_output_shows_only_the_model() {
    assert_eq!(
        solutions("var 0..1: choice_1; :- domain(V, 0, 1), choice_1 = V, (V = 1 ; V = 0)."),
        ["choice_1 = 1;", "choice_1 = 0;"]
    );
}
