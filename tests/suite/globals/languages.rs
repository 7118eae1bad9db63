//! Tables, automata and decision diagrams.

use crate::globals::harness::{check, solutions};
use crate::globals::inputs::{Inputs, Kind, at, rows_of};

#[test]
fn table() {
    for kind in [Kind::Int, Kind::Bool, Kind::Optional] {
        check("table($*)", |inputs| {
            let (rows, columns) = (inputs.length(5), inputs.length(3).max(1));
            let (xs, tuples) = (inputs.array(kind, columns, -1..=1), inputs.fixed(kind, &[rows, columns], -1..=1));
            let matches = |(x, entry): (&Vec<i64>, &Vec<i64>)| x == entry || x.is_empty() || entry.is_empty();
            tuples.chunks(columns).any(|tuple| xs.iter().zip(tuple).all(matches))
        });
    }
}

/// A word, and an automaton with three states from `first` on and two symbols from `first` on.
/// A transition of any kind lists its targets.
struct Run {
    word: Vec<i64>,
    transitions: Vec<Vec<Vec<i64>>>,
    start: i64,
    accepting: Vec<i64>,
    first: i64,
}

impl Run {
    fn new(inputs: &mut Inputs, kind: Kind, first: i64) -> Run {
        inputs.new_first_index();
        let word = inputs.some_ints(4, first..=first + 2);
        inputs.index_from(first);
        let failing = i64::from(kind == Kind::Int);
        let transitions = rows_of(&inputs.fixed(kind, &[3, 2], first - failing..=first + 2), 3);
        Run {
            word,
            transitions,
            start: inputs.fixed_int(first..=first + 2),
            accepting: inputs.fixed_set(first..=first + 2),
            first,
        }
    }

    fn next(&self, state: i64, symbol: i64) -> Vec<i64> {
        at(&self.transitions, self.first, state)
            .and_then(|row| at(row, self.first, symbol))
            .cloned()
            .unwrap_or_default()
    }

    fn accepts(&self) -> bool {
        let step =
            |states: Vec<i64>, &symbol: &i64| states.iter().flat_map(|&state| self.next(state, symbol)).collect();
        self.word.iter().fold(vec![self.start], step).iter().any(|state| self.accepting.contains(state))
    }
}

#[test]
fn automata() {
    for (name, numbered, named) in [("regular", Kind::Int, Kind::Optional), ("regular_nfa", Kind::Set, Kind::Set)] {
        check(&format!("{name}($1, 3, 2, $2, $3, $4)"), |inputs| Run::new(inputs, numbered, 1).accepts());
        check(&format!("{name}([x - 2 | x in $1], 3, -1..0, array2d(1..3, -1..0, $2), $3, $4)"), |inputs| {
            Run::new(inputs, numbered, 1).accepts()
        });
        check(&format!("{name}($*)"), |inputs| {
            let first = inputs.new_first_index();
            Run::new(inputs, named, first).accepts()
        });
    }
    check("cost_regular($1, 3, 2, $2, $3, $4, $5, $6)", |inputs| {
        let (run, costs, total) =
            (Run::new(inputs, Kind::Int, 1), inputs.fixed_matrix(3, 2, -1..=1), inputs.int(-2..=2));
        let step = |(state, paid): (i64, i64), &symbol: &i64| {
            (run.next(state, symbol)[0], paid + costs[state as usize - 1][symbol as usize - 1])
        };
        run.accepts() && run.word.iter().fold((run.start, 0), step).1 == total
    });
}

#[test]
fn regular_expressions() {
    check(r#"regular($1, "0* ([1-2] 2?)+ | .")"#, |inputs| {
        let xs = inputs.some_ints(4, -1..=3);
        let rest: Vec<_> = xs.iter().skip_while(|&&x| x == 0).collect();
        xs.len() == 1 || (!rest.is_empty() && rest.iter().all(|x| (1..=2).contains(*x)))
    });
    let model = r#"include "regular_regexp.mzn"; enum E = {Rest} ++ Work(3..4); array[1..2] of var E: x;
        constraint regular(x, "Work(.) Rest | Rest Work(4)"); output ["\(x)\n"];"#;
    assert_eq!(solutions(model), ["[Rest, Work(4)]", "[Work(3), Rest]", "[Work(4), Rest]"]);
}

/// The cost of each path that the variables can take through a diagram of three levels.
fn path_costs(inputs: &mut Inputs, deterministic: bool, with_costs: bool) -> Vec<i64> {
    let xs = inputs.ints(3, -1..=2);
    let (levels, from) = ([1, 2, 2, 3, 3], [1, 1, 2, 2, 3, 3, 4, 5]);
    let to = [2, 3, 4, 5, inputs.draw(4..=5), 5, 0, 0];
    let mut labels: Vec<Vec<i64>> =
        from.iter().map(|_| (-1..=1).filter(|_| inputs.draw(0..=1) == 0).collect()).collect();
    for edge in [1, 3, 5].into_iter().filter(|_| deterministic) {
        let taken = labels[edge - 1].clone();
        labels[edge].retain(|value| !taken.contains(value));
    }
    inputs.index_from(1);
    inputs.given_int(levels.len());
    inputs.given_ints(&levels);
    inputs.given_int(from.len());
    inputs.given_ints(&from);
    inputs.given(Kind::Set, &[from.len()], &labels);
    let costs = if with_costs { inputs.fixed_ints(from.len(), -1..=1) } else { vec![0; from.len()] };
    inputs.given_ints(&to);

    let mut paths = vec![(1, 0)];
    for x in &xs {
        let extended = |(node, paid): (i64, i64)| -> Vec<_> {
            let edges = (0..from.len()).filter(|&edge| from[edge] == node && labels[edge].contains(x));
            edges.map(|edge| (to[edge], paid + costs[edge])).collect()
        };
        paths = paths.into_iter().flat_map(extended).collect();
    }
    paths.into_iter().map(|(_, paid)| paid).collect()
}

#[test]
fn decision_diagrams() {
    check("mdd($*)", |inputs| !path_costs(inputs, true, false).is_empty());
    check("mdd_nondet($*)", |inputs| !path_costs(inputs, false, false).is_empty());
    check("cost_mdd($*)", |inputs| path_costs(inputs, true, true) == [inputs.int(-2..=2)]);
}
