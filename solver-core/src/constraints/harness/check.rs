//! Comparing a posted constraint with its definition.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::draw::Draw;
use crate::propagation::{Quantity, Rows};
use crate::state::{Cause, Change, Explanation};
use crate::{Atom, Learning, Solver, View};

/// A value for each variable.
pub(super) struct Assignment<'a>(&'a [i64]);

impl Assignment<'_> {
    pub(super) fn of(&self, view: View) -> i128 {
        view.image(view.slot.orient(self.0[view.variable()])).into()
    }

    pub(super) fn all(&self, views: &[View]) -> Vec<i128> {
        views.iter().map(|&view| self.of(view)).collect()
    }

    pub(super) fn holds(&self, atom: Atom) -> bool {
        atom.holds_for(self.0[atom.variable()])
    }
}

type Post = Box<dyn FnOnce(&mut Solver)>;
type Definition = Box<dyn Fn(&Assignment<'_>) -> bool>;

pub(super) struct Instance {
    post: Post,
    definition: Definition,
    is_domain_consistent: bool,
}

impl Instance {
    pub(super) fn new(
        post: impl FnOnce(&mut Solver) + 'static,
        definition: impl Fn(&Assignment<'_>) -> bool + 'static,
    ) -> Instance {
        Instance { post: Box::new(post), definition: Box::new(definition), is_domain_consistent: false }
    }

    /// Also checks, where no variable is repeated, that every value left is part of a solution.
    pub(super) fn domain_consistent(self, is_domain_consistent: bool) -> Instance {
        Instance { is_domain_consistent, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Trailing,
    Snapshots,
    Reasons,
}

/// Checks the instances that `make` draws. `HARNESS_SEEDS` in the environment sets how many.
pub(super) fn check(make: impl Fn(&mut Draw) -> Instance) {
    let seeds = std::env::var("HARNESS_SEEDS").map_or(150, |seeds| seeds.parse().unwrap());
    let mut satisfiable = 0;
    for seed in 0..seeds {
        // The reasons are checked against the solutions that trailing found, which have the helper variables too.
        let mut solutions = Vec::new();
        for mode in [Mode::Trailing, Mode::Snapshots, Mode::Reasons] {
            let mut draw = Draw::new(seed);
            let Instance { post, definition, is_domain_consistent } = make(&mut draw);
            let is_domain_consistent = is_domain_consistent && !draw.has_repeated;
            let gate = if seed % 4 == 0 { draw.atom() } else { Atom::TRUE };
            let expected = assignments(&draw.domains, |values| !values.holds(gate) || definition(values));
            draw.solver.when(gate, post);
            draw.solver.set_learning(if mode == Mode::Reasons { Learning::On } else { Learning::Off });
            let context = format!("seed {seed}, {mode:?}, domains {:?}", draw.domains);
            let is_domain_consistent = is_domain_consistent && gate == Atom::TRUE && mode != Mode::Reasons;
            let mut walk = Walk {
                draw,
                mode,
                context,
                solutions: &solutions,
                found: Vec::new(),
                checked: RefCell::default(),
                is_domain_consistent,
            };
            walk.visit(Atom::TRUE);
            let own = walk.draw.domains.len();
            let found: BTreeSet<Vec<i64>> = walk.found.iter().map(|solution| solution[..own].to_vec()).collect();
            let wrong: Vec<_> = found.difference(&expected).take(3).collect();
            let lost: Vec<_> = expected.difference(&found).take(3).collect();
            assert!(wrong.is_empty() && lost.is_empty(), "{}: wrong {wrong:?}, lost {lost:?}", walk.context);
            solutions = walk.found;
        }
        satisfiable += u64::from(!solutions.is_empty());
    }
    assert!(satisfiable * 5 > seeds, "too few instances have a solution to show anything");
}

fn assignments(domains: &[Vec<i64>], keep: impl Fn(&Assignment<'_>) -> bool) -> BTreeSet<Vec<i64>> {
    let extend = |prefixes: Vec<Vec<i64>>, domain: &Vec<i64>| {
        prefixes.iter().flat_map(|prefix| domain.iter().map(move |&value| [&prefix[..], &[value]].concat())).collect()
    };
    domains.iter().fold(vec![Vec::new()], extend).into_iter().filter(|values| keep(&Assignment(values))).collect()
}

/// A complete search that branches on random atoms.
struct Walk<'a> {
    draw: Draw,
    mode: Mode,
    context: String,
    solutions: &'a [Vec<i64>],
    found: Vec<Vec<i64>>,
    is_domain_consistent: bool,
    /// The implications that have been checked already.
    checked: RefCell<FxHashSet<(Vec<Atom>, Atom)>>,
}

impl Walk<'_> {
    fn visit(&mut self, decision: Atom) {
        let solver = &mut self.draw.solver;
        let first_event = solver.trail.events.len();
        let is_alive = solver.assume(decision).is_ok() && solver.propagate().is_ok();
        if solver.is_recording && solver.level() > 0 {
            self.check_reasons(first_event, is_alive);
        }
        if !is_alive {
            return;
        }
        let first_found = self.found.len();
        let Rows { columns, rows, .. } = self.draw.solver.rows(View::constant(0));
        self.explore();
        for solution in self.found[first_found..].iter().map(|solution| Assignment(solution)) {
            let value = |column: u32| match columns[column as usize] {
                Quantity::Integer(view) => solution.of(view),
                Quantity::Truth(atom) => solution.holds(atom).into(),
            };
            for row in &rows {
                let sum: i128 = row.terms.iter().map(|&(column, it)| i128::from(it) * value(column)).sum();
                let holds = (row.low.into()..=row.high.into()).contains(&sum);
                assert!(holds, "{}: {row:?} of {columns:?} cuts off {:?}", self.context, solution.0);
            }
        }
    }

    fn explore(&mut self) {
        let solver = &self.draw.solver;
        let open: Vec<View> = solver.variables().filter(|&view| !solver.is_fixed(view)).collect();
        if open.is_empty() {
            return self.found.push([0].into_iter().chain(solver.variables().map(|view| solver.min(view))).collect());
        }
        let own = open.iter().filter(|view| self.is_domain_consistent && view.variable() < self.draw.domains.len());
        let left: Vec<Atom> = own.flat_map(|&view| solver.values(view).map(move |value| view.equals(value))).collect();
        let first_found = self.found.len();
        self.branch(&open);
        for atom in left {
            let is_supported = self.found[first_found..].iter().any(|solution| Assignment(solution).holds(atom));
            assert!(is_supported, "{}: {atom:?} is left and is in no solution", self.context);
        }
    }

    fn branch(&mut self, open: &[View]) {
        let view = self.draw.pick(open);
        let index = self.draw.size(0, self.draw.solver.size(view) as usize - 1);
        let value = self.draw.solver.nth_value(view, index as u64).unwrap();
        let bound = if index == 0 { view.at_most(value) } else { view.at_least(value) };
        let atom = self.draw.pick(&[bound, view.equals(value), view.differs_from(value)]);
        if self.mode == Mode::Snapshots {
            // Going back to where the first branch ended, and only then to here, is no order that a trail allows.
            let here = self.draw.solver.snapshot();
            self.visit(atom);
            let there = self.draw.solver.snapshot();
            self.draw.solver.restore(&here);
            self.visit(!atom);
            self.draw.solver.restore(&there);
            return;
        }
        for decision in [atom, !atom] {
            let level = self.draw.solver.checkpoint();
            self.visit(decision);
            self.draw.solver.backtrack_to(level);
        }
    }

    fn check_reasons(&self, first_event: usize, is_alive: bool) {
        let solver = &self.draw.solver;
        for (position, event) in solver.trail.events.iter().enumerate().skip(first_event) {
            let inferred: Vec<Atom> = match event.change {
                Change::Bound | Change::LastBound => {
                    [event.from + 1, event.to].map(|value| Atom::at_least(event.slot, value)).to_vec()
                }
                Change::Bits | Change::Gap => event.removed().map(|value| Atom::differs(event.slot, value)).collect(),
                Change::Equality => vec![Atom::equal(event.slot, event.from)],
            };
            inferred
                .into_iter()
                .for_each(|atom| self.check_reason(solver.trail.records[position].cause, atom, position));
        }
        if !is_alive {
            assert!(solver.is_false(solver.refuted), "{}: {:?} is no conflict", self.context, solver.refuted);
            self.check_reason(solver.cause, solver.refuted, solver.trail.events.len());
        }
    }

    fn check_reason(&self, cause: Cause, atom: Atom, position: usize) {
        if cause == Cause::Assumed {
            return;
        }
        let (solver, mut reason) = (&self.draw.solver, Vec::new());
        solver.graph().antecedents(cause, atom, position, &mut reason);
        let then = Explanation { domains: solver, trail: &solver.trail, position, atoms: &mut Vec::new() };
        let was_true = cause == Cause::Equality || reason.iter().all(|&atom| then.is_true(atom));
        assert!(was_true, "{}: {reason:?} of {atom:?} was not true", self.context);
        if !self.checked.borrow_mut().insert((reason.clone(), atom)) {
            return;
        }
        for solution in self.solutions.iter().map(|solution| Assignment(solution)) {
            let is_implied = solution.holds(atom) || !reason.iter().all(|&atom| solution.holds(atom));
            assert!(is_implied, "{}: {reason:?} ({cause:?}) does not imply {atom:?} in {:?}", self.context, solution.0);
        }
    }
}
