//! Each technique of free search, alone and with the others, against a plain search.

use clpzinc_solver_core::constraints::{self, Comparison};
use clpzinc_solver_core::search::{
    Arm, Cutoff, Objective, Options, Polarity, Strategy, ValueOrder, VariableOrder, branch_by_activity,
    complete_by_activity, free_search, label, label_objective, sequence,
};
use clpzinc_solver_core::{Learning, Solver, View};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::learning::{random_model, seeds, solve};

/// Runs so short that a small model sees many turns.
const CUTOFF: Cutoff = Cutoff::Luby(1);

fn plain(variables: &[View]) -> Strategy {
    label(variables.to_vec(), VariableOrder::Input, ValueOrder::Min)
}

/// The bits of `techniques` turn on the four searches and the rounds.
fn free(techniques: u64, solver: &Solver, variables: &[View], objective: Option<Objective>) -> Strategy {
    let all: Vec<View> = solver.variables().collect();
    let arms = [
        Arm::new(plain(variables), CUTOFF),
        Arm::greedy(branch_by_activity(variables.to_vec(), Polarity::Saved), CUTOFF),
        Arm::new(branch_by_activity(variables.to_vec(), Polarity::Solution), CUTOFF),
        Arm::relaxed(all.clone(), CUTOFF),
    ];
    let is_on = |technique: u64| techniques >> technique & 1 == 1;
    let arms = (0..).zip(arms).filter(|&(technique, _)| is_on(technique)).map(|(_, arm)| arm).collect();
    let rest = [plain(variables)].into_iter().chain(objective.map(label_objective)).chain([complete_by_activity(all)]);
    let kept = if is_on(4) && objective.is_some() { variables.to_vec() } else { Vec::new() };
    free_search(arms, sequence(rest), variables.to_vec(), kept)
}

fn check_optima(model: impl Fn(u64) -> (Solver, Vec<View>, View)) {
    for seed in seeds() {
        let (mut solver, variables, cost) = model(seed);
        let objective = if seed % 2 == 0 { Objective::Minimize(cost) } else { Objective::Maximize(cost) };
        let options = |learning| Options::default().with_learning(learning).with_objective(objective);
        let expected = solve(&mut solver, &[cost], plain(&variables), options(Learning::Off)).pop();
        for techniques in [1, 2, 4, 8, 15, 16 + 1, 16 + 8, 31] {
            let learning = [Learning::On, Learning::Auto, Learning::Off][(seed + techniques) as usize % 3];
            let strategy = free(techniques, &solver, &variables, Some(objective));
            let found = solve(&mut solver, &[cost], strategy, options(learning)).pop();
            assert_eq!(found, expected, "seed {seed}, techniques {techniques:05b}, {learning:?}");
        }
    }
}

/// Minimises or maximises a weighted sum of `variables`.
fn with_cost(mut solver: Solver, variables: Vec<View>, random: &mut Random) -> (Solver, Vec<View>, View) {
    let cost = solver.new_variable(-100_000, 100_000);
    let terms: Vec<_> = variables.iter().map(|&it| (random.random_range(-40..=40), it)).chain([(-1, cost)]).collect();
    constraints::linear(&mut solver, &terms, Comparison::Equal, 0).unwrap();
    (solver, variables, cost)
}

#[test]
fn no_technique_changes_an_optimum() {
    check_optima(random_model);
}

#[test]
fn the_relaxation_loses_no_optimum_of_an_integer_program() {
    check_optima(|seed| {
        let (mut solver, mut random) = (Solver::new(), Random::seed_from_u64(seed));
        let variables: Vec<View> = (0..9).map(|_| solver.new_variable(-1, random.random_range(0..=3))).collect();
        for row in 0..6 {
            let scale = 10_i64.pow(random.random_range(1..=9));
            let terms: Vec<_> = variables.iter().map(|&it| (random.random_range(-scale..=scale), it)).collect();
            let comparison = if row == 0 && scale == 10 { Comparison::Equal } else { Comparison::LessEqual };
            constraints::linear(&mut solver, &terms, comparison, random.random_range(0..=scale)).unwrap();
        }
        with_cost(solver, variables, &mut random)
    });
}

#[test]
fn orders_lose_no_best_schedule() {
    check_optima(|seed| {
        let (mut solver, mut random) = (Solver::new(), Random::seed_from_u64(seed));
        let starts: Vec<View> = (0..7).map(|_| solver.new_variable(0, 7)).collect();
        for machine in starts.windows(4).step_by(3) {
            let tasks: Vec<_> = machine.iter().map(|&it| (it, View::constant(random.random_range(1..=3)))).collect();
            constraints::order_tasks(&mut solver, &tasks).unwrap();
        }
        with_cost(solver, starts, &mut random)
    });
}

#[test]
fn each_solution_is_listed_once_after_backjumps() {
    for seed in seeds() {
        let (mut solver, variables, _) = random_model(seed);
        let options = |learning| Options::default().with_learning(learning);
        let expected = solve(&mut solver, &variables, plain(&variables), options(Learning::Off));
        let strategy = free([2, 7][seed as usize % 2], &solver, &variables, None);
        let mut found = solve(&mut solver, &variables, strategy, options(Learning::On));
        found.sort();
        assert!(found == expected, "seed {seed}");
    }
}
