//! The end of every branch in a model with floats: branch and bound on the integers that are still open, then on the
//! arguments of curved constraints, until a point meets all constraints.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounding::{Bounding, Watch};
use super::integers::Integers;
use super::locating::{is_linear, locate, split_curve};
use super::sightings::Sightings;
use crate::floats::{Finding, Point, Program, Real, System, rank};
use crate::search::error::SearchError;
use crate::search::protocol::{Address, Children, Demand, Flow, Node, ScopeId, Step, Stop, Strategy};
use crate::{Atom, Domains, View};

/// No solution is looked for in which a decision is larger. That leaves the floats beyond for what is worked out from it.
const HORIZON: f64 = 1e100;

/// The floats of a search.
pub struct Floats {
    /// The variables and the constraints.
    pub system: System,
    /// The floats that tell the solutions of a satisfaction problem apart.
    pub decisions: Vec<View>,
    /// Whether the linear program may narrow the nodes of the strategy.
    pub bounds_strategy: bool,
}

/// Runs `strategy`, and then gives every variable a value. It must be the whole of a search, and any float objective must be
/// defined by a constraint. `around` may wrap the two in a restart schedule.
pub fn with_floats(
    floats: Floats,
    strategy: Strategy,
    around: impl FnOnce(Strategy) -> Strategy + 'static,
) -> Strategy {
    let Floats { system, decisions, bounds_strategy } = floats;
    let decisions: FxHashSet<View> = decisions.into_iter().collect();
    let decisions = system.variables.iter().copied().filter(|it| decisions.contains(&it.0)).collect();
    let bounding = Rc::new(RefCell::new(Bounding::new(system)));
    let watch = Watch { bounding: Rc::clone(&bounding), is_watching: bounds_strategy };
    let completed = Strategy::new(move |layout, next| {
        let waiting = Rc::new(RefCell::new(Vec::new()));
        let settle = layout.add(Settle(Rc::clone(&waiting)), next);
        bounding.borrow_mut().settle = Some(settle);
        let (sightings, root) = (FxHashMap::default(), None);
        let completion =
            layout.add(Completion { bounding, waiting, settle, decisions, sightings, entries: 0, root }, next);
        layout.lay_out(strategy, completion)
    });
    Strategy::new(move |layout, next| {
        // Each solve starts from the last, so the points depend on the order of the nodes.
        layout.is_adaptive = true;
        let whole = around(completed);
        let body = if bounds_strategy { layout.lay_out_in_scope(whole, next) } else { layout.lay_out(whole, next) };
        layout.demands.push(Demand::OneThread("float variables"));
        layout.add(watch, body)
    })
}

/// The cursor numbers the times that the search has come here. The focus is 1 at a node whose solution has been reported.
struct Completion {
    bounding: Rc<RefCell<Bounding>>,
    /// The solutions for which a node has been made.
    waiting: Rc<RefCell<Vec<Assignment>>>,
    settle: Address,
    decisions: Vec<(View, f64)>,
    sightings: FxHashMap<u32, Sightings>,
    entries: u32,
    root: Option<Root>,
}

/// What is worked out when the search first comes here.
struct Root {
    integers: Integers,
    /// By variable, the width by which a float's is measured.
    widths: Vec<f64>,
}

impl Root {
    fn new(system: &System, program: &Program, domains: &Domains) -> Root {
        let mut widths = vec![0.0; domains.variable_count()];
        for &(view, unit) in &system.variables {
            widths[view.variable()] = Real::Float(view).bounds(domains).width().clamp(unit, 1e6);
        }
        Root { integers: Integers::new(system, program, domains), widths }
    }
}

impl Step for Completion {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let is_entering = node.position.cursor == 0;
        if is_entering {
            self.entries = self.entries.checked_add(1).unwrap_or(1);
            self.sightings.remove(&self.entries);
            node.position.cursor = self.entries;
        }
        let has_reported = std::mem::take(&mut node.position.focus) > 0;
        if self.sightings.get(&node.position.cursor).is_some_and(|sightings| sightings.cover(node.solver)) {
            return Err(Stop::Failed);
        }
        let shared = Rc::clone(&self.bounding);
        let bounding = &mut *shared.borrow_mut();
        bounding.demand_gap(node)?;
        bounding.solve(node)?;
        let (system, program) = bounding.parts(node);
        let root = self.root.get_or_insert_with(|| Root::new(system, program, node.solver));
        if let Some(decision) = root.integers.split(system, program, node) {
            return Ok(Flow::Branch(Children::Counted(decision)));
        }

