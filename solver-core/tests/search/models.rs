//! Small models, and shorthands for running strategies on them.

use clpzinc_solver_core::search::{
    Ending, Options, Search, SearchError, Statistics, Strategy, ValueOrder, VariableOrder, label,
};
use clpzinc_solver_core::{Solver, View};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Debug)]
pub struct Run {
    pub solutions: Vec<Vec<i64>>,
    pub ending: Ending,
    pub statistics: Statistics,
}

impl Run {
    /// The solutions, each as its values written together.
    pub fn text(&self) -> String {
        let words = self.solutions.iter().map(|values| values.iter().map(i64::to_string).collect::<String>());
        words.collect::<Vec<_>>().join(" ")
    }

    pub fn sorted(mut self) -> Vec<Vec<i64>> {
        self.solutions.sort();
        self.solutions
    }
}

pub fn try_run(solver: &mut Solver, shown: &[View], strategy: Strategy, options: Options) -> Result<Run, SearchError> {
    let mut search = Search::new(solver, strategy, options)?;
    let solutions = search.all(shown)?;
    Ok(Run { solutions, ending: search.ending().expect("the search has ended"), statistics: search.statistics() })
}

pub fn run_with(solver: &mut Solver, shown: &[View], strategy: Strategy, options: Options) -> Run {
    try_run(solver, shown, strategy, options).expect("the search has no fault")
}

pub fn run(solver: &mut Solver, shown: &[View], strategy: Strategy) -> Run {
    run_with(solver, shown, strategy, Options::default())
}

pub fn ascending(variables: &[View]) -> Strategy {
    label(variables, VariableOrder::Input, ValueOrder::Min)
}

pub fn descending(variables: &[View]) -> Strategy {
    label(variables, VariableOrder::Input, ValueOrder::Max)
}

/// `N` variables of `0..=max`, with no constraints.
pub fn free<const N: usize>(max: i64) -> (Solver, [View; N]) {
    let mut solver = Solver::new();
    let variables = std::array::from_fn(|_| solver.new_variable(0, max));
    (solver, variables)
}

/// Rules out the pairs of values that `clashes` names. Clauses do, so the tests need no propagator.
pub fn forbid(solver: &mut Solver, left: View, right: View, clashes: impl Fn(i64, i64) -> bool) {
    for a in solver.values(left).collect::<Vec<_>>() {
        for b in solver.values(right).filter(|&b| clashes(a, b)).collect::<Vec<_>>() {
            solver.add_clause([left.differs_from(a), right.differs_from(b)]);
        }
    }
}

pub fn queens(size: i64) -> (Solver, Vec<View>) {
    let mut solver = Solver::new();
    let rows: Vec<View> = (0..size).map(|_| solver.new_variable(0, size - 1)).collect();
    for (i, &left) in rows.iter().enumerate() {
        for (distance, &right) in (1..).zip(&rows[i + 1..]) {
            forbid(&mut solver, left, right, |a, b| a == b || (a - b).abs() == distance);
        }
    }
    (solver, rows)
}

/// One more pigeon than holes.
pub fn pigeons(holes: i64) -> (Solver, Vec<View>) {
    let mut solver = Solver::new();
    let pigeons: Vec<View> = (0..=holes).map(|_| solver.new_variable(1, holes)).collect();
    for (i, &left) in pigeons.iter().enumerate() {
        for &right in &pigeons[i + 1..] {
            forbid(&mut solver, left, right, |a, b| a == b);
        }
    }
    (solver, pigeons)
}

/// Five variables of `-2..=2` under random clauses, with the solutions that trying every assignment finds, in order.
pub fn random_model(seed: u64) -> (Solver, Vec<View>, Vec<Vec<i64>>) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut solver = Solver::new();
    let variables: Vec<View> = (0..5).map(|_| solver.new_variable(-2, 2)).collect();
    let assignment = |code: i64| (0..5).rev().map(|place| code / 5_i64.pow(place) % 5 - 2).collect();
    let mut solutions: Vec<Vec<i64>> = (0..5_i64.pow(5)).map(assignment).collect();
    for _ in 0..random.random_range(10..30) {
        let clause = [(); 3].map(|()| {
            let (index, value) = (random.random_range(0..5), random.random_range(-2..=2));
            let relation = [View::equals, View::differs_from, View::at_most, View::at_least][random.random_range(0..4)];
            (index, relation(variables[index], value))
        });
        solver.add_clause(clause.map(|(_, atom)| atom));
        solutions.retain(|values| clause.iter().any(|&(index, atom)| atom.holds_for(values[index])));
    }
    (solver, variables, solutions)
}
