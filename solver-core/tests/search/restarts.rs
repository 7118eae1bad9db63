//! Restart schedules and neighbourhoods lose no solution and claim no false proof.

use clpzinc_solver_core::search::{
    Cutoff, Ending, Expression, Neighbourhood, Objective, Options, ValueOrder, VariableOrder, keep, label, once, read,
    restart, restart_on_schedule, sequence,
};

use crate::models::{ascending, descending, free, pigeons, queens, random_model, run, run_with};

const GROWING: [Cutoff; 3] = [Cutoff::Linear(1), Cutoff::Luby(1), Cutoff::Geometric { scale: 1, base: 1.5 }];

#[test]
fn a_schedule_gives_every_solution_once() {
    let (mut solver, rows) = queens(8);
    let expected = run(&mut solver, &rows, ascending(&rows)).solutions;
    for cutoff in GROWING.into_iter().chain([Cutoff::Constant(2)]) {
        let mut restarts = 0;
        for seed in 0..4 {
            let random = label(rows.clone(), VariableOrder::Random, ValueOrder::Random);
            let strategy = restart_on_schedule(cutoff, [Neighbourhood::new(rows.clone(), 50)], random);
            let found = run_with(&mut solver, &rows, strategy, Options::default().with_seed(seed));
            restarts += found.statistics.restarts;
            assert_eq!(found.ending, Ending::Exhausted);
            assert_eq!(found.sorted(), expected, "{cutoff:?}");
        }
        assert!(restarts > 0);
    }
}

#[test]
fn a_schedule_ends_with_a_proof() {
    let (mut solver, hard) = pigeons(4);
    for cutoff in GROWING.into_iter().chain([Cutoff::Constant(1)]) {
        let found = run(&mut solver, &hard, restart_on_schedule(cutoff, [], ascending(&hard)));
        assert!(found.ending == Ending::Exhausted && found.statistics.restarts > 0, "{cutoff:?}");
    }
}

#[test]
fn a_schedule_does_not_make_up_for_a_prune() {
    let (mut solver, [x]) = free(2);
    let found = run(&mut solver, &[x], restart_on_schedule(Cutoff::Luby(1), [], once(ascending(&[x]))));
    assert_eq!((&*found.text(), found.ending), ("0", Ending::Pruned));
}

#[test]
fn neighbourhoods_end_on_the_true_optimum() {
    for seed in 0..30 {
        let (mut solver, variables, solutions) = random_model(seed);
        for percent in [0, 70, 100] {
            let neighbourhood = Neighbourhood::new(&variables[..4], percent);
            let strategy = restart_on_schedule(Cutoff::Luby(1), [neighbourhood], ascending(&variables));
            let options = Options::default().with_objective(Objective::Maximize(variables[4])).with_seed(seed);
            let found = run_with(&mut solver, &variables[4..], strategy, options);
            assert_eq!(found.solutions.concat().last(), solutions.iter().map(|values| &values[4]).max());
            assert_eq!(found.ending, Ending::Exhausted);
        }
    }
}

#[test]
fn an_exhausted_neighbourhood_proves_nothing() {
    let (mut solver, [x, y, cost]) = free(2);
    solver.add_clause([x.equals(0), cost.at_least(1)]);
    let round = sequence([keep([x], 100), once(descending(&[x, y, cost]))]);
    let strategy = restart(Expression::nodes().less_than(50), round);
    let found =
        run_with(&mut solver, &[x, cost], strategy, Options::default().with_objective(Objective::Minimize(cost)));
    assert_eq!((&*found.text(), found.ending), ("22 21", Ending::Pruned));
}

#[test]
fn the_incumbent_is_infinite_and_then_the_best_so_far() {
    let (mut solver, [cost]) = free(2);
    let seen = solver.new_variable(0, 9);
    let incumbent = Expression::incumbent().less_than(f64::INFINITY).choose(Expression::incumbent(), 9);
    let strategy = sequence([descending(&[cost]), read(seen, incumbent)]);
    let found =
        run_with(&mut solver, &[cost, seen], strategy, Options::default().with_objective(Objective::Minimize(cost)));
    assert_eq!(found.text(), "29 12 01");
}
