//! The library's lists, labelling and orders of search, each by the order of its solutions.

use super::run::{BITS, QUEENS, X, XY, check, on_gecode, program, solutions};
use crate::support::{Folder, has_minizinc, has_tool};

const COMPARISONS: &str = "by_length(Order, A, B) :- length(A, M), length(B, N), compare(Order, M, N).
odd(N) :- 1 is N mod 2.
";

/// Each binds `R`, and is both Prolog and ClpZinc.
const ON_LISTS: &[&str] = &[
    "msort([b, 2, f(c), 1, a, g(1, 2), 2, f(a), [1]], R)",
    "sort([c, a, b, a], R)",
    "sort([], R)",
    "sort(0, @>=, [1, 3, 2, 3], R)",
    "sort(1, @>, [f(1, a), f(2, b), f(1, c)], R)",
    "sort(2, @=<, [f(1, b), f(2, a), f(0, b)], R)",
    "predsort(by_length, [[1, 2], [3], [4, 5], []], R)",
    "sum_list([], A), sum_list([1, 2], B), max_list([1, 5, 2], C), min_list([4, -1], D), R = [A, B, C, D]",
    "max_list([], R)",
    "numlist(-1, 2, R)",
    "numlist(2, 1, R)",
    "include(odd, [1, 2, 3], A), exclude(odd, [1, 2, 3], B), partition(<(1), [1, 2, 3], C, D), R = [A, B, C, D]",
    "last([a, b], R)",
    "last([], R)",
    "nth0(I, [a, b], X), R = f(I, X)",
    "nth0(1, [a, b], R)",
    "memberchk(f(R), [g(1), f(2), f(3)])",
    "pairs_keys_values([b - 1, a - 2], K, V), keysort([b - 1, a - 2, b - 0], S), pairs_keys_values(S, _, W), R = [K, V, W]",
    "transpose([[1, 2, 3], [4, 5, 6]], R)",
    "transpose([], R)",
    "transpose([[], []], R)",
    "transpose([[1], [2, 3]], R)",
];

fn prolog(clauses: &str) -> String {
    let folder = Folder::with(&[("test.pl", &format!(":- use_module(library(clpfd)).\n{clauses}"))]);
    folder.run("swipl", &["-q", "-g", "halt", "test.pl"]).answer().to_owned()
}

#[test]
fn the_list_predicates_are_swi_prolog_s() {
    if !has_tool("swipl", &["--version"]) {
        return;
    }
    let directives: String = ON_LISTS.iter().map(|goal| format!(":- forall(({goal}), write(R)), nl.\n")).collect();
    let expected = prolog(&format!("{COMPARISONS}{directives}"));
    assert_eq!(expected.lines().count(), ON_LISTS.len());
    for (goal, expected) in ON_LISTS.iter().zip(expected.lines()) {
        let text = format!("{COMPARISONS}:- {goal}, print([R]), false.");
        let own = Folder::with(&[("test.clpzinc", &text)]).clpzinc(&["solve", "test.clpzinc"]);
        let printed: String = own.err.lines().take_while(|line| !line.starts_with("Warning")).collect();
        assert_eq!(own.status, Some(0), "{goal}: {}", own.err);
        assert_eq!(printed.replace(' ', ""), expected, "{goal}");
    }
}

