//! `lex_minimize`, `pareto` and `diverse` against brute force.

use std::ops::ControlFlow;

use clpzinc::{Learning, SolveOptions, Status};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::run::{check, program};

const SEEDS: u64 = 40;
const SIZE: usize = 4;

const GOALS: &[&str] = &[
    "true",
    "label(x)",
    "labeling([ff, down], x)",
    "labeling_list(x, 0, 2)",
    "last_conflict(x, dom_over_weight, guided(bisect))",
    "luby_restart(2, labeling([max], x))",
    "lds_waves(label(x), infinity)",
    "dds(label(x))",
    "int_search(x, first_fail, indomain_max)",
    // It is complete, but that is not proved.
    "(M = min(x[1]), (x[1] * x[1] <= M ; x[1] > M ; x[1] = 2, M = 2))",
];

struct Case {
    text: String,
    goal: &'static str,
    learning: Learning,
    weights: Vec<Vec<i64>>,
    solutions: Vec<Vec<i64>>,
}

fn dot(weights: &[i64], values: &[i64]) -> i64 {
    weights.iter().zip(values).map(|(weight, value)| weight * value).sum()
}

impl Case {
    fn draw(seed: u64) -> Case {
        let random = &mut Random::seed_from_u64(seed);
        let count = random.random_range(2..=4);
        let mut weights: Vec<Vec<i64>> =
            (0..count).map(|_| (0..SIZE).map(|_| random.random_range(-4..=5)).collect()).collect();
        let (needs, least) = (weights.remove(0), random.random_range(-3..=9));
        let all = (0..3i64.pow(SIZE as u32)).map(|code| (0..SIZE as u32).map(|it| code / 3i64.pow(it) % 3).collect());
        let solutions = all.filter(|values: &Vec<i64>| dot(&needs, values) >= least).collect();
        let sum = |weights: &[i64]| format!("sum(i in 1..{SIZE})({weights:?}[i] * x[i])");
        // Objectives without bounds cannot be the digits of one.
        let define = |(k, row): (usize, &Vec<i64>)| match seed % 2 {
            0 => format!("constraint costs[{k} + 1] = {};", sum(row)),
            _ => format!("constraint costs[{k} + 1] <= {0} /\\ costs[{k} + 1] >= {0};", sum(row)),
        };
        let text = format!(
            "array[1..{SIZE}] of var 0..2: x; array[1..{}] of var {}: costs; {} constraint {} >= {least}; output [show(x)];",
            weights.len(),
            if seed.is_multiple_of(2) { "-50..50" } else { "int" },
            weights.iter().enumerate().map(define).collect::<String>(),
            sum(&needs)
        );
        let learning = *[Learning::On, Learning::Off].choose(random).unwrap();
        Case { text, goal: GOALS.choose(random).unwrap(), learning, weights, solutions }
    }

    fn costs(&self, solution: &[i64]) -> Vec<i64> {
        self.weights.iter().map(|row| dot(row, solution)).collect()
    }

    /// `G` in the call stands for the goal.
    fn run(&self, call: &str) -> (Vec<Vec<i64>>, bool) {
        let (mut options, mut found) = (SolveOptions::default(), Vec::<Vec<i64>>::new());
        (options.all_solutions, options.non_unique, options.learning) = (true, true, self.learning);
        let text = format!("{} :- {}.", self.text, call.replace('G', self.goal));
        let outcome = program(&text).solve(&options, |solution| {
            found.push(
                solution.text.trim().trim_matches(['[', ']']).split(", ").map(|it| it.parse().unwrap()).collect(),
            );
            ControlFlow::Continue(())
        });
        let status = outcome.unwrap_or_else(|message| panic!("{message}")).status;
        assert!(found.iter().all(|it| self.solutions.contains(it)), "{text}");
        (found, matches!(status, Status::AllSolutions | Status::Optimal | Status::Unsatisfiable))
    }
}

#[test]
fn lex_minimize_improves_down_to_the_least() {
    for case in (0..SEEDS).map(Case::draw) {
        let (found, is_exhaustive) = case.run("lex_minimize(costs, G)");
        let costs: Vec<_> = found.iter().map(|it| case.costs(it)).collect();
        let least = case.solutions.iter().map(|it| case.costs(it)).min();
        assert!(is_exhaustive && costs.is_sorted_by(|a, b| a > b), "{} {}: {costs:?}", case.text, case.goal);
        assert_eq!(costs.last(), least.as_ref(), "{} {}", case.text, case.goal);
    }
}

#[test]
fn pareto_gives_each_point_of_the_front_once() {
    for case in (0..SEEDS).map(Case::draw) {
        let points: Vec<_> = case.solutions.iter().map(|it| case.costs(it)).collect();
        let beats = |a: &Vec<i64>, b: &Vec<i64>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
        let mut front: Vec<_> =
            points.iter().filter(|it| !points.iter().any(|other| beats(other, it))).cloned().collect();
        let (found, is_exhaustive) = case.run("pareto(costs, G)");
        let mut found: Vec<_> = found.iter().map(|it| case.costs(it)).collect();
        found.sort();
        front.sort();
        front.dedup();
        assert_eq!((found, is_exhaustive), (front, true), "{} {}", case.text, case.goal);
    }
}

#[test]
fn each_diverse_solution_is_as_far_as_can_be() {
    for case in (0..SEEDS).map(Case::draw) {
        let (found, is_exhaustive) = case.run("diverse(5, x, G)");
        assert_eq!((found.len(), is_exhaustive), (case.solutions.len().min(5), found.is_empty()), "{}", case.goal);
        for (count, solution) in found.iter().enumerate() {
            let differences = |a: &Vec<i64>, b: &Vec<i64>| a.iter().zip(b).filter(|(a, b)| a != b).count();
            let distance = |own: &Vec<i64>| found[..count].iter().map(|earlier| differences(own, earlier)).min();
            assert_eq!(
                Some(distance(solution)),
                case.solutions.iter().map(distance).max(),
                "{} {}",
                case.text,
                case.goal
            );
        }
    }
}

#[test]
fn objectives_far_from_zero_do_not_overflow() {
    let model = "var 1700000000000..1700000003600: t; var 0..10000000: cost; constraint t + cost > 1700000000005;
        output [show([t, cost])];";
    check(model, &[("lex_minimize([t, cost], label([t, cost]))", "[1700000000000, 6]")]);
}
