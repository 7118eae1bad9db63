//! The end of each variable's range that the objective asks for.
//!
//! A row that keeps a variable from its better end is eased by moving its other terms. So the wish spreads from the cost, through
//! the sums that define it, to the variables that decide it. The shortest way to a variable settles its side.

use std::collections::VecDeque;

use crate::propagation::{Quantity, Rows};
use crate::{Solver, View};

/// The wish spreads through at most so many rows. Beyond, it says more of the constraints than of the objective.
const MOST_ROWS: u32 = 3;

/// Variables with their values.
pub(super) fn greedy_values(cost: View, solver: &Solver) -> Vec<(usize, i64)> {
    let Rows { columns, rows, .. } = solver.rows(cost);
    let mut occurrences = vec![Vec::new(); columns.len()];
    for (index, row) in rows.iter().enumerate() {
        row.terms
            .iter()
            .for_each(|&(column, coefficient)| occurrences[column as usize].push((index, coefficient.signum())));
    }
    // 1 if the column should rise, and -1 if it should fall.
    let (mut wishes, mut is_used) = (vec![0; columns.len()], vec![false; rows.len()]);
    wishes[0] = -cost.slot.orient(1);
    let mut waiting = VecDeque::from([(0, 0)]);
    while let Some((column, distance)) = waiting.pop_front() {
        for &(index, sign) in occurrences[column].iter().filter(|_| distance < MOST_ROWS) {
            let (row, push) = (&rows[index], sign * wishes[column]);
            let reach = |&(column, it): &(u32, i64)| {
                let (min, max) = columns[column as usize].bounds(solver);
                it * if it.signum() == push { max } else { min }
            };
            if is_used[index]
                || push * row.terms.iter().map(reach).sum::<i64>() <= if push > 0 { row.high } else { -row.low }
            {
                continue;
            }
            is_used[index] = true;
            for &(other, coefficient) in &row.terms {
                if wishes[other as usize] == 0 {
                    wishes[other as usize] = -push * coefficient.signum();
                    waiting.push_back((other as usize, distance + 1));
                }
            }
        }
    }
    let value = |(&column, wish): (&Quantity, i64)| match column {
        Quantity::Integer(view) if wish != 0 => {
            Some((view.variable(), if wish > 0 { solver.max(view) } else { solver.min(view) }))
        }
        _ => None,
    };
    columns.iter().zip(wishes).filter_map(value).collect()
}
