//! A goal that cannot be compiled is refused with its place and its cause.

use crate::support::Folder;

#[track_caller]
fn refused(clauses: &str, words: &[&str]) {
    let text = format!("int: N = 3; var 0..3: x; array[1..40] of var 0..1: a;\n{clauses}");
    let run = Folder::with(&[("bad.clpzinc", &text)]).clpzinc(&["compile", "bad.clpzinc", "--max-steps", "100000"]);
    run.assert_refused(&[words, &["bad.clpzinc:"]].concat());
    assert_eq!(run.out, "");
}

#[test]
fn a_read_is_named_as_it_was_written() {
    refused(":- labeling(x, dom_nth(x, 2), min(x) + a[1]).", &["`dom_nth(x, 2)`", "`min(x) + a[1]`"]);
}

#[test]
fn a_single_variable_is_no_list() {
    refused(":- labeling_list(x, 0, 3).", &["`x` stands where a list is needed", "labeling_list/3"]);
    refused(":- maplist(var, a[1]).", &["`a[1]` stands where a list is needed"]);
}

#[test]
fn unknown_names() {
    refused(":- dichotomie(x, 0, 3).", &["no predicate `dichotomie/3`", "`dichotomy`"]);
    refused(":- labeling(x).", &["`labeling/1`", "`labeling/2` and `labeling/3`"]);
    refused(":- count_up(0, 3, x).", &["no predicate `count_up/3`"]);
    refused(":- x < z.", &["does not declare `z`"]);
    refused(":- x = z.", &["does not declare `z`"]);
    refused(":- x = sun(a).", &["no function `sun`", "`sum`"]);
    refused("small(V) :- V < 2.\n:- small(x) \\/ x = 3.", &["`small/1` is a predicate with clauses"]);
    refused(":- int_search(a, firstfail, indomain_min).", &["`firstfail`", "`first_fail`"]);
}

#[test]
fn the_habits_of_prolog_get_their_counterparts() {
    refused(":- write(hello).", &["no predicate `write/1`", "`print("]);
    refused(":- fd_size(x, S), x = S.", &["`card(X)`"]);
    refused(":- forall(i in 1..3)(labeling(a[i], 0, 1)).", &["`maplist("]);
    refused(":- labeling_list(A, 0, 1).", &["`A` is unbound", "the model's `a`"]);
    refused(":- label(A).", &["`A` is unbound", "the model's `a`"]);
    refused(":- keysort([3 - 1], _).", &["`pair(K, V)`"]);
    refused(":- labeling([fff], a).", &["`fff` is no option"]);
    refused(":- labeling([up, down], a).", &["`down` contradicts"]);
    refused(":- labeling([], x).", &["needs a list, not `x`"]);
    refused(":- set_times(a, [1]).", &["lists of one length"]);
    refused("solve minimize x; :- pareto([x], true).", &["`solve satisfy`"]);
    refused(":- dds(pareto([x], true)).", &["inside it, not around it"]);
    refused(":- lds_waves(diverse(2, a, true), 3).", &["inside it, not around it"]);
    refused(":- diverse(2, [e | e in a where card(e) > 1], true).", &["length is known at compile time"]);
    refused(":- keysort([card(x) - x], _).", &["`pair(K, V)`"]);
    refused("var set of 1..2: s; :- label([s]).", &["not the set variables"]);
    refused("solve minimize x; :- lex_minimize([x, a[1]], true).", &["`solve satisfy`"]);
    refused("solve maximize x; :- bab(x, true).", &["minimise `-(x)`"]);
}

#[test]
fn a_mistake_in_one_alternative_is_no_failure() {
    refused(":- if crd(x) = 3 then x = 1 else false endif.", &["no function `crd`"]);
    refused(":- L = sort([f(1)]), L = [_ | _] ; x = 1.", &["no function `f`"]);
    refused("var set of 1..2: s; :- member(V, s), x = V ; x = 1.", &["`s` stands where a list is needed"]);
    refused(":- x = z ; x = 1.", &["does not declare `z`"]);
    refused(":- labeling_list(reverse(a, a, a), 0, 1) ; x = 1.", &["no function `reverse` with 3 arguments"]);
    refused(":- labeling_list(revers(a), 0, 1) ; x = 1.", &["no function `revers`"]);
    refused(":- labeling_list(reverse(x), 0, 1) ; x = 1.", &["type error"]);
    refused(":- labeling_list(a + 1, 0, 1) ; x = 1.", &["type error"]);
}

