//! Choosing how to propagate an element constraint.

use super::{constants, variables};
use crate::constraints::consistency::Consistency;
use crate::solver::Solver;
use crate::variables::View;

/// `array[index] = result`, counting from 0.
///
/// The index keeps only the positions that can equal the result. With [`Consistency::Domain`] the result keeps only the
/// values of those positions, and otherwise only its bounds are narrowed and read. Once the index is fixed, the result
/// has exactly the domain of the chosen view either way.
pub fn element(solver: &mut Solver, array: &[View], index: View, result: View, consistency: Consistency) {
    solver.require(index.at_least(0));
    solver.require(index.at_most(array.len() as i64 - 1));
    let entries = array.iter().enumerate().filter(|&(position, _)| solver.contains(index, position as i64));
    let fixed: Option<Vec<_>> = entries.map(|(position, &view)| Some((solver.value(view)?, position))).collect();
    let by_domain = consistency == Consistency::Domain;
    match fixed {
        Some(entries) => constants::post(solver, entries, index, result, by_domain),
        None => variables::post(solver, array, index, result, by_domain),
    }
}