        // What the first solve has inferred may have fixed the last integers.
        let finding = bounding.solve(node)?;
        let (has_float_objective, cutoff) = (bounding.objective_unit(node).is_some(), bounding.cutoff(node));
        let (system, program) = bounding.parts(node);
        let is_astray = |&(view, _): &(View, f64)| Real::Float(view).bounds(node.solver).nearest(0.0).abs() > HORIZON;
        if system.variables.iter().any(is_astray) {
            return if self.decisions.iter().any(is_astray) { Err(Stop::Failed) } else { Ok(UNDECIDED) };
        }
        let is_linear = is_linear(system, node.solver);
        match finding {
            Finding::Unbounded if is_linear && has_float_objective => return Err(SearchError::Unbounded.into()),
            Finding::Optimal if cutoff.is_some_and(|cutoff| program.cost() > cutoff) => return Err(Stop::Failed),
            _ => {}
        }
        let relaxed = program.point(system, node.solver);
        let solution = if has_reported && !is_linear { None } else { locate(&relaxed, program, system, node.solver) };
        node.solver.add_work(program.take_work())?;
        let Some(solution) = solution else {
            let decision = split_curve(&relaxed, system, &root.widths, node.solver);
            return Ok(decision.map_or(UNDECIDED, |decision| Flow::Branch(Children::Counted(decision))));
        };

        let integers = root.integers.variables.iter().map(|&view| view.equals(node.solver.min(view)));
        let floats = system.variables.iter().map(|&(view, _)| view.equals(rank(solution.of(Real::Float(view)))));
        let assignment = integers.chain(floats).collect();
        let is_last = if node.objective.is_some() {
            !has_float_objective
        } else if let Some(flow) = self.unless_new(&solution, system, node) {
            return Ok(flow);
        } else {
            // Nothing will come back to this entry, so it need not be remembered.
            is_entering
                && self.sightings[&self.entries].cover(node.solver)
                && self.sightings.remove(&self.entries).is_some()
        };
        self.waiting.borrow_mut().push(assignment);
        Ok(if is_last {
            Flow::Jump(self.settle)
        } else {
            Flow::Branch(Children::Alternative(self.settle, node.position.cursor))
        })
    }
}

impl Completion {
    /// Notes a solution of a satisfaction problem, or says what to do instead of reporting it.
    fn unless_new(&mut self, solution: &Point, system: &System, node: &Node) -> Option<Flow> {
        let sightings = self.sightings.entry(node.position.cursor).or_default();
        if let Some(decision) = sightings.away_from(solution, node.solver) {
            return Some(Flow::Branch(Children::Counted(decision)));
        }
        sightings.add(solution, &self.decisions, system, node.solver);
        sightings.is_endless.then_some(UNDECIDED)
    }
}

/// The node may have solutions that are not reported, so the search must not be called complete.
const UNDECIDED: Flow = Flow::Prune(Some(ScopeId::ROOT));

/// The value of each variable in a solution, as atoms.
type Assignment = Vec<Atom>;

/// Fixes the floats at a solution that has been found for this node.
struct Settle(Rc<RefCell<Vec<Assignment>>>);

impl Step for Settle {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        // Unless the search is depth-first, others are waiting too, and a better solution may have come since.
        let waiting = &mut *self.0.borrow_mut();
        let fits = |atoms: &Assignment| atoms.iter().all(|&atom| !node.solver.is_false(atom));
        let mut atoms = waiting.remove(waiting.iter().rposition(fits).ok_or(Stop::Failed)?);
        atoms.retain(|&atom| !node.solver.is_true(atom));
        // Propagation is exact and could refute a point that is within the tolerances. No step after this one needs it,
        // so there is no conflict to learn from either.
        atoms.into_iter().try_for_each(|atom| node.assume_for_good(atom))?;
        Ok(Flow::Next)
    }
}
