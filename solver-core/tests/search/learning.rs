//! Learning changes how long a search takes, and nothing else.

use clpzinc_solver_core::constraints::{self, Comparison, Consistency, Rectangle, Task};
use clpzinc_solver_core::search::{
    Cutoff, Ending, Objective, Options, Search, Strategy, ValueOrder, VariableOrder, alternate, label,
    label_by_activity, restart_on_schedule, sequence, store,
};
use clpzinc_solver_core::{Learning, Solver, View};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const TOP: i64 = 5;

fn post_random_constraint(solver: &mut Solver, variables: &[View], random: &mut Random) {
    let some: Vec<View> = variables.sample(random, 5).copied().collect();
    let small = |random: &mut Random| View::constant(random.random_range(1..=2));
    let consistency = *[Consistency::Value, Consistency::Bounds, Consistency::Domain].choose(random).unwrap();
    let atom = |view: View, random: &mut Random| {
        let value = random.random_range(0..=TOP);
        *[view.at_least(value), view.at_most(value), view.equals(value), view.differs_from(value)]
            .choose(random)
            .unwrap()
    };
    match random.random_range(0..14) {
        0 | 1 => solver.add_clause(some[..3].iter().map(|&view| atom(view, random)).collect::<Vec<_>>()),
        2..=4 => {
            let terms: Vec<_> =
                some[1..random.random_range(3..=5)].iter().map(|&it| (random.random_range(-2..=2), it)).collect();
            let comparison = *[Comparison::Equal, Comparison::LessEqual, Comparison::NotEqual].choose(random).unwrap();
            constraints::linear_iff(solver, atom(some[0], random), &terms, comparison, random.random_range(-2..=4))
                .unwrap();
        }
        5 | 6 => constraints::all_different(solver, &some, consistency),
        7 => constraints::element(solver, &some[2..], some[0], some[1], consistency),
        8 => constraints::maximum(solver, &some[1..], some[0]),
        9 => {
            let task = |&start| Task { start, duration: small(random), demand: small(random) };
            constraints::cumulative(solver, &some[1..].iter().map(task).collect::<Vec<_>>(), some[0]);
        }
        10 => constraints::disjunctive(solver, &some[..4].iter().map(|&it| (it, small(random))).collect::<Vec<_>>()),
        11 => {
            let rectangle =
                |pair: &[View]| Rectangle { origin: [pair[0], pair[1]], size: [View::constant(3), small(random)] };
            constraints::diffn(solver, &some.windows(2).map(rectangle).collect::<Vec<_>>());
        }
        12 => {
            constraints::table(solver, &some[..3], &(0..300).map(|_| random.random_range(0..=TOP)).collect::<Vec<_>>())
        }
        _ => constraints::modulo(solver, some[0], some[1], some[2]),
    }
}

/// The variables, and a weighted sum of them.
pub fn random_model(seed: u64) -> (Solver, Vec<View>, View) {
    let (mut solver, mut random) = (Solver::new(), Random::seed_from_u64(seed));
    let variables: Vec<View> = (0..10).map(|_| solver.new_variable(0, TOP)).collect();
    for _ in 0..12 {
        let gate = variables.choose(&mut random).unwrap().at_least(random.random_range(-6..=3));
        solver.when(gate, |solver| post_random_constraint(solver, &variables, &mut random));
    }
    let cost = solver.new_variable(-200, 200);
    let terms: Vec<_> = variables.iter().map(|&it| (random.random_range(-3..=3), it)).chain([(-1, cost)]).collect();
    constraints::linear(&mut solver, &terms, Comparison::Equal, 0).unwrap();
    (solver, variables, cost)
}

pub fn solve(solver: &mut Solver, variables: &[View], strategy: Strategy, options: Options) -> Vec<Vec<i64>> {
    let mut search = Search::new(solver, strategy, options).unwrap();
    let solutions = search.all(variables).unwrap();
    assert_eq!(search.ending(), Some(Ending::Exhausted));
    solutions
}

pub fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("HARNESS_SEEDS").map_or(120, |seeds| seeds.parse().unwrap())
}

