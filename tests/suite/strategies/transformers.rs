//! Limited discrepancy search, and trees as terms.

use super::random_goal::{Generator, Kind, LABEL_ALL, assignments, model, texts};
use super::run::{BITS, X, XY, check, compiled, program, solutions, solve, sorted};
use crate::support::sized;

#[test]
fn lds_counts_the_number_of_each_alternative() {
    check(
        XY,
        &[
            ("lds(labeling_list([x, y], 0, 2), 2)", "02 11 20"),
            ("lds(labeling_list([x, y], 0, 2), L), L >= 3", "12 21 22"),
            ("lds(labeling(x, 0, 2), y)", "00 11 22"),
            ("lds((x = 0, labeling(y, 0, 2) ; x = 1, labeling(y, 1, 2)), 2)", "02 12"),
            ("lds((member(V, [2, 0]), x = V), 1), y = V + 1", "01"),
            ("x > 0, y = 0, lds(labeling(x, 0, 2), 1)", "10"),
            ("x > 0, y = 0, lds(indomain(x, 0, 2), 1)", "20"),
            ("lds(fail, _)", ""),
            ("lds((member(A, [0, 1]), member(B, [0, 1]), x = A, y = B), 1)", "01 10"),
            ("lds(((A = 2 ; true), (B = 0 ; B = 1), x = 2, y = B, var(A)), 1)", "21"),
            ("lds(((A = 0 ; A = 1 ; A = 2), (B = 0 ; B = 1)), 2), x = A, y = B", "11 20"),
        ],
    );
}

#[test]
fn lds_counts_the_right_branches_of_an_annotation() {
    check(
        BITS,
        &[
            ("lds(int_search(a, input_order, indomain_max), 1)", "110 101 011"),
            ("lds_waves(int_search(a, input_order, indomain_min), infinity)", "000 001 010 100 011 101 110 111"),
            ("lds_waves((labeling(a[1], 0, 1), int_search(a, input_order, indomain_min)), 1)", "000 001 010 100"),
        ],
    );
}

#[test]
fn a_budget_refutes_without_search() {
    let text = "array[0..1000] of var 0..1: a; var 0..1: x; var 0..1: y;
        :- int_search(a, input_order, indomain_min), lds(labeling_list([x, y], 0, 1), 0), x != y.";
    let (found, outcome) = solve(&program(text));
    assert_eq!((found.len(), outcome.search.nodes), (0, 0));
}

#[test]
fn waves_over_static_goals_lose_and_repeat_nothing() {
    for seed in 0..sized(20, 60) {
        let mut generator = Generator::new(seed, if seed % 2 == 0 { Kind::Plain } else { Kind::WithAnnotations });
        let (constraint, goal) = (generator.test(), generator.goal(3));
        let text = format!("{}\n:- lds_waves({goal}, infinity), {LABEL_ALL}.", model(&constraint));
        let mut both = [solutions(&text), texts(goal.leaves(assignments(&constraint)).concat())].map(sorted);
        // Where the search counts the waves, a solution of two alternatives comes only in the first wave that has it.
        if compiled(&program(&text)).contains("\"waves\"") {
            both.iter_mut().for_each(Vec::dedup);
        }
        assert_eq!(both[0], both[1], "{text}");
    }
}

#[test]
fn waves_over_dynamic_goals_lose_and_repeat_nothing() {
    for seed in 0..sized(20, 60) {
        let mut generator = Generator::new(seed, Kind::Partitioning);
        let (constraint, goal) = (generator.test(), generator.goal(2));
        let text = format!("{}\n:- lds_waves({goal}, infinity).", model(&constraint));
        let expected = sorted(texts(assignments(&constraint)));
        assert_eq!(sorted(solve(&program(&text).portable(seed % 3 == 0)).0), expected, "{text}");
    }
}

#[test]
fn waves_find_the_optimum_though_the_bound_changes_the_tree() {
    for seed in 0..30 {
        let mut generator = Generator::new(seed, Kind::Partitioning);
        let (constraint, goal) = (generator.test(), generator.goal(2));
        let text =
            format!("{} solve maximize 3 * v[0] + v[1] * v[2];\n:- lds_waves({goal}, infinity).", model(&constraint));
        let best = assignments(&constraint).iter().map(|[a, b, c]| 3 * a + b * c).max();
        assert_eq!(solve(&program(&text)).1.objective, best, "{text}");
    }
}

#[test]
fn a_clause_can_walk_a_goals_tree() {
    let model = format!(
        "{XY}
        mirrored(Tree) :- if Tree = and(Ts) then maplist(mirrored, Ts)
            elseif Tree = or(Ts) then reverse(Ts, Rs), member(T, Rs), mirrored(T)
            else Tree =.. [_, Step], Step endif.
        rightmost(top).
        rightmost(constraint(C, T)) :- C, rightmost(T).
        rightmost(or(_, T)) :- rightmost(T).
        every(top).
        every(constraint(C, T)) :- C, every(T).
        every(or(A, B)) :- every(A) ; every(B)."
    );
    check(
        &model,
        &[
            ("and_or_tree((labeling(x, 0, 1), dichotomy(y, 0, 2)), T), mirrored(T)", "12 11 10 02 01 00"),
            ("search_tree(labeling_list([x, y], 0, 2), T), rightmost(T)", "22"),
            (
                "search_tree((labeling(x, 0, 1), domain(V, 1, 2), y = V, dichotomy(V, 1, 2)), T), every(T)",
                "01 02 11 12",
            ),
        ],
    );
}

#[test]
fn an_interpreter_sees_the_choices_in_the_librarys_clauses() {
    let model = format!(
        "{X}
        leftmost(G) :- if G == true then true
            elseif G = (A, B) then leftmost(A), leftmost(B)
            elseif G = (A ; _) then leftmost(A)
            elseif builtin(G) then G
            else clause(G, Body), leftmost(Body) endif."
    );
    check(
        &model,
        &[
            ("leftmost(labeling(x, 1, 3))", "1"),
            ("leftmost(dichotomy(x, 0, 3))", "0"),
            ("leftmost(indomain(x, 2, 3))", "2"),
        ],
    );
}
