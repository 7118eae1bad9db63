//! The rows of the linear program, of which only those that have been violated are given to the simplex method.

use super::certificate::Certificate;
use super::interval::Interval;
use super::row::Row;
use crate::relaxation::{Outcome, Rest, Simplex, Variable};

/// After scaling, the simplex method meets its rows and bounds to within this.
const TOLERANCE: f64 = 1e-10;
/// The rows that are added at once: this many, and a share of those that are in use.
const ROWS_AT_ONCE: usize = 200;
/// Smaller multipliers, and smaller entries of a row, are taken for rounding errors. Both are shares of the largest.
const NEGLIGIBLE: f64 = 1e-13;
/// After so many solves, the rows that are not tight are put away.
const SOLVES_BETWEEN_SWEEPS: u32 = 50;

pub(super) struct Pool {
    pub simplex: Simplex,
    pub column_scales: Vec<f64>,
    /// Each row keeps its place, so that a solve starts from the basis of the last.
    rows: Vec<Option<Row<u32>>>,
    /// For each row of the simplex method, its place and its scale.
    in_use: Vec<(usize, f64)>,
    states: Vec<State>,
    solves: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    InUse,
    /// It is in use with other terms than it has now.
    Outdated,
}

impl Pool {
    pub fn new(rows: Vec<Option<Row<u32>>>, column_scales: Vec<f64>) -> Pool {
        let mut simplex = Simplex::new(vec![Variable::new(0.0, 0.0, 0.0); column_scales.len()]);
        simplex.tolerance = TOLERANCE;
        Pool { simplex, column_scales, states: vec![State::Idle; rows.len()], rows, in_use: Vec::new(), solves: 0 }
    }

    pub fn value(&self, column: usize) -> f64 {
        self.simplex.variables[column].value * self.column_scales[column]
    }

    /// Tells whether that changes anything.
    pub fn replace(&mut self, place: usize, row: Option<Row<u32>>) -> bool {
        let old = std::mem::replace(&mut self.rows[place], row);
        let [old, new] = [&old, &self.rows[place]].map(|row| row.as_ref().map(|row| (&row.terms, row.range)));
        if self.states[place] == State::InUse && old.map(|it| it.0) != new.map(|it| it.0) {
            self.states[place] = State::Outdated;
        }
        old != new
    }

    /// Solves it until the work reaches `limit`.
    pub fn solve(&mut self, limit: usize) -> Outcome {
        self.update_rows();
        loop {
            self.bound_slacks();
            let outcome = self.simplex.solve_afresh(limit);
            if outcome != Outcome::Optimal || !self.add_violated_rows() {
                return outcome;
            }
        }
    }

    /// The sum that the multipliers of the last solve give, and the largest of them after scaling.
    pub fn certificate(&mut self, outcome: Outcome) -> (Certificate, f64) {
        let multipliers = self.simplex.multipliers(outcome);
        let largest = multipliers.iter().fold(0.0, |most: f64, it| most.max(it.abs()));
        let multiples = multipliers.iter().zip(&self.in_use).filter(|it| it.0.abs() > NEGLIGIBLE * largest);
        let multiples = multiples.filter_map(|(it, &(place, scale))| Some((it * scale, self.rows[place].as_ref()?)));
        self.simplex.work += 20 * (self.column_scales.len() + self.in_use.len());
        (Certificate::of(multiples, self.column_scales.len()), largest)
    }

    /// The scale that brings a row's largest entry near to 1.
    fn scale(&self, row: &Row<u32>) -> f64 {
        let largest =
            row.terms.iter().map(|&(it, column)| it.abs() * self.column_scales[column as usize]).fold(0.0, f64::max);
        (-largest.log2().round()).exp2()
    }

    fn entries(&self, row: &Row<u32>, scale: f64) -> Vec<(u32, f64)> {
        let entry = |&(it, column): &(f64, u32)| (column, it * scale * self.column_scales[column as usize]);
        row.terms.iter().map(entry).filter(|entry| entry.1.abs() > NEGLIGIBLE).collect()
    }

    fn update_rows(&mut self) {
        self.solves += 1;
        let sweeps = self.solves.is_multiple_of(SOLVES_BETWEEN_SWEEPS);
        let (mut is_kept, mut has_changed) = (Vec::with_capacity(self.in_use.len()), false);
        for index in 0..self.in_use.len() {
            let (place, slack) = (self.in_use[index].0, self.simplex.slacks()[index]);
            let is_loose = slack.is_basic && slack.lower + 1e-5 < slack.value && slack.value < slack.upper - 1e-5;
            let row = self.rows[place].as_ref().filter(|_| !(sweeps && is_loose));
            has_changed |= row.is_none() || self.states[place] == State::Outdated;
            if let (Some(row), State::Outdated) = (row, self.states[place]) {
                self.in_use[index].1 = self.scale(row);
                self.simplex.replace_row(index, self.entries(row, self.in_use[index].1));
            }
            is_kept.push(row.is_some());
            self.states[place] = if row.is_some() { State::InUse } else { State::Idle };
        }
        if has_changed {
            self.simplex.retain_rows(&is_kept);
            self.in_use.retain(|&(place, _)| self.states[place] == State::InUse);
        }
    }

    /// The simplex method needs two bounds. Where a row has one, the other lies beyond what the columns can reach.
    fn bound_slacks(&mut self) {
        let (columns, slacks) = self.simplex.variables.split_at_mut(self.column_scales.len());
        for (slack, &(place, scale)) in slacks.iter_mut().zip(&self.in_use) {
            let Some(Row { terms, range: Interval { low, high }, .. }) = &self.rows[place] else { continue };
            let size = |&(it, column): &(f64, u32)| {
                let Variable { lower, upper, .. } = columns[column as usize];
                it.abs() * self.column_scales[column as usize] * lower.abs().max(upper.abs())
            };
            let reach = if low.is_finite() && high.is_finite() { f64::INFINITY } else { terms.iter().map(size).sum() };
            slack.lower = -scale * high.min(reach.max(*low) + 1.0 / scale);
            slack.upper = -scale * low.max((-reach).min(*high) - 1.0 / scale);
            slack.rest = Rest::of(high.is_finite(), low.is_finite());
            self.simplex.work += 2 * terms.len();
        }
    }

    /// Tells whether there were any.
    fn add_violated_rows(&mut self) -> bool {
        let values: Vec<f64> = (0..self.column_scales.len()).map(|column| self.value(column)).collect();
        let mut violated = Vec::new();
        for (place, row) in self.rows.iter().enumerate().filter(|&(place, _)| self.states[place] == State::Idle) {
            let Some(row) = row else { continue };
            let sum: f64 = row.terms.iter().map(|&(it, column)| it * values[column as usize]).sum();
            let excess = (row.range.low - sum).max(sum - row.range.high);
            if excess > 0.0 && excess * self.scale(row) > TOLERANCE {
                violated.push((excess * self.scale(row), place));
            }
            self.simplex.work += 4 + 2 * row.terms.len();
        }
        violated.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
        violated.truncate(ROWS_AT_ONCE + self.in_use.len() / 2);
        for &(_, place) in &violated {
            let Some(row) = &self.rows[place] else { continue };
            let scale = self.scale(row);
            self.simplex.add_row(self.entries(row, scale), 0.0, 0.0);
            self.in_use.push((place, scale));
            self.states[place] = State::InUse;
        }
        !violated.is_empty()
    }
}