#[test]
fn unbound_variables() {
    refused(":- x < N.", &["`N` is unbound", "'N'"]);
    refused(":- labeling(x, 0, N).", &["'N'"]);
    refused(":- x = Y + 1.", &["`Y` is unbound"]);
    refused("before(M + 1, M).\n:- before(3, _).", &["unbound", "before/2"]);
    refused(":- G.", &["`G` is unbound"]);
}

#[test]
fn the_chain_of_calls_is_shown() {
    refused("outer(X) :- inner(X).\ninner(X) :- X < Y, Y = 1.\n:- outer(x).", &["bad.clpzinc:3", "inner/1", "outer/1"]);
}

#[test]
fn what_is_not_a_goal() {
    refused("p :- x = 1, !.\n:- p.", &["no cut", "once"]);
    refused(":- labeling(a, 0, 1).", &["`a` is an array", "labeling_list"]);
    refused(":- x < {1}.", &["type error"]);
    refused(":- x > 1 /\\ x.", &["type error"]);
    refused(":- int_search([x, {1}], input_order, indomain_min).", &["type error"]);
    refused(":- limit(10, labeling(x, 0, 3)).", &["not the number 10", "`nodes < 10`"]);
    refused(":- x + 1.", &["`x + 1` is not a goal"]);
    refused(":- \\+ x = 1.", &["`x = 1` needs the solver"]);
    refused(":- findall(V, labeling(x, 0, 1), V).", &["needs the solver", "findall"]);
    refused(":- labeling(x, 0, a[1]).", &["known at compile time"]);
    refused(":- x = 1 ; restart_luby(10).", &["whole search"]);
}

#[test]
fn endless_and_exploding_goals_name_the_predicate_and_the_flag() {
    refused("up(V) :- x = V ; up(V + 1).\n:- up(0).", &["`up/1`", "--max-steps"]);
    refused("ping :- pong, true.\npong :- ping, true.\n:- ping.", &["ng/0`", "--max-steps"]);
    refused(
        "copy([], []).\ncopy([X | Xs], [B | Bs]) :- member(B, [on, off(X)]), X > 0, copy(Xs, Bs).\n:- copy(a, Bs), Bs = [_ | _].",
        &["`copy/2`"],
    );
    refused(":- member(_, 1..1000000000000).", &["--max-steps"]);
    refused(":- L = [1 | L], length(L, _).", &["--max-steps"]);
    refused("twice(S) :- twice(S ++ S).\n:- twice(\"a\").", &["`twice/1`"]);
    refused(":- T = f(T), copy_term(T, _).", &[]);
    refused("grow(E) :- grow(E div x + E div x).\n:- grow(x).", &["`grow/1`"]);
}

#[test]
fn misused_transformers_and_combinators() {
    refused("flip(x = V, x = 3 - V).\n:- sbds(labeling_list(a, 0, 1), [flip]).", &["gives no image of `a[1] = 0`"]);
    refused(":- sbds((x > 0, x = min(x) ; x = 0), []).", &["cannot tell which solutions each alternative"]);
    refused(":- sbds(lds(labeling_list(a, 0, 1), 1), []).", &["drops solutions"]);
    refused(":- sbds(int_search(a, input_order, indomain_min), []).", &["cannot see the branches"]);
    refused(":- assign(V, 1), V = 1.", &["made by `let`"]);
    refused(":- store('N', 1).", &["an atom, a string or a compound"]);
    refused("solve maximize x;\n:- bab(x, true).", &["another objective"]);
}

#[test]
fn likely_slips_get_a_warning() {
    let warnings = |clauses: &str| {
        let run = Folder::with(&[("m.clpzinc", &format!("var 0..3: X; var 0..3: x;\n{clauses}"))])
            .clpzinc(&["solve", "m.clpzinc"]);
        run.answer();
        run.err
    };
    assert!(warnings(":- labeling(X, 0, 3).").contains("'X'"));
    assert!(warnings("p(Lower) :- x > 0, _Unused = 1.\n:- p(1).").contains("`Lower` is used only once"));
    assert!(warnings(":- (x > 1 -> x = 2 ; x = 0).").contains("if C then"));
    assert!(warnings(":- member(x, []).").contains("no clause matches `member(x, [])`"));
    assert!(warnings(":- labeling_list(x, 0, 3) ; true.").contains("`x` stands where a list is needed"));
    assert!(
        warnings("array[2..3] of var 0..1: q; :- q[7] = 1.")
            .contains("[7] is out of range: `q` has the indices [2..3]")
    );
    assert!(!warnings(":- [x][2] = 1 ; 1 > 2.").contains("out of range"));
    assert_eq!(warnings("p(_Unused) :- x > 1 -> x = 2.\n:- p(1)."), "");
}
