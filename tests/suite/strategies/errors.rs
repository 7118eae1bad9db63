//! A goal that cannot be compiled is refused with its place and its cause.

use insta::assert_snapshot;

use crate::support::{Folder, Messages};

#[track_caller]
fn refusals(programs: &[&str]) -> Messages {
    let mut messages = Messages::default();
    for clauses in programs {
        let text = format!("int: N = 3; var 0..3: x; array[1..40] of var 0..1: a;\n{clauses}");
        let run = Folder::with(&[("bad.clpzinc", &text)]).clpzinc(&["compile", "bad.clpzinc", "--max-steps", "100000"]);
        assert!(run.err.contains("bad.clpzinc:"), "{}", run.err);
        messages.refused(clauses, &run);
    }
    messages
}

#[test]
fn a_read_is_named_as_it_was_written() {
    let programs = [":- labeling(x, dom_nth(x, 2), min(x) + a[1])."];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn a_single_variable_is_no_list() {
    let programs = [":- labeling_list(x, 0, 3).", ":- maplist(var, a[1])."];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn a_name_that_hides_one_of_the_librarys() {
    let programs = [
        "enum Stage = {pending, complete};\n:- base_search([x], input_order, indomain_max).",
        "int: input_order = 1;\n:- x = 1 ; x = 2.",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn unknown_names() {
    let programs = [
        ":- dichotomie(x, 0, 3).",
        ":- labeling(x).",
        ":- count_up(0, 3, x).",
        ":- x < z.",
        ":- x = z.",
        ":- x = sun(a).",
        "small(V) :- V < 2.\n:- small(x) \\/ x = 3.",
        ":- int_search(a, firstfail, indomain_min).",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn the_habits_of_prolog_get_their_counterparts() {
    let programs = [
        ":- write(hello).",
        ":- fd_size(x, S), x = S.",
        ":- forall(i in 1..3)(labeling(a[i], 0, 1)).",
        ":- labeling_list(A, 0, 1).",
        ":- label(A).",
        ":- keysort([3 - 1], _).",
        ":- labeling([fff], a).",
        ":- labeling([up, down], a).",
        ":- labeling([], x).",
        ":- set_times(a, [1]).",
        "solve minimize x; :- pareto([x], true).",
        ":- dds(pareto([x], true)).",
        ":- lds_waves(diverse(2, a, true), 3).",
        ":- diverse(2, [e | e in a where card(e) > 1], true).",
        ":- keysort([card(x) - x], _).",
        "var set of 1..2: s; :- label([s]).",
        "solve minimize x; :- lex_minimize([x, a[1]], true).",
        "solve maximize x; :- bab(x, true).",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn a_mistake_in_one_alternative_is_no_failure() {
    let programs = [
        ":- if crd(x) = 3 then x = 1 else false endif.",
        ":- L = sort([f(1)]), L = [_ | _] ; x = 1.",
        "var set of 1..2: s; :- member(V, s), x = V ; x = 1.",
        ":- x = z ; x = 1.",
        ":- labeling_list(reverse(a, a, a), 0, 1) ; x = 1.",
        ":- labeling_list(revers(a), 0, 1) ; x = 1.",
        ":- labeling_list(reverse(x), 0, 1) ; x = 1.",
        ":- labeling_list(a + 1, 0, 1) ; x = 1.",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn unbound_variables() {
    let programs =
        [":- x < N.", ":- labeling(x, 0, N).", ":- x = Y + 1.", "before(M + 1, M).\n:- before(3, _).", ":- G."];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn the_chain_of_calls_is_shown() {
    let programs = ["outer(X) :- inner(X).\ninner(X) :- X < Y, Y = 1.\n:- outer(x)."];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn what_is_not_a_goal() {
    let programs = [
        "p :- x = 1, !.\n:- p.",
        ":- labeling(a, 0, 1).",
        ":- x < {1}.",
        ":- x > 1 /\\ x.",
        ":- int_search([x, {1}], input_order, indomain_min).",
        ":- limit(10, labeling(x, 0, 3)).",
        ":- x + 1.",
        ":- \\+ x = 1.",
        ":- findall(V, labeling(x, 0, 1), V).",
        ":- labeling(x, 0, a[1]).",
        ":- x = 1 ; restart_luby(10).",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn endless_and_exploding_goals_name_the_predicate_and_the_flag() {
    let programs = [
        "up(V) :- x = V ; up(V + 1).\n:- up(0).",
        "ping :- pong, true.\npong :- ping, true.\n:- ping.",
        "copy([], []).\ncopy([X | Xs], [B | Bs]) :- member(B, [on, off(X)]), X > 0, copy(Xs, Bs).\n:- copy(a, Bs), Bs = [_ | _].",
        ":- member(_, 1..1000000000000).",
        ":- L = [1 | L], length(L, _).",
        "twice(S) :- twice(S ++ S).\n:- twice(\"a\").",
        ":- T = f(T), copy_term(T, _).",
        "grow(E) :- grow(E div x + E div x).\n:- grow(x).",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn misused_transformers_and_combinators() {
    let programs = [
        "flip(x = V, x = 3 - V).\n:- sbds(labeling_list(a, 0, 1), [flip]).",
        ":- sbds((x > 0, x = min(x) ; x = 0), []).",
        ":- sbds(lds(labeling_list(a, 0, 1), 1), []).",
        ":- sbds(int_search(a, input_order, indomain_min), []).",
        ":- assign(V, 1), V = 1.",
        ":- store('N', 1).",
        "solve maximize x;\n:- bab(x, true).",
    ];
    assert_snapshot!(refusals(&programs));
}

#[test]
fn likely_slips_get_a_warning() {
    let mut messages = Messages::default();
    for clauses in [
        ":- labeling(X, 0, 3).",
        "p(Lower) :- x > 0, _Unused = 1.\n:- p(1).",
        ":- (x > 1 -> x = 2 ; x = 0).",
        ":- member(x, []).",
        ":- labeling_list(x, 0, 3) ; true.",
        "array[2..3] of var 0..1: q; :- q[7] = 1.",
        ":- [x][2] = 1 ; 1 > 2.",
        "p(_Unused) :- x > 1 -> x = 2.\n:- p(1).",
    ] {
        let folder = Folder::with(&[("m.clpzinc", &format!("var 0..3: X; var 0..3: x;\n{clauses}"))]);
        messages.accepted(clauses, &folder.clpzinc(&["solve", "m.clpzinc"]));
    }
    assert_snapshot!(messages);
}
