//! The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb, 1992) and a ratio test that flips bounds.
//!
//! It minimises under `row + slack = 0`, where every variable and slack has two bounds. So each basis can be made dual
//! feasible, and a solve starts where the last one ended, whatever has happened to the bounds.

use super::inverse::{Entries, Inverse, NEGLIGIBLE};

/// The arithmetic operations that count as one unit of the solver's work.
pub(crate) const OPERATIONS_PER_UNIT: usize = 10;

const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-10;
const SMALLEST_PIVOT: f64 = 1e-8;
const PIVOT_AGREEMENT: f64 = 1e-4;
const LEAST_WEIGHT: f64 = 1e-4;
const MOST_CONFIRMATIONS: usize = 4;
const PIVOTS_BETWEEN_FACTORISATIONS: usize = 64;

/// Where a variable that is not basic stays while its reduced cost does not care. It should be at a bound that it really
/// has, and not at one that stands in for infinity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    Anywhere,
    Lower,
    Upper,
    Zero,
}

impl Rest {
    pub fn of(has_lower: bool, has_upper: bool) -> Rest {
        [[Rest::Zero, Rest::Upper], [Rest::Lower, Rest::Anywhere]][usize::from(has_lower)][usize::from(has_upper)]
    }
}

/// A column or a slack.
#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    pub is_basic: bool,
    pub rest: Rest,
    cost: f64,
    reduced_cost: f64,
    is_at_upper: bool,
    /// While it is basic, the squared length of its row of the inverse.
    weight: f64,
}

impl Variable {
    pub fn new(lower: f64, upper: f64, cost: f64) -> Variable {
        let is_at_upper = cost < 0.0;
        Variable {
            lower,
            upper,
            value: lower,
            is_basic: false,
            rest: Rest::Anywhere,
            cost,
            reduced_cost: cost,
            is_at_upper,
            weight: 1.0,
        }
    }

    fn move_to_bound(&mut self, is_at_upper: bool) {
        (self.is_at_upper, self.value) = (is_at_upper, if is_at_upper { self.upper } else { self.lower });
    }

    /// Puts it where its reduced cost asks for.
    fn settle(&mut self) {
        match self.rest {
            _ if self.reduced_cost.abs() > 2.0 * DUAL_TOLERANCE => self.move_to_bound(self.reduced_cost < 0.0),
            Rest::Anywhere => self.move_to_bound(self.is_at_upper),
            Rest::Lower | Rest::Upper => self.move_to_bound(self.rest == Rest::Upper),
            Rest::Zero => self.value = 0_f64.max(self.lower).min(self.upper),
        }
    }

    fn is_between_bounds(&self) -> bool {
        self.rest == Rest::Zero && self.lower < self.value && self.value < self.upper
    }

