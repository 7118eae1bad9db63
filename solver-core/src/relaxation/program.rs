//! The rows of a model, of which only those that have been violated are given to the simplex method.

use super::combination::{Column, Combination, Consequence};
use super::scaling::scales;
use super::simplex::{OPERATIONS_PER_UNIT, Outcome, Simplex, Variable};
use crate::propagation::{Quantity, Row, Rows};
use crate::state::Domains;
use crate::variables::View;

/// Each column costs up to this much, to break the ties on which the simplex method would stall.
const PERTURBATION: f64 = 1e-7;
/// A row that is violated by less, after scaling, is left out.
const LEAST_VIOLATION: f64 = 1e-5;
/// The rows that are added at once: this many, and a share of those that are in use.
const ROWS_AT_ONCE: usize = 50;

pub(crate) struct Relaxation {
    /// The first is the variable of the cost.
    columns: Vec<Column>,
    cost: View,
    rows: Vec<Row>,
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
    /// The rows of the simplex method, in its order.
    in_use: Vec<usize>,
    is_in_use: Vec<bool>,
    simplex: Simplex,
    is_optimal: bool,
}

impl Relaxation {
    /// It minimises `cost`, whose variable is the first column. The domains must hold for the rest of the search.
    pub(crate) fn new(Rows { domains, columns, rows, .. }: Rows<'_>, cost: View) -> Relaxation {
        debug_assert_eq!(columns[0], View::of_variable(cost.variable()).into());
        let (row_scales, column_scales) =
            scales(&rows, |row| row.terms.iter().map(|&(column, it)| (column, it as f64)), columns.len());
        let column =
            |quantity: Quantity| Column { quantity, bounds: quantity.bounds(domains), root: quantity.bounds(domains) };
        let columns: Vec<Column> = columns.into_iter().map(column).collect();
        let variables = columns.iter().zip(&column_scales).enumerate().map(|(index, (column, scale))| {
            let noise = PERTURBATION * (1.0 + (index as f64 * std::f64::consts::SQRT_2).fract()) / 2.0;
            let cost = if index == 0 { cost.slot.orient(1) as f64 } else { noise };
            // Resting on a bound of its own, the cost would tell nothing of the other columns.
            let margin = if index == 0 { (column.root.1 - column.root.0) as f64 } else { 0.0 };
            Variable::new((column.root.0 as f64 - margin) / scale, (column.root.1 as f64 + margin) / scale, cost)
        });
        let (simplex, is_in_use) = (Simplex::new(variables.collect()), vec![false; rows.len()]);
        Relaxation {
            columns,
            cost,
            rows,
            row_scales,
            column_scales,
            in_use: Vec::new(),
            is_in_use,
            simplex,
            is_optimal: false,
        }
    }

    /// Each column but the cost's, with its value at the last point.
    pub(crate) fn point(&self) -> impl Iterator<Item = (Quantity, f64)> {
        (1..self.columns.len()).map(|index| (self.columns[index].quantity, self.value(index)))
    }

    fn value(&self, column: usize) -> f64 {
        self.simplex.variables[column].value * self.column_scales[column]
    }

    /// The value at the last point of the column that is at this place in [`point`](Self::point).
    pub(crate) fn value_at(&self, place: usize) -> f64 {
        self.value(place + 1)
    }

    /// The cost at the last point.
    pub(crate) fn cost(&self) -> f64 {
        self.value(0) * self.cost.slot.orient(self.cost.scale.into()) as f64 + self.cost.offset as f64
    }

