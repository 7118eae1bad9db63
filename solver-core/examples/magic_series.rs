//! Finds a series in which the term at each position, from 0, says how often that position occurs as a term.
//!
//! It shows counting over atoms, and what implied constraints do for the size of the tree.

use std::error::Error;

use clpzinc_solver_core::constraints::{Comparison, count_true, linear};
use clpzinc_solver_core::search::{Options, Search, ValueOrder, VariableOrder, label};
use clpzinc_solver_core::{Atom, Solver, View};

type Series = Vec<i64>;

/// A magic series, if there is one, and the nodes that it took.
fn magic_series(length: i64, with_implied: bool) -> Result<(Option<Series>, u64), Box<dyn Error>> {
    let mut solver = Solver::new();
    let series: Vec<View> = (0..length).map(|_| solver.new_variable(0, length - 1)).collect();
    for (position, &occurrences) in (0..).zip(&series) {
        let is_position: Vec<Atom> = series.iter().map(|term| term.equals(position)).collect();
        count_true(&mut solver, &is_position, occurrences);
    }
    if with_implied {
        // Each term is counted once, so the terms add up to the length. Weighted by position, they add up themselves.
        let plain: Vec<(i64, View)> = series.iter().map(|&term| (1, term)).collect();
        let weighted: Vec<(i64, View)> = (0..).zip(series.iter().copied()).collect();
        linear(&mut solver, &plain, Comparison::Equal, length)?;
        linear(&mut solver, &weighted, Comparison::Equal, length)?;
    }

    let strategy = label(series.clone(), VariableOrder::Input, ValueOrder::ReverseSplit);
    let mut search = Search::new(&mut solver, strategy, Options::default())?;
    Ok((search.first(&series)?, search.statistics().nodes))
}

fn main() -> Result<(), Box<dyn Error>> {
    for (with_implied, model) in [(false, "the definition alone"), (true, "implied constraints")] {
        if let (Some(series), nodes) = magic_series(20, with_implied)? {
            println!("{series:?} in {nodes} nodes with {model}");
        }
    }
    Ok(())
}

#[test]
fn finds_the_series_sooner_with_implied_constraints() {
    let [(plain, many), (implied, few)] = [false, true].map(|with_implied| magic_series(10, with_implied).unwrap());
    assert_eq!(plain, Some(vec![6, 2, 1, 0, 0, 0, 1, 0, 0, 0]));
    assert_eq!(implied, plain);
    assert!(few < many);
    assert_eq!(magic_series(6, true).unwrap().0, None);
}
