//! Branching on the integers of a model with floats, so that the linear program's point is kept for as long as it can be.

use rustc_hash::FxHashMap;

use crate::floats::{FloatConstraint, Point, Program, System};
use crate::search::branching::{PseudoCosts, VariableOrder, towards};
use crate::search::protocol::Node;
use crate::{Atom, Domains, View};

/// One side of a split is far wider than the other if it has so many times the values.
const LOPSIDED: u64 = 8;

pub(super) struct Integers {
    pub variables: Vec<View>,
    /// By variable, the float constraints that it switches on, as a guard or an index.
    switches: FxHashMap<usize, Vec<usize>>,
    pseudo_costs: PseudoCosts,
}

impl Integers {
    pub fn new(system: &System, program: &Program, domains: &Domains) -> Integers {
        let mut is_float = vec![false; domains.variable_count()];
        system.variables.iter().for_each(|(view, _)| is_float[view.variable()] = true);
        let mut switches: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (place, (constraint, _)) in system.constraints.iter().enumerate() {
            constraint.switch().into_iter().for_each(|variable| switches.entry(variable).or_default().push(place));
        }
        let variables = domains.variables().filter(|view| !is_float[view.variable()]).collect();
        Integers { variables, switches, pseudo_costs: PseudoCosts::new(program.column_count()) }
    }

    /// There is none once all are fixed.
    pub fn split(&mut self, system: &System, program: &Program, node: &mut Node) -> Option<Atom> {
        self.pseudo_costs.settle(program.cost(), node);
        let open = &self.variables[self.variables.iter().position(|&view| !node.solver.is_fixed(view))?..];
        let point = (!self.switches.is_empty()).then(|| program.point(system, node.solver));
        let escape = |place: usize, domains: &Domains| {
            let (constraint, unit) = &system.constraints[place];
            escape(constraint, *unit, point.as_ref()?, domains)
        };
        if let Some(decision) = self.pseudo_costs.split(program.integers(), program.cost(), node) {
            let switched = self.switches.get(&decision.variable()).into_iter().flatten();
            let escapes: Vec<Atom> = switched.filter_map(|&place| escape(place, node.solver)).collect();
            let is_agreed = escapes.iter().all(|&atom| atom == escapes[0]);
            return Some(escapes.first().copied().filter(|_| is_agreed).unwrap_or(narrow_side(decision, node.solver)));
        }
        let is_needed =
            |atom: &Atom| point.as_ref().is_some_and(|it| !atom.holds_for(it.0[atom.variable()].round() as i64));
        let needed = (0..system.constraints.len()).filter_map(|place| escape(place, node.solver)).find(is_needed);
        needed.or_else(|| {
            let view = open[VariableOrder::DomWDeg.select(open, &[], node.solver, &mut node.random)];
            Some(towards(view, program.value(view).unwrap_or(0.0).round() as i64, node.solver))
        })
    }
}

/// The side of a bound that keeps far fewer values, if there is one. Otherwise a dive could walk through a wide domain.
fn narrow_side(decision: Atom, domains: &Domains) -> Atom {
    let view = View::of_slot(decision.slot);
    let (min, max) = domains.bounds(view);
    let is_wide = decision == view.at_least(decision.value)
        && max.abs_diff(decision.value) / LOPSIDED > decision.value.abs_diff(min);
    if is_wide { !decision } else { decision }
}

/// An open atom under which the point meets a constraint that it might otherwise have to meet, and does not.
fn escape(constraint: &FloatConstraint, unit: f64, point: &Point, domains: &Domains) -> Option<Atom> {
    match *constraint {
        FloatConstraint::Linear(ref linear) => {
            (domains.truth(linear.guard).is_none() && linear.violation(point, unit) > 1.0).then_some(!linear.guard)
        }
        FloatConstraint::Element { index, ref items, result } if !domains.is_fixed(index) => {
            let distance = |position: i64| (point.of(items[position as usize]) - point.of(result)).abs();
            domains
                .values(index)
                .min_by(|&one, &other| distance(one).total_cmp(&distance(other)))
                .map(|it| index.equals(it))
        }
        _ => None,
    }
}
