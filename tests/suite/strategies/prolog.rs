//! Goals that depend on all that they read give the sequence of solutions that SWI-Prolog's clpfd gives.
//!
//! The constraints are those that both solvers propagate to the same domains.

use std::ops::ControlFlow;

use clpzinc::{Learning, SolveOptions};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::run::program;
use crate::support::{Folder, has_tool, sized};

const PROLOG: &str = ":- use_module(library(clpfd)).
:- style_check(-singleton).
values(X, Values) :- fd_dom(X, Domain), findall(V, (V in Domain, indomain(V)), Values).
kept(Key, Value) :- ( nb_current(Key, Known) -> Value = Known ; Value = 0 ).
upwards(X) :- fd_size(X, N), ( N > 1 -> fd_inf(X, M), ( X = M ; X #> M + 1, upwards(X) ) ; true ).
thrifty(Xs) :-
    exclude(integer, Xs, Open), map_list_to_pairs(fd_size, Open, Pairs), keysort(Pairs, Sorted),
    ( Sorted = [_-X | _] -> fd_sup(X, M), ( X = M ; X #< M - 1 ), thrifty(Open) ; true ).
run(Goal) :-
    nb_setval(k, 0), b_setval(b, 0), Vs = [_, _, _], Vs ins 0..4,
    forall((call(Goal, Vs), label(Vs)), (atomic_list_concat(Vs, Text), format('~w ', [Text]))), nl.
";

const CLPZINC: &str = r#"array[0..2] of var 0..4: v; output [show(e) | e in v];
upwards(X) :- if card(X) > 1 then M = min(X), (X = M ; X > M + 1, upwards(X)) endif.
thrifty(Xs) :-
    Open = [x | x in Xs where card(x) > 1],
    if length(Open) > 0 then X = Open[arg_min([card(x) | x in Open])], M = max(X), (X = M ; X < M - 1), thrifty(Open) endif.
"#;

/// In ClpZinc and in Prolog. `X` and `Y` are variables, `C` is a number, and `R` and `S` are fresh.
const STEPS: &[[&str; 2]] = &[
    ["X != C", "X #\\= C"],
    ["X > C - 2", "X #> C - 2"],
    ["X != Y", "X #\\= Y"],
    ["X <= Y", "X #=< Y"],
    ["X = min(X)", "fd_inf(X, R), X #= R"],
    ["X > min(X)", "fd_inf(X, R), X #> R"],
    ["X < max(Y)", "fd_sup(Y, R), X #< R"],
    ["X != card(Y)", "fd_size(Y, R), X #\\= R"],
    ["X = dom_nth(X, 2)", "values(X, R), nth1(2, R, S), X #= S"],
    ["card(X) > C", "fd_size(X, R), R > C"],
    ["min(X) < max(Y)", "fd_inf(X, R), fd_sup(Y, S), R < S"],
    ["R = min(X), (X = R ; X > R)", "fd_inf(X, R), (X #= R ; X #> R)"],
    ["R = max(X), (X < R ; X <= R - C)", "fd_sup(X, R), (X #< R ; X #=< R - C)"],
    ["member(R, [2, 0, 3]), X >= R", "member(R, [2, 0, 3]), X #>= R"],
    ["member(R, domain_of(X)), R mod 2 = 0, Y != R", "values(X, S), member(R, S), R mod 2 =:= 0, Y #\\= R"],
    ["(R = X ; R = Y), R = max(R)", "(R = X ; R = Y), fd_sup(R, S), R #= S"],
    ["store(k, (stored(k) + card(X)) mod 5)", "kept(k, R), fd_size(X, S), RS is (R + S) mod 5, nb_setval(k, RS)"],
    ["X != stored(k)", "kept(k, R), X #\\= R"],
    ["b_store(b, min(X))", "fd_inf(X, R), b_setval(b, R)"],
    ["X >= stored(b)", "b_getval(b, R), X #>= R"],
    ["labeling(X, 1, 3)", "between(1, 3, R), X #= R"],
    ["upwards(X)", "upwards(X)"],
    ["thrifty(v)", "thrifty([V0, V1, V2])"],
];

fn goal(random: &mut Random, names: &mut u32, depth: u32) -> [String; 2] {
    *names += 1;
    let (x, constant, name) = (random.random_range(0..3), random.random_range(0..4), *names);
    let y = (x + random.random_range(1..3)) % 3;
    let forms = match random.random_range(if depth == 0 { 0..1 } else { 0..8 }) {
        0 => *STEPS.choose(random).unwrap(),
        1..5 => ["A, B"; 2],
        5 | 6 => ["A ; B"; 2],
        _ => ["if card(X) > C then A else B endif", "fd_size(X, R), (R > C -> A ; B)"],
    };
    let parts = forms[0].contains('A').then(|| [(); 2].map(|()| goal(random, names, depth - 1)));
    [0, 1].map(|language| {
        let variable = |index| if language == 0 { format!("v[{index}]") } else { format!("V{index}") };
        let filled = forms[language].chars().map(|letter| match (letter, &parts) {
            ('X', _) => variable(x),
            ('Y', _) => variable(y),
            ('C', _) => constant.to_string(),
            ('R' | 'S', _) => format!("{letter}{name}"),
            ('A' | 'B', Some(parts)) => parts[usize::from(letter == 'B')][language].clone(),
            _ => letter.into(),
        });
        format!("({})", filled.collect::<String>())
    })
}

#[test]
fn sequences_of_solutions_are_those_of_clpfd() {
    if !has_tool("swipl", &["--version"]) {
        return;
    }
    let goals: Vec<[String; 2]> =
        (0..sized(50, 300)).map(|seed| goal(&mut Random::seed_from_u64(seed), &mut 0, 3)).collect();
    let clause = |(number, [_, goal]): (usize, &[String; 2])| {
        format!("g{number}([V0, V1, V2]) :- {goal}.\n:- run(g{number}).\n")
    };
    let folder =
        Folder::with(&[("goals.pl", &(PROLOG.to_owned() + &goals.iter().enumerate().map(clause).collect::<String>()))]);
    let run = folder.run("swipl", &["-q", "-g", "halt", "goals.pl"]);
    assert_eq!(run.answer().lines().count(), goals.len(), "{}", run.err);
    for (number, ([goal, _], expected)) in goals.iter().zip(run.out.lines()).enumerate() {
        let (mut options, mut found) = (SolveOptions::default(), String::new());
        (options.all_solutions, options.non_unique) = (true, true);
        options.learning = [Learning::Auto, Learning::On][number % 2];
        let outcome = program(&format!("{CLPZINC}:- {goal}.")).solve(&options, |solution| {
            found += &format!("{} ", solution.text.trim());
            ControlFlow::Continue(())
        });
        outcome.unwrap_or_else(|message| panic!("{message}"));
        assert_eq!(found, expected, "for the goal {goal}");
    }
}
