//! Long strategies and deep trees need no more stack than short ones.

use clpzinc_solver_core::search::{Exploration, Objective, Options, Restoration, Search, impose, sequence, when};
use clpzinc_solver_core::{Solver, View};

use crate::models::ascending;

const COUNT: usize = 200_000;

fn bits() -> (Solver, Vec<View>) {
    let mut solver = Solver::new();
    let bits = (0..COUNT).map(|_| solver.new_variable(0, 1)).collect();
    (solver, bits)
}

#[test]
fn a_sequence_of_many_small_steps() {
    let (mut solver, bits) = bits();
    let steps =
        bits.chunks(2).flat_map(|pair| [ascending(&pair[..1]), when(pair[0].equals(0), impose(pair[1].equals(1)))]);
    let mut search = Search::new(&mut solver, sequence(steps), Options::default()).unwrap();
    assert_eq!(search.first(&bits).unwrap(), Some([0, 1].repeat(COUNT / 2)));
    assert_eq!(search.statistics().nodes, COUNT as u64 / 2 + 1);
}

#[test]
fn one_labelling_of_many_variables() {
    let (mut solver, bits) = bits();
    let best_first = Options::default().with_exploration(Exploration::BestFirst);
    for options in [
        Options::default(),
        Options::default().with_restoration(Restoration::Recomputation),
        best_first.with_objective(Objective::Minimize(bits[0])),
    ] {
        let mut search = Search::new(&mut solver, ascending(&bits), options).unwrap();
        assert_eq!(search.first(&bits).unwrap(), Some(vec![0; COUNT]));
        assert_eq!(search.statistics().peak_depth as usize, COUNT);
    }
}