#[test]
fn labeling_has_the_order_of_clpfd() {
    if !has_tool("swipl", &["--version"]) {
        return;
    }
    let model = "var {-3, -2, 0, 1, 4}: a; var -1..2: b; var -3..-1: c; constraint a != b /\\ b != c /\\ a <= b + 3;
        output [show([a, b, c]), \"\\n\"];";
    let same = "A in -3.. -2 \\/ 0..1 \\/ 4, B in -1..2, C in -3.. -1, A #\\= B, B #\\= C, A #=< B + 3";
    let mut options = vec!["min(b)".to_owned(), "max(a + 2 * c), ff, min(b)".into(), "down, min(a * c)".into()];
    for selection in ["leftmost", "ff", "min", "max"] {
        for order in ["up", "down"] {
            options.extend(["step", "enum", "bisect"].map(|choice| format!("{selection}, {order}, {choice}")));
        }
    }
    let directive = |own: &String| {
        let own = own.replace("(a", "(A").replace("(b", "(B").replace("c)", "C)");
        format!(":- forall(({same}, labeling([{own}], [A, B, C])), write([A, B, C])), nl.\n")
    };
    let expected = prolog(&options.iter().map(directive).collect::<String>());
    assert_eq!(expected.lines().count(), options.len());
    for (own, expected) in options.iter().zip(expected.lines()) {
        let found = solutions(&format!("{model} :- labeling([{own}], [a, b, c]).")).concat();
        assert_eq!(found.replace(' ', ""), expected, "{own}");
    }
}

#[test]
fn labeling_and_its_kin() {
    check(
        XY,
        &[
            ("[x, y] ins 0..0 \\/ 2..2, labeling([down], [x, y])", "22 20 02 00"),
            ("[A, B] ins {0, 2}, label([B, A]), x = A, y = B", "00 20 02 22"),
            ("y = 0, indomain(x)", "00 10 20"),
            ("Options = [max(x - y)], x != y, labeling(Options, [x, y])", "20 10 21 01 12 02"),
            ("lds(labeling([min(x)], [x, y]), 0)", "00"),
            ("x > 1, last_conflict([v | v in [x, y] where card(v) > 1], first_fail, try_max)", "22 21 20"),
            ("y = 0, conflict_ordering([x > 0, x > 1], leftmost, try_max)", "20 10 00"),
            ("y = 0, try_max(x)", "20 00 10"),
            ("label([]), labeling([ff], [1, 2]), x = 1, y = 1", "11"),
            ("sort([2, 0], [x, y])", "02"),
            (
                "y > 0, keysort([pair(card(v), v) | v in [x, y]], S), pairs_keys_values(S, _, Vs), label(Vs)",
                "01 11 21 02 12 22",
            ),
            ("y > 0, sort(0, @>, [card(x), card(y), 2], [A, B]), x = A - 1, y = B", "22"),
        ],
    );
    if has_minizinc() {
        let text = format!("{XY} :- x != y, labeling([down], [y, x]).");
        assert_eq!(on_gecode(&program(&text).portable(true)), ["12", "02", "21", "01", "20", "10"]);
    }
}

#[test]
fn ffc_breaks_ties_by_the_number_of_constraints() {
    let model =
        "var 0..1: x; var 0..1: y; var 0..9: z; constraint y + 2 * z != 5 /\\ y * z < 5; output [\"\\(x)\\(y)\"];";
    assert_eq!(solutions(&format!("{model} :- labeling([ffc], [x, y]), once(indomain(z)).")), ["00", "10", "01", "11"]);
}

#[test]
fn guided_tries_the_last_solution_first() {
    check(XY, &[("y < 2, indomain(y), branch([x], leftmost, guided(try_min))", "00 10 20 21 01 11")]);
}

#[test]
fn dds_moves_its_last_discrepancy_down() {
    check(BITS, &[("dds(label(a))", "000 100 010 110 001 011 101 111")]);
    check(X, &[("dds((V = 2 ; V = 1)), x = V", "2 1")]);
}

/// `u` and `v` have no solution once `a[1]` is 0, but that shows only when one of them is tried.
#[test]
fn conflicts_are_tried_again_first() {
    let model = "array[1..3] of var 0..1: a; var 0..1: u; var 0..1: v;
        constraint a[1] = 0 -> u != v; constraint a[1] = 0 -> u = v;
        order(X) :- store(steps, stored(steps) + 1), try_min(X).";
    let steps = |search: &str| {
        let text = format!("{model} :- {search}(a ++ [u, v], leftmost, order), print([stored(steps)]).");
        Folder::with(&[("test.clpzinc", &text)]).clpzinc(&["solve", "test.clpzinc"]).err.trim().to_owned()
    };
    // 7 choices lead to the second alternative of a[1], where u is tried again, and then the other three are left.
    assert_eq!([steps("branch"), steps("last_conflict"), steps("conflict_ordering")], ["12", "10", "10"]);
}

#[test]
fn the_library_s_searches_learn() {
    let searches = [
        "labeling([ff, bisect], q)",
        "labeling([max], [v | v in q where card(v) > 1])",
        "labeling([min(q[1])], q)",
        "branch(q, dom_over_weight, guided(bisect))",
        "last_conflict(q, first_fail, try_min)",
        "luby_restart(10, conflict_ordering(q, leftmost, try_max))",
        "dds(label(q))",
        "set_times(q, [1 | _ in q])",
        "least_slack(q, [1 | _ in q], [1 | _ in q])",
        "pareto([q[1], q[2]], label(q))",
        "diverse(2, q, label(q))",
        "lex_minimize(q, label(q))",
        "adaptive_lns(q[1], first, label(q))",
    ];
    let folder = Folder::with(&[("test.clpzinc", &format!("{QUEENS} n = 6; first(_) :- q[2] = sol(q[2])."))]);
    for goal in searches {
        let run = folder.clpzinc(&["solve", "test.clpzinc", "-v", "--goal", goal]);
        assert!(run.err.contains("with every optimisation"), "{goal}: {}", run.err);
    }
}
