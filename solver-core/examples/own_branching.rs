//! Finds a closed tour of a knight on a chessboard.
//!
//! It shows how to write a branching: a function from the domains to the next decision.

use clpzinc_solver_core::constraints::{Consistency, circuit};
use clpzinc_solver_core::search::{Options, Search, SearchError, branch_on};
use clpzinc_solver_core::{Atom, Solver, View};

fn is_knights_move(side: i64, from: i64, to: i64) -> bool {
    (from / side - to / side).abs() * (from % side - to % side).abs() == 2
}

/// Warnsdorff's rule: from the end of the path so far, jump to the square with the fewest ways onward.
fn next_jump(successors: &[View], solver: &Solver) -> Option<Atom> {
    let path = std::iter::successors(Some(successors[0]), |&last| Some(successors[solver.value(last)? as usize]));
    let end = path.take(successors.len()).find(|&successor| !solver.is_fixed(successor))?;
    let target = solver.values(end).min_by_key(|&square| solver.size(successors[square as usize]))?;
    Some(end.equals(target))
}

/// For each square, the one that the knight jumps to.
fn tour(side: i64) -> Result<Option<Vec<i64>>, SearchError> {
    let mut solver = Solver::new();
    let squares = 0..side * side;
    let jumps = |from| squares.clone().filter(|&to| is_knights_move(side, from, to)).map(|to| (to, to)).collect();
    let successors: Vec<View> =
        squares.clone().map(jumps).map(|targets: Vec<_>| solver.new_variable_in(&targets)).collect();
    circuit(&mut solver, &successors, Consistency::Domain);

    let watched = successors.clone();
    let strategy = branch_on(move |solver| next_jump(&watched, solver));
    Search::new(&mut solver, strategy, Options::default())?.first(&successors)
}

/// For each square, the move at which the knight stands on it.
fn move_numbers(successors: &[i64]) -> Vec<usize> {
    let (mut numbers, mut square) = (vec![0; successors.len()], 0);
    for number in 1..=successors.len() {
        numbers[square] = number;
        square = successors[square] as usize;
    }
    numbers
}

fn main() -> Result<(), SearchError> {
    let side = 8;
    for row in move_numbers(&tour(side)?.unwrap_or_default()).chunks(side as usize) {
        println!("{}", row.iter().map(|number| format!("{number:3}")).collect::<String>());
    }
    Ok(())
}

#[test]
fn visits_every_square_by_knights_moves() {
    let successors = tour(8).unwrap().unwrap();
    assert!((0..).zip(&successors).all(|(from, &to)| is_knights_move(8, from, to)));
    assert!(!move_numbers(&successors).contains(&0));
    assert_eq!(tour(4).unwrap(), None);
}