    /// By how much it misses its bounds, if that is more than `tolerance`.
    pub fn excess(&self, tolerance: f64) -> f64 {
        let excess = (self.lower - self.value).max(self.value - self.upper);
        if excess > tolerance + NEGLIGIBLE * self.value.abs() { excess } else { 0.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Optimal,
    Infeasible,
    /// The multipliers give a bound, but perhaps not the best.
    Stopped,
}

#[derive(Default)]
pub(crate) struct Simplex {
    /// The columns, and then a slack for each row.
    pub variables: Vec<Variable>,
    /// About the count of arithmetic operations.
    pub work: usize,
    /// By how much a solution may miss a bound.
    pub tolerance: f64,
    rows: Vec<Vec<(u32, f64)>>,
    columns: Vec<Vec<(u32, f64)>>,
    /// The basic variable in the place of each row. It is empty while the inverse is out of date.
    basis: Vec<usize>,
    inverse: Inverse,
    pivots: usize,
    /// The leaving variable's row of the inverse, with the sign that makes it a proof if nothing can enter.
    ray: Vec<f64>,
    /// That times each variable's column, and the variables for which this is not 0.
    pivot_row: Vec<f64>,
    touched: Vec<usize>,
}

impl Simplex {
    pub fn new(columns: Vec<Variable>) -> Simplex {
        Simplex {
            columns: vec![Vec::new(); columns.len()],
            variables: columns,
            tolerance: PRIMAL_TOLERANCE,
            ..Simplex::default()
        }
    }

    pub fn slacks(&self) -> &[Variable] {
        &self.variables[self.columns.len()..]
    }

    pub fn add_row(&mut self, entries: Vec<(u32, f64)>, low: f64, high: f64) {
        entries.iter().for_each(|&(column, value)| self.columns[column as usize].push((self.rows.len() as u32, value)));
        self.rows.push(entries);
        self.variables.push(Variable { is_basic: true, ..Variable::new(-high, -low, 0.0) });
        self.basis.clear();
    }

    pub fn set_cost(&mut self, column: usize, cost: f64) {
        self.variables[column].cost = cost;
        self.basis.clear();
    }

    /// A call of [`retain_rows`](Self::retain_rows) must follow.
    pub fn replace_row(&mut self, row: usize, entries: Vec<(u32, f64)>) {
        self.rows[row] = entries;
    }

    /// Drops the other rows.
    pub fn retain_rows(&mut self, is_kept: &[bool]) {
        let slacks = self.variables.split_off(self.columns.len());
        self.columns.iter_mut().for_each(Vec::clear);
        for ((entries, slack), _) in
            std::mem::take(&mut self.rows).into_iter().zip(slacks).zip(is_kept).filter(|it| *it.1)
        {
            self.add_row(entries, 0.0, 0.0);
            self.variables.pop();
            self.variables.push(slack);
        }
        self.basis.clear();
    }

    /// For each row: if they are positive its upper side counts, and otherwise its lower.
    pub fn multipliers(&self, outcome: Outcome) -> Vec<f64> {
        match outcome {
            Outcome::Infeasible => self.ray.clone(),
            _ => self.slacks().iter().map(|slack| slack.reduced_cost).collect(),
        }
    }

    /// Pivots until the work reaches `limit`, or `is_enough` says so of the variables.
    pub fn solve(&mut self, limit: usize, is_enough: impl Fn(&[Variable]) -> bool) -> Outcome {
        if self.basis.len() != self.rows.len() || self.rows.is_empty() {
            self.factorise();
        }
        self.compute_values();
        loop {
            let Some(place) = self.leaving() else { return Outcome::Optimal };
            if self.work >= limit || is_enough(&self.variables) {
                return Outcome::Stopped;
            }
            self.compute_pivot_row(place);
            let Some((entering, flipped)) = self.entering(self.variables[self.basis[place]].excess(self.tolerance))
            else {
                return Outcome::Infeasible;
            };
            let is_accurate = self.pivot(place, entering, &flipped);
            if !is_accurate && self.pivots == 0 {
                return Outcome::Stopped;
            }
            if !is_accurate || self.pivots >= PIVOTS_BETWEEN_FACTORISATIONS {
                self.factorise();
                self.compute_values();
            }
        }
    }

    /// As [`solve`](Self::solve), but an optimum stands only once it has been confirmed by values that are worked out afresh.
    pub fn solve_afresh(&mut self, limit: usize) -> Outcome {
        for _ in 0..MOST_CONFIRMATIONS {
            let outcome = self.solve(limit, |_| false);
            self.compute_values();
            if outcome != Outcome::Optimal || self.leaving().is_none() {
                return outcome;
            }
        }
        self.solve(limit, |_| false)
    }

    fn factorise(&mut self) {
        let count = self.columns.len();
        let basic: Vec<usize> = (0..count).filter(|&column| self.variables[column].is_basic).collect();
        let entries: Vec<&Entries> = basic.iter().map(|&column| &self.columns[column][..]).collect();
        let is_open = self.slacks().iter().map(|slack| !slack.is_basic).collect();
        self.basis = (count..self.variables.len()).collect();
        for (column, row) in basic.into_iter().zip(self.inverse.factorise(&entries, is_open)) {
            match row {
                Some(row) => self.basis[row] = column,
                None => self.variables[column].is_basic = false,
            }
        }
        self.basis.iter().for_each(|&variable| self.variables[variable].is_basic = true);
        self.pivots = 0;
        self.work += self.inverse.work;

        let mut prices: Vec<f64> = self.basis.iter().map(|&variable| self.variables[variable].cost).collect();
        self.inverse.backward(&mut prices);
        self.ray = prices;
        self.multiply_ray();
        for (variable, priced) in self.variables.iter_mut().zip(&self.pivot_row) {
            variable.reduced_cost = if variable.is_basic { 0.0 } else { variable.cost - priced };
        }
    }

    fn add_column(&self, variable: usize, factor: f64, sum: &mut [f64]) {
        match self.columns.get(variable) {
            Some(entries) => entries.iter().for_each(|&(row, value)| sum[row as usize] += factor * value),
            None => sum[variable - self.columns.len()] += factor,
        }
    }

    /// Puts each variable that is not basic at the bound that its reduced cost asks for, and works out the others.
    fn compute_values(&mut self) {
        let mut values = vec![0.0; self.rows.len()];
        for index in 0..self.variables.len() {
            let variable = &mut self.variables[index];
            if !variable.is_basic {
                variable.settle();
                if variable.value != 0.0 {
                    self.add_column(index, -self.variables[index].value, &mut values);
                }
            }
        }
        self.inverse.forward(&mut values);
        self.basis.iter().zip(values).for_each(|(&variable, value)| self.variables[variable].value = value);
        self.work += 6 * self.variables.len() + self.inverse.size();
    }

    fn leaving(&self) -> Option<usize> {
        let score = |&variable: &usize| {
            self.variables[variable].excess(self.tolerance).powi(2) / self.variables[variable].weight
        };
        let scores = self.basis.iter().map(score).enumerate().filter(|&(_, score)| score > 0.0);
        scores.max_by(|one, other| one.1.total_cmp(&other.1)).map(|(place, _)| place)
    }

    fn compute_pivot_row(&mut self, place: usize) {
        let leaving = &self.variables[self.basis[place]];
        self.ray.fill(0.0);
        self.ray[place] = if leaving.value < leaving.lower { 1.0 } else { -1.0 };
        self.inverse.backward(&mut self.ray);
        self.multiply_ray();
    }

    fn multiply_ray(&mut self) {
        self.touched.drain(..).for_each(|variable| self.pivot_row[variable] = 0.0);
        self.pivot_row.resize(self.variables.len(), 0.0);
        for (row, &factor) in self.ray.iter().enumerate().filter(|(_, factor)| factor.abs() > NEGLIGIBLE) {
            let slack = ((self.columns.len() + row) as u32, 1.0);
            for &(variable, value) in self.rows[row].iter().chain([&slack]) {
                let entry = &mut self.pivot_row[variable as usize];
                if *entry == 0.0 {
                    self.touched.push(variable as usize);
                }
                // It must not come back to 0, or it would be listed twice.
                *entry = Some(*entry + factor * value).filter(|&sum| sum != 0.0).unwrap_or(f64::MIN_POSITIVE);
            }
            self.work += 3 * self.rows[row].len();
        }
    }

    /// The variable that enters, and those that go to their other bound instead, if they can mend the infeasibility.
    fn entering(&mut self, mut infeasibility: f64) -> Option<(usize, Vec<usize>)> {
        let breakpoint = |&index: &usize| {
            let variable = &self.variables[index];
            let falls = if variable.is_between_bounds() { self.pivot_row[index] > 0.0 } else { variable.is_at_upper };
            let sign = if falls { -1.0 } else { 1.0 };
            let rate = -sign * self.pivot_row[index];
            let helps = !variable.is_basic && variable.lower < variable.upper && rate > SMALLEST_PIVOT;
            helps.then(|| ((sign * variable.reduced_cost).max(0.0) / rate, rate, index))
        };
        let mut rest: Vec<(f64, f64, usize)> = self.touched.iter().filter_map(breakpoint).collect();
        let mut flipped = Vec::new();
        self.work += 6 * self.touched.len();
        // Breakpoints within the tolerance of each other count as one, and the largest pivot among them is taken.
        while let Some(reach) = rest.iter().map(|&(ratio, rate, _)| ratio + DUAL_TOLERANCE / rate).reduce(f64::min) {
            self.work += rest.len();
            let group: Vec<_> = rest.extract_if(.., |&mut (ratio, ..)| ratio <= reach).collect();
            let width = |index: usize| match self.variables[index] {
                variable if variable.is_between_bounds() => f64::INFINITY,
                variable => variable.upper - variable.lower,
            };
            infeasibility -= group.iter().map(|&(_, rate, index)| rate * width(index)).sum::<f64>();
            if infeasibility <= self.tolerance || group.is_empty() {
                return group.into_iter().max_by(|one, other| one.1.total_cmp(&other.1)).map(|it| (it.2, flipped));
            }
            flipped.extend(group.into_iter().map(|(.., index)| index));
        }
        None
    }

    /// It does nothing if the row and the column disagree on the pivot.
    fn pivot(&mut self, place: usize, entering: usize, flipped: &[usize]) -> bool {
        let leaving = self.basis[place];
        let is_above = self.variables[leaving].value > self.variables[leaving].upper;
        let sign = if is_above { -1.0 } else { 1.0 };
        let mut column = vec![0.0; self.rows.len()];
        self.add_column(entering, 1.0, &mut column);
        self.inverse.forward(&mut column);
        let pivot = column[place];
        self.work += 2 * self.inverse.size() + 10 * self.rows.len();
        if !(1.0 - PIVOT_AGREEMENT..1.0 + PIVOT_AGREEMENT).contains(&(sign * pivot / self.pivot_row[entering])) {
            return false;
        }

        let dual_step = self.variables[entering].reduced_cost / self.pivot_row[entering];
        for &index in &self.touched {
            let variable = &mut self.variables[index];
            variable.reduced_cost -= if variable.is_basic { 0.0 } else { dual_step * self.pivot_row[index] };
        }
        self.flip(flipped);

        let left = &mut self.variables[leaving];
        let before = left.value;
        left.move_to_bound(is_above);
        (left.is_basic, left.reduced_cost) = (false, -sign * dual_step);
        let step = (before - left.value) / pivot;
        let weight: f64 = self.ray.iter().map(|entry| entry * entry).sum();
        let mut projection = self.ray.clone();
        self.inverse.forward(&mut projection);
        for (row, &entry) in column.iter().enumerate().filter(|&(row, &entry)| entry != 0.0 && row != place) {
            let (variable, ratio) = (&mut self.variables[self.basis[row]], entry / pivot);
            variable.value -= step * entry;
            variable.weight =
                (variable.weight + ratio * (ratio * weight - 2.0 * sign * projection[row])).max(LEAST_WEIGHT);
        }
        let entered = &mut self.variables[entering];
        (entered.is_basic, entered.reduced_cost, entered.value) = (true, 0.0, entered.value + step);
        entered.weight = (weight / (pivot * pivot)).max(LEAST_WEIGHT);
        self.basis[place] = entering;
        self.inverse.pivot(place, (0..).zip(column));
        self.pivots += 1;
        true
    }

    fn flip(&mut self, flipped: &[usize]) {
        if flipped.is_empty() {
            return;
        }
        let mut change = vec![0.0; self.rows.len()];
        for &index in flipped {
            let Variable { value: before, is_at_upper, .. } = self.variables[index];
            self.variables[index].move_to_bound(!is_at_upper);
            self.add_column(index, self.variables[index].value - before, &mut change);
        }
        self.inverse.forward(&mut change);
        self.basis.iter().zip(change).for_each(|(&variable, change)| self.variables[variable].value -= change);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Random;

    use super::*;

    /// The least value, within the bounds, of the costs times `weight` plus the multiples of `row + slack`.
    fn dual_bound(simplex: &Simplex, multipliers: &[f64], weight: f64) -> f64 {
        let mut costs: Vec<f64> = simplex.variables.iter().map(|variable| weight * variable.cost).collect();
        for (row, multiplier) in multipliers.iter().enumerate() {
            simplex.rows[row].iter().for_each(|&(column, value)| costs[column as usize] += multiplier * value);
            costs[simplex.columns.len() + row] += multiplier;
        }
        simplex.variables.iter().zip(costs).map(|(it, cost)| (cost * it.lower).min(cost * it.upper)).sum()
    }

    #[test]
    fn each_outcome_is_proved_by_its_multipliers() {
        let mut infeasible = 0;
        for seed in 0..200 {
            let mut random = Random::seed_from_u64(seed);
            let mut number = |most: i32| f64::from(random.random_range(-most..=most));
            let mut simplex = Simplex::new((0..20).map(|_| Variable::new(-2.0, 3.0, number(9))).collect());
            // Each solve starts from the basis of the last.
            for column in 0..20 {
                let (entries, low) =
                    ((0..20).map(|it| (it, number(1) * number(4))).filter(|it| it.1 != 0.0).collect(), number(15));
                simplex.add_row(entries, low, low + number(30).abs());
                simplex.variables[column].upper -= number(3).abs();
                let outcome = simplex.solve(usize::MAX, |_| false);
                let multipliers = simplex.multipliers(outcome);
                if outcome == Outcome::Infeasible {
                    assert!(dual_bound(&simplex, &multipliers, 0.0) > 0.0, "seed {seed}");
                    infeasible += 1;
                    break;
                }
                let value = |column: u32| simplex.variables[column as usize].value;
                for (row, slack) in simplex.rows.iter().zip(simplex.slacks()) {
                    assert!(
                        (row.iter().map(|&(column, it)| it * value(column)).sum::<f64>() + slack.value).abs() < 1e-6
                    );
                }
                assert!(
                    simplex.variables.iter().all(|variable| variable.excess(PRIMAL_TOLERANCE) == 0.0),
                    "seed {seed}"
                );
                let cost: f64 = simplex.variables.iter().map(|variable| variable.cost * variable.value).sum();
                assert!((cost - dual_bound(&simplex, &multipliers, 1.0)).abs() < 1e-5, "seed {seed}");
            }
        }
        assert!(infeasible > 20);
    }
}
