//! Branch and bound on the linear relaxation, by pseudo-costs (Bénichou and others, 1971).

use std::cell::Cell;
use std::rc::Rc;

use crate::propagation::Quantity;
use crate::relaxation::Relaxation;
use crate::search::branching::guided_decision;
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Solver, View};

/// The work of one solve, at the root and elsewhere.
const WORK_AT_ROOT: usize = 4_000_000;
const WORK_AT_NODE: usize = 200_000;
/// A value this near to an integer counts as one.
const INTEGRALITY: f64 = 1e-4;

/// Branches until the relaxation's point is integral, and then fixes `variables` towards it.
///
/// It sets `closed_gap` to the share of the way from the cost's first bound to the best solution that the relaxation goes.
pub(super) fn branch_on_relaxation(variables: Vec<View>, closed_gap: Rc<Cell<f64>>) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.memory.wants_solutions = true;
        layout.add(Relaxed { variables, closed_gap, state: None }, next)
    })
}

struct Relaxed {
    variables: Vec<View>,
    closed_gap: Rc<Cell<f64>>,
    /// It is made at the first root, where the domains are tighter than before the search.
    state: Option<State>,
}

struct State {
    relaxation: Relaxation,
    first_bound: f64,
    /// By variable, its place in the relaxation's point.
    places: Vec<Option<usize>>,
    /// By that place, for a step down and for one up.
    pseudo_costs: Vec<[Mean; 2]>,
    overall: Mean,
    trial: Option<Trial>,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    fn or(self, default: f64) -> f64 {
        if self.count > 0.0 { self.sum / self.count } else { default }
    }
}

/// The latest branch, whose effect on the cost is yet to be seen.
struct Trial {
    place: usize,
    is_up: bool,
    distance: f64,
    cost: f64,
    failures: u64,
}

impl State {
    fn new(cost: View, node: &mut Node) -> Result<State, Stop> {
        let rows = node.solver.rows(cost);
        let work = 8 * rows.rows.iter().map(|row| row.terms.len()).sum::<usize>();
        let relaxation = Relaxation::new(rows, cost);
        node.solver.add_work(work)?;
        let mut places = vec![None; node.solver.variable_count()];
        for (place, (quantity, _)) in relaxation.point().enumerate() {
            if let Quantity::Integer(view) = quantity {
                places[view.variable()] = Some(place);
            }
        }
        let (pseudo_costs, first_bound) =
            (vec![Default::default(); relaxation.point().count()], node.solver.min(cost) as f64);
        Ok(State { relaxation, first_bound, places, pseudo_costs, overall: Mean::default(), trial: None })
    }

    fn propagate(&mut self, work: usize, node: &mut Node) -> Result<(), Stop> {
        let consequence = self.relaxation.solve(node.solver, work);
        node.solver.add_work(self.relaxation.take_work())?;
        Ok(consequence.map_or(Ok(()), |consequence| node.solver.accept(&consequence))?)
    }

    /// A branch that failed is taken to have gained twice the usual.
    fn settle_trial(&mut self, node: &Node) {
        let Some(Trial { place, is_up, distance, cost, failures }) = self.trial.take() else { return };
        let mean = &mut self.pseudo_costs[place][usize::from(is_up)];
        if node.statistics.failures > failures {
            mean.add(2.0 * mean.or(0.0).max(self.overall.or(1.0)).min(50.0 * self.overall.or(1.0)));
        } else {
            let gain = (self.relaxation.cost() - cost).max(0.0) / distance.max(0.05);
            mean.add(gain);
            self.overall.add(gain);
        }
    }

    /// A branch on the fractional column that is likely to raise the cost most on both sides.
    fn split(&mut self, node: &Node) -> Option<Atom> {
        let usual = self.overall.or(1.0).max(1e-3);
        let score = |(place, (quantity, value)): (usize, (Quantity, f64))| {
            let fraction = value - value.floor();
            if !(INTEGRALITY..1.0 - INTEGRALITY).contains(&fraction) {
                return None;
            }
            let (min, max) = quantity.bounds(node.solver);
            let unknown = usual / (max - min) as f64;
            let [down, up] = self.pseudo_costs[place].map(|mean| mean.or(unknown).max(1e-3 * unknown));
            ((min as f64) < value && value < max as f64).then_some((
                down * fraction * up * (1.0 - fraction),
                place,
                quantity,
                value,
            ))
        };
        let (_, place, quantity, value) =
            self.relaxation.point().enumerate().filter_map(score).max_by(|one, other| one.0.total_cmp(&other.0))?;
        let (is_up, distance) = (value.round() > value, (value.round() - value).abs());
        self.trial =
            Some(Trial { place, is_up, distance, cost: self.relaxation.cost(), failures: node.statistics.failures });
        let up = quantity.at_least(value.ceil() as i64);
        Some(if is_up { up } else { !up }).filter(|&atom| node.solver.truth(atom).is_none())
    }

    /// The variable's value at the relaxation's point, or else in the last solution.
    fn guide(&self, variable: usize, solution: &[i64], solver: &Solver) -> i64 {
        match self.places.get(variable) {
            Some(&Some(place)) => self.relaxation.value_at(place).round() as i64,
            _ => solution.get(variable).copied().unwrap_or_else(|| solver.phase(variable)),
        }
    }
}

impl Step for Relaxed {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Some(cost) = node.objective.map(|objective| objective.cost()) else { return Ok(Flow::Next) };
        let is_root = node.solver.assumes_nothing();
        if self.state.is_none() && is_root && !node.solver.is_fixed(cost) {
            self.state = Some(State::new(cost, node)?);
        }
        let Some(state) = &mut self.state else { return Ok(Flow::Next) };
        state.propagate(if is_root { WORK_AT_ROOT } else { WORK_AT_NODE }, node)?;
        state.settle_trial(node);
        if is_root {
            state.relaxation.return_to_root(node.solver);
            let gap = node.solver.max(cost) as f64 + 1.0 - state.first_bound;
            self.closed_gap.set(((state.relaxation.cost() - state.first_bound) / gap).clamp(0.0, 1.0));
        }
        let decision = state.split(node).or_else(|| {
            let guide = |variable, solver: &Solver| state.guide(variable, &node.memory.solution, solver);
            guided_decision(node.solver, &self.variables, &mut node.position.cursor, guide)
        });
        Ok(decision.map_or(Flow::Next, |atom| Flow::Branch(Children::Revisable(atom))))
    }
}