    /// The work since the last call.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.simplex.work) / OPERATIONS_PER_UNIT
    }

    /// Takes these domains to hold for the rest of the search, and puts away the rows that are not tight.
    pub(crate) fn return_to_root(&mut self, domains: &Domains) {
        self.columns.iter_mut().for_each(|column| column.root = column.quantity.bounds(domains));
        let is_loose = |slack: &Variable| {
            slack.is_basic && slack.lower + LEAST_VIOLATION < slack.value && slack.value < slack.upper - LEAST_VIOLATION
        };
        let is_kept: Vec<bool> = self.simplex.slacks().iter().map(|slack| !is_loose(slack)).collect();
        if self.is_optimal && is_kept.contains(&false) {
            self.simplex.retain_rows(&is_kept);
            self.in_use.iter().zip(is_kept).for_each(|(&row, is_kept)| self.is_in_use[row] = is_kept);
            self.in_use.retain(|&row| self.is_in_use[row]);
        }
    }

    /// Solves it within these domains, for about so much work. It gives nothing if the last point is still the best.
    pub(crate) fn solve(&mut self, domains: &Domains, work: usize) -> Option<Consequence> {
        if !self.read_bounds(domains) {
            return None;
        }
        let (limit, sign) = (work.saturating_mul(OPERATIONS_PER_UNIT), self.cost.slot.orient(1) as f64);
        let cutoff = (domains.upper(self.cost.slot) as f64 + 0.5) / self.column_scales[0];
        let is_cut_off = |variables: &[Variable]| sign * variables[0].value > cutoff;
        let outcome = loop {
            let outcome = self.simplex.solve(limit, is_cut_off);
            if outcome != Outcome::Optimal || is_cut_off(&self.simplex.variables) || !self.add_violated_rows() {
                break outcome;
            }
        };
        self.is_optimal = outcome == Outcome::Optimal;
        let multipliers = self.simplex.multipliers(outcome).into_iter().zip(&self.in_use);
        let multiples: Vec<(f64, &Row)> = multipliers
            .filter(|it| it.0 != 0.0)
            .map(|(it, &row)| (it * self.row_scales[row], &self.rows[row]))
            .collect();
        self.simplex.work += 8 * multiples.iter().map(|it| it.1.terms.len()).sum::<usize>() + 8 * self.columns.len();
        Some(Combination::of(&multiples, self.columns.len()).consequence(&self.columns))
    }

    /// Tells whether the last point may no longer be the best.
    fn read_bounds(&mut self, domains: &Domains) -> bool {
        let mut has_changed = !self.is_optimal || self.cost() > domains.max(self.cost) as f64;
        self.columns[0].bounds = self.columns[0].quantity.bounds(domains);
        let tolerance = self.simplex.tolerance;
        let scaled = self.simplex.variables.iter_mut().zip(&self.column_scales);
        for (column, (variable, scale)) in self.columns.iter_mut().zip(scaled).skip(1) {
            let (min, max) = column.quantity.bounds(domains);
            if (min, max) != column.bounds {
                (variable.lower, variable.upper) = (min as f64 / scale, max as f64 / scale);
                has_changed |= min < column.bounds.0 || max > column.bounds.1 || variable.excess(tolerance) > 0.0;
                column.bounds = (min, max);
            }
        }
        // This pays for the caller's look at each column too.
        self.simplex.work += 12 * self.columns.len();
        has_changed
    }

    /// Tells whether there were any.
    fn add_violated_rows(&mut self) -> bool {
        let values: Vec<f64> = (0..self.columns.len()).map(|column| self.value(column)).collect();
        let mut violated = Vec::new();
        for (index, row) in self.rows.iter().enumerate().filter(|&(index, _)| !self.is_in_use[index]) {
            let sum: f64 = row.terms.iter().map(|&(column, it)| it as f64 * values[column as usize]).sum();
            let violation = (row.low as f64 - sum).max(sum - row.high as f64) * self.row_scales[index];
            violated.extend((violation > LEAST_VIOLATION).then_some((violation, index)));
            self.simplex.work += 4 + 2 * row.terms.len();
        }
        violated.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
        violated.truncate(ROWS_AT_ONCE + self.in_use.len() / 2);
        for &(_, index) in &violated {
            let (row, scale) = (&self.rows[index], self.row_scales[index]);
            let entry = |&(column, it): &(u32, i64)| (column, it as f64 * scale * self.column_scales[column as usize]);
            self.simplex.add_row(
                row.terms.iter().map(entry).collect(),
                row.low as f64 * scale,
                row.high as f64 * scale,
            );
            self.in_use.push(index);
            self.is_in_use[index] = true;
        }
        !violated.is_empty()
    }
}
