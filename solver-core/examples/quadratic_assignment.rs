//! Assigns workshops to the plots of a grid so that the traffic between them travels as little as it can.
//!
//! It shows optimisation, limits, and large neighbourhood search put together from combinators.

use std::error::Error;

use clpzinc_solver_core::constraints::{Comparison, Consistency, all_different, linear, table};
use clpzinc_solver_core::search::{
    Expression, Objective, Options, Search, Strategy, ValueOrder, VariableOrder, keep, label, limit, restart, sequence,
};
use clpzinc_solver_core::{Solver, View};

const SIDE: i64 = 4;
const PLOTS: i64 = SIDE * SIDE;

fn distance(plot: i64, other: i64) -> i64 {
    (plot / SIDE - other / SIDE).abs() + (plot % SIDE - other % SIDE).abs()
}

fn traffic(workshop: usize, other: usize) -> i64 {
    ((workshop + 3) * (other + 5) % 13).saturating_sub(5) as i64
}

/// The plot of each workshop, and the cost.
fn model(solver: &mut Solver) -> Result<(Vec<View>, View), Box<dyn Error>> {
    let plots: Vec<View> = (0..PLOTS).map(|_| solver.new_variable(0, PLOTS - 1)).collect();
    all_different(solver, &plots, Consistency::Value);

    let pairs = (0..PLOTS).flat_map(|plot| (0..PLOTS).map(move |other| (plot, other))).filter(|(a, b)| a != b);
    let distances: Vec<i64> = pairs.flat_map(|(plot, other)| [plot, other, distance(plot, other)]).collect();
    let cost = solver.new_variable(0, 1_000_000);
    let mut terms = vec![(-1, cost)];
    for workshop in 0..plots.len() {
        for other in (0..workshop).filter(|&other| traffic(workshop, other) > 0) {
            let apart = solver.new_variable(1, 2 * SIDE);
            table(solver, &[plots[workshop], plots[other], apart], &distances);
            terms.push((traffic(workshop, other), apart));
        }
    }
    linear(solver, &terms, Comparison::Equal, 0)?;
    Ok((plots, cost))
}

fn branch_and_bound(plots: &[View]) -> Strategy {
    label(plots, VariableOrder::FirstFail, ValueOrder::Min)
}

/// Over and over: leave about two thirds of the best solution as it is, and search the rest briefly.
fn large_neighbourhoods(plots: &[View]) -> Strategy {
    let repair = limit(Expression::failures().less_than(50), branch_and_bound(plots));
    restart(true.into(), sequence([keep(plots, 65), repair]))
}

/// The best cost that a strategy finds within a number of failures.
fn best_cost(strategy: fn(&[View]) -> Strategy, failures: u64) -> Result<i64, Box<dyn Error>> {
    let mut solver = Solver::new();
    let (plots, cost) = model(&mut solver)?;
    let mut options = Options::default().with_objective(Objective::Minimize(cost)).with_seed(1);
    options.limits.failures = Some(failures);
    let best = Search::new(&mut solver, strategy(&plots), options)?.last(&[cost])?;
    Ok(best.ok_or("no assignment was found")?[0])
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("branch and bound:     {}", best_cost(branch_and_bound, 50_000)?);
    println!("large neighbourhoods: {}", best_cost(large_neighbourhoods, 50_000)?);
    Ok(())
}

#[test]
fn neighbourhoods_beat_plain_branch_and_bound() {
    assert!(best_cost(large_neighbourhoods, 3000).unwrap() < best_cost(branch_and_bound, 3000).unwrap());
}
