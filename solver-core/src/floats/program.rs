//! The linear program of a model with floats: the rows of its integer constraints, and those of its float constraints.

use super::certificate::Column;
use super::columns::Columns;
use super::constraint::FloatConstraint;
use super::envelope::{ROWS_AT_NODE, is_lasting, lasting_rows, node_rows};
use super::interval::Interval;
use super::point::Point;
use super::pool::Pool;
use super::real::Real;
use super::row::{Row, Term};
use super::system::System;
use crate::propagation::Quantity;
use crate::relaxation::{Consequence, OPERATIONS_PER_UNIT, Outcome, Rest, scales};
use crate::{Domains, Solver, View};

/// The simplex method needs bounds, so a column is kept within this reach of zero, or of the bound that it has. The reach
/// grows whenever an outcome rests on it.
const FIRST_REACH: f64 = 1e7;
const REACH_GROWTH: f64 = 1e3;
const LAST_REACH: f64 = 1e19;
/// A bound on the objective that is smaller than this is reached for too.
const LARGEST_OBJECTIVE: f64 = 1e100;
/// The margins of strict inequalities shrink whenever an outcome rests on them.
const MARGIN_SHRINKAGE: f64 = 0.03;
const LAST_MARGIN_SHARE: f64 = 1e-5;
/// A coefficient on a column that lacks the bound is taken for zero if it is less than this share of the largest multiplier.
const DUAL_NOISE: f64 = 1e-9;
/// A solve that stalls gives each column a cost of up to this, to break the ties.
const PERTURBATION: f64 = 1e-6;
/// The arithmetic operations after which a solve counts as stalled: so many, and so many for each pair of columns.
const PATIENCE: usize = 1_000_000;
const PATIENCE_PER_PAIR: usize = 100;

/// What a solve has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// The point is the best of the linear program.
    Optimal,
    /// The point is as far towards a better objective as any is looked for.
    Unbounded,
    /// The point may be of no use.
    Nothing,
    /// The solve can go on.
    Unfinished,
}

pub(crate) struct Program {
    columns: Columns,
    pool: Pool,
    /// The constraints whose rows depend on the node, and the place of the first of those rows.
    changing: Vec<usize>,
    first_changing: usize,
    /// The objective's column, and 1 if that is minimised or else -1.
    objective: Option<(usize, f64)>,
    /// What the last solve took for the bounds of each column, and what it found.
    bounds: Vec<Interval>,
    finding: Finding,
    reach: f64,
    margin_share: f64,
}

impl Program {
    /// It minimises `cost`. The domains must hold for the rest of the search. A float cost must be defined by a constraint.
    pub(crate) fn new(system: &System, cost: Option<View>, solver: &Solver) -> Program {
        let constraints = || system.constraints.iter().map(|(constraint, _)| &**constraint);
        let lasting: Vec<Row> = constraints().flat_map(|constraint| lasting_rows(constraint, solver)).collect();
        let reals = cost.map(Real::Integer).into_iter().chain(constraints().flat_map(FloatConstraint::reals));
        let terms = reals.map(Term::Number).chain(lasting.iter().flat_map(|row| &row.terms).map(|term| term.1));
        let (integral, mut columns) = solver.rows_after(|rows| Columns::reserve(terms, rows));
        columns.adopt(&integral, system.variables.iter().map(|variable| variable.0));

        // A goal may have put a constraint on a rank, which is no row of the float.
        let is_whole = |&(column, _): &(u32, i64)| matches!(columns.all[column as usize], Column::Whole(_));
        let side = |end: i64| if matches!(end, i64::MIN | i64::MAX) { end as f64 * f64::INFINITY } else { end as f64 };
        let converted = integral.rows.iter().filter(|row| row.terms.iter().all(is_whole)).map(|row| Row {
            terms: row.terms.iter().map(|&(column, coefficient)| (coefficient as f64, column)).collect(),
            range: Interval::new(side(row.low), side(row.high)),
            margin: 0.0,
            premises: Default::default(),
        });
        let rows: Vec<Row<u32>> =
            converted.chain(lasting.into_iter().filter_map(|it| columns.express(it, solver))).collect();
        let (_, mut column_scales) =
            scales(&rows, |row| row.terms.iter().map(|&(it, column)| (column, it)), columns.all.len());
        for (scale, size) in column_scales.iter_mut().zip(columns.all.iter().map(|it| it.bounds(solver).size())) {
            *scale = if size > 0.0 { scale.min(size.log2().ceil().exp2()) } else { *scale };
        }

        let is_changing =
            |constraint: &FloatConstraint| !matches!(constraint, FloatConstraint::Linear(it) if is_lasting(it, solver));
        let changing: Vec<usize> = constraints().enumerate().filter(|it| is_changing(it.1)).map(|it| it.0).collect();
        let first_changing = rows.len();
        let rows = rows.into_iter().map(Some).chain(vec![None; ROWS_AT_NODE * changing.len()]).collect();
        let mut program = Program {
            objective: cost.and_then(|cost| Some((columns.of(cost)?, cost.slot.orient(1) as f64))),
            bounds: vec![Interval::ALL; columns.all.len()],
            columns,
            pool: Pool::new(rows, column_scales),
            changing,
            first_changing,
            finding: Finding::Nothing,
            reach: FIRST_REACH,
            margin_share: 1.0,
        };
        program.set_costs(0.0);
        program
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns.all.len()
    }

