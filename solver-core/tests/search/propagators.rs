//! Propagators that keep state give the same solutions when an engine jumps from one end of the tree to the other.

use clpzinc_solver_core::constraints::{self, Automaton, Comparison, Consistency, Rectangle, Task};
use clpzinc_solver_core::search::{Exploration, ValueOrder, VariableOrder, label};
use clpzinc_solver_core::{Solver, View};

use crate::engines::engines_without_objective;
use crate::models::{ascending, free, run, run_with};

type Post = fn(&mut Solver, &[View]);

const CONSTRAINTS: &[(&str, Post)] = &[
    ("all different by value", |solver, xs| constraints::all_different(solver, xs, Consistency::Value)),
    ("all different by bounds", |solver, xs| constraints::all_different(solver, xs, Consistency::Bounds)),
    ("all different by domain", |solver, xs| constraints::all_different(solver, xs, Consistency::Domain)),
    ("circuit", |solver, xs| constraints::circuit(solver, xs, Consistency::Domain)),
    ("subcircuit", |solver, xs| constraints::subcircuit(solver, xs, Consistency::Value)),
    ("inverse", |solver, xs| constraints::inverse(solver, xs, xs, Consistency::Domain)),
    ("count", |solver, xs| constraints::count(solver, &xs[2..], xs[0], xs[1])),
    ("cardinality", |solver, xs| {
        constraints::global_cardinality(solver, &xs[2..], &[(1, xs[0]), (3, xs[1])], Consistency::Domain);
    }),
    ("element", |solver, xs| constraints::element(solver, &xs[2..], xs[0], xs[1], Consistency::Domain)),
    ("lex", |solver, xs| constraints::lex_less(solver, &xs[..3], &xs[2..])),
    ("maximum", |solver, xs| constraints::maximum(solver, &xs[1..], xs[0])),
    ("precedence", |solver, xs| constraints::value_precede_chain(solver, &[0, 1, 2, 3, 4], xs)),
    ("linear", |solver, xs| {
        let terms: Vec<_> = [2, -3, 5, 1, -4].into_iter().zip(xs.iter().copied()).collect();
        constraints::linear(solver, &terms, Comparison::Equal, 3).unwrap();
    }),
    ("table", |solver, xs| {
        let rows: Vec<i64> =
            (0..3125_i64).step_by(17).flat_map(|code| (0..5).map(move |i| code / 5_i64.pow(i) % 5)).collect();
        constraints::table(solver, xs, &rows);
    }),
    ("regular", |solver, xs| {
        let transitions = (0..15).map(|entry| (entry % 4 != 0).then_some(entry * entry % 7 % 3)).collect();
        constraints::regular(
            solver,
            xs,
            &Automaton { symbols: 5, transitions, start: 0, accepting: vec![false, true, true] },
        );
    }),
    ("bin packing", |solver, xs| {
        constraints::bin_packing(solver, &xs[..2], &[(xs[2], 1), (xs[3], 2), (xs[4], 3)]).unwrap();
    }),
    ("cumulative", |solver, xs| {
        let task = |&start| Task { start, duration: View::constant(3), demand: View::constant(1) };
        constraints::cumulative(solver, &xs[1..].iter().map(task).collect::<Vec<_>>(), xs[0]);
    }),
    ("disjunctive", |solver, xs| {
        constraints::disjunctive(solver, &[(xs[0], xs[1]), (xs[2], View::constant(2)), (xs[3], xs[4])]);
    }),
    ("diffn", |solver, xs| {
        let square = |pair: &[View]| Rectangle { origin: [pair[0], pair[1]], size: [View::constant(2); 2] };
        constraints::diffn(solver, &xs.windows(2).map(square).collect::<Vec<_>>());
    }),
];

#[test]
fn every_constraint_in_breadth_first_order_with_every_restoration() {
    for (name, post) in CONSTRAINTS {
        let (mut solver, variables) = free::<5>(4);
        let gate = solver.new_boolean();
        solver.add_clause([gate, variables[0].equals(2)]);
        solver.add_clause([gate, variables[1].equals(1)]);
        solver.when(gate, |solver| post(solver, &variables));
        let shown = [&variables[..], &[View::of_atom(gate)]].concat();

        let expected = run(&mut solver, &shown, ascending(&shown)).solutions;
        assert!(expected.iter().any(|values| values[5] == 1), "{name} has no solution");
        for options in engines_without_objective().filter(|it| it.exploration == Exploration::BreadthFirst) {
            let strategy = label(shown.clone(), VariableOrder::Random, ValueOrder::RandomSplit);
            assert!(
                run_with(&mut solver, &shown, strategy, options.clone()).sorted() == expected,
                "{name}, {options:?}"
            );
        }
    }
}