#[test]
fn a_static_order_gives_the_same_sequence() {
    let mut nogoods = 0;
    for seed in seeds() {
        let (mut solver, variables, cost) = random_model(seed);
        let value_order = [ValueOrder::Min, ValueOrder::Split, ValueOrder::Max][seed as usize % 3];
        for objective in [Some(Objective::Minimize(cost)), None] {
            let mut run = |learning| {
                let mut options = Options::default().with_learning(learning);
                options.objective = objective;
                solve(&mut solver, &variables, label(variables.clone(), VariableOrder::Input, value_order), options)
            };
            let expected = run(Learning::Off);
            assert!(run(Learning::On) == expected && run(Learning::Auto) == expected, "seed {seed}");
        }
        nogoods += solver.nogoods();
    }
    assert!(nogoods > 10_000);
}

#[test]
fn free_search_finds_the_same_solutions_and_optimum() {
    for seed in seeds() {
        let (mut solver, variables, cost) = random_model(seed);
        let plain = || label(variables.clone(), VariableOrder::Input, ValueOrder::Min);
        let free = || {
            let own = label(variables.clone(), VariableOrder::FirstFail, ValueOrder::Median);
            restart_on_schedule(Cutoff::Luby(2), [], alternate(label_by_activity(variables.clone()), own))
        };
        let (off, on) =
            (Options::default().with_learning(Learning::Off), Options::default().with_learning(Learning::On));
        let mut found = solve(&mut solver, &variables, free(), on.clone());
        found.sort();
        assert!(found == solve(&mut solver, &variables, plain(), off.clone()), "seed {seed}");
        let best = solve(&mut solver, &[cost], free(), on.with_objective(Objective::Maximize(cost))).pop();
        assert_eq!(best, solve(&mut solver, &[cost], plain(), off.with_objective(Objective::Maximize(cost))).pop());
    }
}

#[test]
fn forgetting_nogoods_loses_no_solution() {
    let mut solver = Solver::new();
    let queens: Vec<View> = (0..10).map(|_| solver.new_variable(1, 10)).collect();
    for slope in -1..=1 {
        let lines: Vec<View> =
            (0..).zip(&queens).map(|(row, &queen)| solver.affine(queen, 1, slope * row).unwrap()).collect();
        constraints::all_different(&mut solver, &lines, Consistency::Value);
    }
    let strategy = label(queens.clone(), VariableOrder::Input, ValueOrder::Split);
    assert_eq!(solve(&mut solver, &queens, strategy, Options::default().with_learning(Learning::On)).len(), 724);
    assert!(solver.nogoods() > 4500, "too few nogoods for any to be forgotten");
}

#[test]
fn choices_that_have_no_part_in_a_conflict_are_not_tried_again() {
    let mut solver = Solver::new();
    let mut variables: Vec<View> = (0..60).map(|_| solver.new_variable(0, 1)).collect();
    let pigeons: Vec<View> = (0..4).map(|_| solver.new_variable(1, 3)).collect();
    constraints::all_different(&mut solver, &pigeons, Consistency::Value);
    variables.extend(pigeons);
    for learning in [Learning::On, Learning::Auto] {
        let strategy = label(variables.clone(), VariableOrder::Input, ValueOrder::Min);
        assert!(solve(&mut solver, &variables, strategy, Options::default().with_learning(learning)).is_empty());
    }
}

#[test]
fn nothing_is_learnt_under_a_strategy_that_stores() {
    let mut solver = Solver::new();
    let pigeons: Vec<View> = (0..4).map(|_| solver.new_variable(1, 3)).collect();
    constraints::all_different(&mut solver, &pigeons, Consistency::Value);
    let labelling = label(pigeons.clone(), VariableOrder::Input, ValueOrder::Min);
    let strategy = sequence([store("visited", [View::constant(1)]), labelling]);
    assert!(solve(&mut solver, &pigeons, strategy, Options::default().with_learning(Learning::On)).is_empty());
    assert_eq!(solver.nogoods(), 0);
}
