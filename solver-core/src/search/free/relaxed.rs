//! Branch and bound on the linear relaxation.

use std::cell::Cell;
use std::rc::Rc;

use crate::propagation::Quantity;
use crate::relaxation::Relaxation;
use crate::search::branching::{PseudoCosts, guided_decision};
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Solver, View};

/// The work of one solve, at the root and elsewhere.
const WORK_AT_ROOT: usize = 4_000_000;
const WORK_AT_NODE: usize = 200_000;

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
    pseudo_costs: PseudoCosts,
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
        let (pseudo_costs, first_bound) = (PseudoCosts::new(relaxation.point().count()), node.solver.min(cost) as f64);
        Ok(State { relaxation, first_bound, places, pseudo_costs })
    }

    fn propagate(&mut self, work: usize, node: &mut Node) -> Result<(), Stop> {
        let consequence = self.relaxation.solve(node.solver, work);
        node.solver.add_work(self.relaxation.take_work())?;
        Ok(consequence.map_or(Ok(()), |consequence| node.solver.accept(&consequence))?)
    }

    fn split(&mut self, node: &Node) -> Option<Atom> {
        let point = self.relaxation.point().enumerate().map(|(place, (quantity, value))| (place, quantity, value));
        self.pseudo_costs.split(point, self.relaxation.cost(), node)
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
        state.pseudo_costs.settle(state.relaxation.cost(), node);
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
