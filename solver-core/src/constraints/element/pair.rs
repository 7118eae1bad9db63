//! Element over constants whose index is the sum of two views, as in an access to a matrix.
//!
//! It goes through the pairs of values that are left. That prunes the two as a domain-consistent sum and element would,
//! without keeping the domain of the index, which only gets its value once both are fixed.

use std::sync::Arc;

use crate::propagation::{Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store, because, ones};
use crate::variables::{Atom, View};

/// `array[index] = result` and `index = row + column`, counting from 0. Only the bounds of the result are narrowed and
/// read. It posts nothing and gives `false` if the variable of `row` or `column` spans more than 64 values.
pub fn element_at_sum(
    solver: &mut Solver,
    array: &Arc<[i64]>,
    [row, column]: [View; 2],
    index: View,
    result: View,
) -> bool {
    let axes = [row, column].map(|view| {
        let variable = View::of_variable(view.variable());
        let first = solver.min(variable);
        Axis { variable, first, start: view.image(view.slot.orient(first)), step: view.slot.orient(view.scale.into()) }
    });
    let fits = axes.iter().all(|axis| solver.max(axis.variable) - axis.first < 64);
    if fits {
        solver.post(PairElement { array: Arc::clone(array), axes, index, result });
    }
    fits
}

/// A variable whose value `first + i` adds `start + i * step` to the index.
#[derive(Clone, Copy)]
struct Axis {
    variable: View,
    first: i64,
    start: i64,
    step: i64,
}

impl Axis {
    #[inline]
    fn share(&self, bit: usize) -> i64 {
        self.start + bit as i64 * self.step
    }
}

struct PairElement {
    array: Arc<[i64]>,
    axes: [Axis; 2],
    index: View,
    result: View,
}

impl Propagator for PairElement {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.axes.iter().for_each(|axis| on.domain(axis.variable));
        on.bounds(self.result);
        on.fixed(self.index);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let ([row, column], result) = (&self.axes, self.result);
        let (rows, columns) = (store.window(row.variable, row.first), store.window(column.variable, column.first));
        let (low, high) = store.bounds(result);
        let (mut least, mut most, mut kept_rows, mut kept_columns) = (i64::MAX, i64::MIN, 0, 0);
        let (mut is_cut_below, mut is_cut_above) = (false, false);
        for row_bit in ones(rows) {
            let mut kept = 0_u64;
            for column_bit in ones(columns) {
                let position = usize::try_from(row.share(row_bit) + column.share(column_bit));
                let Some(&value) = position.ok().and_then(|position| self.array.get(position)) else { continue };
                let fits = (low <= value) & (value <= high);
                is_cut_below |= value < low;
                is_cut_above |= value > high;
                kept |= u64::from(fits) << column_bit;
                least = least.min(if fits { value } else { i64::MAX });
                most = most.max(if fits { value } else { i64::MIN });
            }
            kept_columns |= kept;
            kept_rows |= u64::from(kept != 0) << row_bit;
        }
        let floor = if is_cut_below { result.at_least(low) } else { Atom::TRUE };
        let ceiling = if is_cut_above { result.at_most(high) } else { Atom::TRUE };
        let reason = |axes: &'static [usize], bounds: [Atom; 2]| {
            let all = &self.axes;
            because(move |why| {
                axes.iter().for_each(|&axis| why.add_domain(all[axis].variable));
                bounds.into_iter().for_each(|bound| why.add(bound));
            })
        };
        if kept_rows == 0 {
            return store.fail(reason(&[0, 1], [floor, ceiling]));
        }
        store.set_min(result, least, reason(&[0, 1], [floor, Atom::TRUE]))?;
        store.set_max(result, most, reason(&[0, 1], [Atom::TRUE, ceiling]))?;
        if (kept_rows, kept_columns) != (rows, columns) {
            store.remove_window(row.variable, row.first, !kept_rows, reason(&[1], [floor, ceiling]))?;
            store.remove_window(column.variable, column.first, !kept_columns, reason(&[0], [floor, ceiling]))?;
        }
        if kept_rows.is_power_of_two() && kept_columns.is_power_of_two() {
            let position = row.share(kept_rows.ilog2() as usize) + column.share(kept_columns.ilog2() as usize);
            return store.fix(self.index, position, reason(&[0, 1], [Atom::TRUE; 2])).map(|()| Status::Entailed);
        }
        Ok(if store.bounds(result) == (least, most) { Status::AtFixpoint } else { Status::Active })
    }
}