    /// The place of each integer column, with its value at the last point.
    pub(crate) fn integers(&self) -> impl Iterator<Item = (usize, Quantity, f64)> {
        let whole = |(index, column): (usize, &Column)| match *column {
            Column::Whole(quantity) => Some((index, quantity, self.pool.value(index))),
            Column::Float(_) => None,
        };
        self.columns.all.iter().enumerate().filter_map(whole)
    }

    /// The value of a view's variable at the last point.
    pub(crate) fn value(&self, view: View) -> Option<f64> {
        self.columns.of(view).map(|column| self.pool.value(column)).filter(|value| value.is_finite())
    }

    /// The objective at the last point, on a scale where less is better.
    pub(crate) fn cost(&self) -> f64 {
        self.objective.map_or(0.0, |(column, sign)| sign * self.pool.value(column))
    }

    /// The last point, brought within the domains.
    pub(crate) fn point(&self, system: &System, domains: &Domains) -> Point {
        let mut point = Point(domains.minima().map(|value| value as f64).collect());
        for (_, quantity, value) in self.integers() {
            if let Quantity::Integer(view) = quantity {
                point.0[view.variable()] = Real::Integer(view).bounds(domains).nearest(value);
            }
        }
        for &(view, _) in &system.variables {
            point.0[view.variable()] = Real::Float(view).bounds(domains).nearest(self.value(view).unwrap_or(0.0));
        }
        point
    }

