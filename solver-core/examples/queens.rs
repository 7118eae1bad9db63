//! Counts the ways to place queens on a square board so that no two attack each other, and draws one.
//!
//! It shows a model, views, a labelling and a search for all solutions.

use clpzinc_solver_core::constraints::{Consistency, all_different};
use clpzinc_solver_core::search::{Options, Search, SearchError, ValueOrder, VariableOrder, label};
use clpzinc_solver_core::{Solver, View};

/// Every placement, as the column of the queen in each row.
fn placements(size: i64) -> Result<Vec<Vec<i64>>, SearchError> {
    let mut solver = Solver::new();
    let columns: Vec<View> = (0..size).map(|_| solver.new_variable(0, size - 1)).collect();

    // Queens share a line of this slope when `column + slope * row` is the same. A view says that with no new variable.
    for slope in [-1, 0, 1] {
        let line = |(row, &column): (i64, _)| solver.affine(column, 1, slope * row).expect("the board is small");
        let lines: Vec<View> = (0..).zip(&columns).map(line).collect();
        all_different(&mut solver, &lines, Consistency::Value);
    }

    let strategy = label(columns.clone(), VariableOrder::FirstFail, ValueOrder::Min);
    Search::new(&mut solver, strategy, Options::default())?.all(&columns)
}

fn main() -> Result<(), SearchError> {
    let size = 8;
    let placements = placements(size)?;
    println!("{} placements, such as", placements.len());
    for &queen in &placements[0] {
        println!("{}", (0..size).map(|column| if column == queen { " Q" } else { " ." }).collect::<String>());
    }
    Ok(())
}

#[test]
fn finds_the_known_counts() {
    let counts: Vec<usize> = (1..=8).map(|size| placements(size).unwrap().len()).collect();
    assert_eq!(counts, [1, 0, 0, 2, 10, 4, 40, 92]);
}