    /// The work since the last call.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.pool.simplex.work) / OPERATIONS_PER_UNIT
    }

    /// Solves it within these domains, for about so much work, and says what follows for them.
    pub(crate) fn solve(&mut self, system: &System, domains: &Domains, work: usize) -> (Finding, Consequence) {
        let mut consequence = Consequence::default();
        if self.finding != Finding::Unfinished {
            self.margin_share = 1.0;
        }
        let has_changed = self.read_rows(system, None, domains) | self.read_bounds(domains);
        if has_changed || self.finding != Finding::Optimal || self.is_cut_off(domains) {
            (self.finding, consequence) =
                self.solve_within_reach(system, domains, work.saturating_mul(OPERATIONS_PER_UNIT));
        }
        (self.finding, consequence)
    }

    /// A step of Newton's method: solves it with the tangents at `point`. Tells whether that has a solution.
    pub(crate) fn solve_near(&mut self, point: &Point, system: &System, domains: &Domains) -> bool {
        self.read_rows(system, Some(point), domains);
        self.finding = Finding::Nothing;
        self.pool.solve(self.pool.simplex.work + self.patience()) == Outcome::Optimal
    }

    fn patience(&self) -> usize {
        PATIENCE + PATIENCE_PER_PAIR * self.column_count().pow(2)
    }

    /// The best value that the domains leave to the objective, and the worst, on a scale where less is better.
    fn cost_bounds(&self, domains: &Domains) -> Interval {
        let facing =
            |(column, sign): (usize, f64)| self.columns.all[column].bounds(domains) * Interval::new(sign, sign);
        self.objective.map_or(Interval::ALL, facing)
    }

    fn is_cut_off(&self, domains: &Domains) -> bool {
        self.cost() > self.cost_bounds(domains).high
    }

    fn solve_within_reach(&mut self, system: &System, domains: &Domains, limit: usize) -> (Finding, Consequence) {
        loop {
            let outcome = self.solve_without_stalling(limit);
            let (mut certificate, largest) = self.pool.certificate(outcome);
            let mut rests_on_reach = false;
            for (index, coefficient) in certificate.coefficients.iter_mut().enumerate() {
                let (own, boxed) = (self.bounds[index], self.boxed(self.bounds[index]));
                if if *coefficient > 0.0 { own.low < boxed.low } else { own.high > boxed.high } {
                    if coefficient.abs() * self.pool.column_scales[index] <= DUAL_NOISE * largest {
                        *coefficient = 0.0;
                    } else if outcome == Outcome::Infeasible || self.objective.is_some_and(|it| it.0 != index) {
                        rests_on_reach = true;
                    }
                }
            }
            rests_on_reach |= self.objective.is_some_and(|(column, sign)| self.is_at_reach(column, -sign));
            let rests_on_margin =
                certificate.margin > 0.0 && (outcome == Outcome::Infeasible || self.is_cut_off(domains));
            let best = Some(self.cost_bounds(domains).low.abs()).filter(|&size| size < LARGEST_OBJECTIVE);
            let last_reach = best.map_or(LAST_REACH, |size| LAST_REACH.max(REACH_GROWTH * size));
            let consequence = certificate.consequence(&self.columns.all, self.objective.map(|it| it.0), domains);
            let is_refuted = consequence.inferred.iter().any(|&atom| domains.is_false(atom));
            let finding = match outcome {
                Outcome::Stopped if self.pool.simplex.work >= limit => Finding::Unfinished,
                _ if rests_on_reach && !is_refuted && self.reach < last_reach => {
                    self.reach *= REACH_GROWTH;
                    self.read_bounds(domains);
                    continue;
                }
                _ if rests_on_margin && !is_refuted && self.margin_share > LAST_MARGIN_SHARE => {
                    self.margin_share *= MARGIN_SHRINKAGE;
                    self.read_rows(system, None, domains);
                    continue;
                }
                Outcome::Optimal if rests_on_reach && best.is_none() => Finding::Unbounded,
                Outcome::Optimal if rests_on_reach => Finding::Nothing,
                Outcome::Optimal => Finding::Optimal,
                Outcome::Stopped | Outcome::Infeasible => Finding::Nothing,
            };
            return (finding, consequence);
        }
    }

    fn solve_without_stalling(&mut self, limit: usize) -> Outcome {
        let outcome = self.pool.solve(limit.min(self.pool.simplex.work + self.patience()));
        if outcome != Outcome::Stopped && self.finding != Finding::Unfinished || self.pool.simplex.work >= limit {
            return outcome;
        }
        self.set_costs(PERTURBATION);
        let outcome = self.pool.solve(limit);
        self.set_costs(0.0);
        if outcome == Outcome::Optimal && self.objective.is_some() { self.pool.solve(limit) } else { outcome }
    }

    /// A perturbation draws each column towards a bound that it really has.
    fn set_costs(&mut self, perturbation: f64) {
        for index in 0..self.column_count() {
            let noise = (1.0 + (index as f64 * std::f64::consts::SQRT_2).fract()) / 2.0;
            let towards_bound = match self.pool.simplex.variables[index].rest {
                Rest::Anywhere | Rest::Lower => 1.0,
                Rest::Upper => -1.0,
                Rest::Zero => 0.0,
            };
            let cost = match self.objective {
                Some((column, sign)) if column == index => sign,
                _ => perturbation * noise * towards_bound,
            };
            self.pool.simplex.set_cost(index, cost);
        }
    }

    fn boxed(&self, bounds: Interval) -> Interval {
        bounds.meet(Interval::new(bounds.high.min(0.0) - self.reach, bounds.low.max(0.0) + self.reach))
    }

    /// Whether the reach has stopped a column on its way in this direction.
    fn is_at_reach(&self, column: usize, direction: f64) -> bool {
        let end = |it: Interval| if direction > 0.0 { it.high } else { -it.low };
        let (own, boxed) = (end(self.bounds[column]), end(self.boxed(self.bounds[column])));
        boxed < own && direction * self.pool.value(column) >= boxed
    }

    /// Tells whether the last point may no longer be the best.
    fn read_bounds(&mut self, domains: &Domains) -> bool {
        let mut has_changed = false;
        for (index, column) in self.columns.all.iter().enumerate() {
            // Resting on a bound that propagation gave it, a float objective would tell nothing of the other columns.
            let is_free = matches!(column, Column::Float(_)) && self.objective.is_some_and(|it| it.0 == index);
            let bounds = if is_free { Interval::ALL } else { column.bounds(domains) };
            let (boxed, scale) = (self.boxed(bounds), self.pool.column_scales[index]);
            let variable = &mut self.pool.simplex.variables[index];
            has_changed |= boxed.low / scale < variable.lower || boxed.high / scale > variable.upper;
            (variable.lower, variable.upper) = (boxed.low / scale, boxed.high / scale);
            variable.rest = Rest::of(boxed.low == bounds.low, boxed.high == bounds.high);
            has_changed |= variable.excess(1e-11) > 0.0;
            self.bounds[index] = bounds;
        }
        self.pool.simplex.work += 20 * self.column_count();
        has_changed
    }

    /// Tells whether any has changed.
    fn read_rows(&mut self, system: &System, tangent_at: Option<&Point>, domains: &Domains) -> bool {
        let mut has_changed = false;
        for (first, &index) in (self.first_changing..).step_by(ROWS_AT_NODE).zip(&self.changing) {
            let (constraint, unit) = &system.constraints[index];
            let mut rows = node_rows(constraint, *unit, self.margin_share, tangent_at, domains).into_iter();
            self.pool.simplex.work += 20 + 200 * rows.len();
            for place in first..first + ROWS_AT_NODE {
                has_changed |= self.pool.replace(place, rows.next().and_then(|row| self.columns.express(row, domains)));
            }
        }
        has_changed
    }
}
