//! The kernel tries a least value by `x <= 1` and then `x >= 2`. A reader expects `x = 1` and `x != 1`.

use clpzinc_solver_core::search::{Outcome, Visit};
use clpzinc_solver_core::{Atom, Domains, View};
use rustc_hash::FxHashMap;

/// Remembers the bounds at each node until its decision is known.
#[derive(Default)]
pub struct ParentBounds {
    /// The kernel's variables that a decision may name, in ascending order.
    variables: Vec<View>,
    /// By node, while it has children to come.
    parents: FxHashMap<u64, Parent>,
}

enum Parent {
    Bounds(Box<[(i64, i64)]>),
    /// The decision of its second child.
    Remaining(Atom),
}

impl ParentBounds {
    pub fn new(domains: &Domains, is_named: impl Fn(usize) -> bool) -> ParentBounds {
        let variables = domains.variables().filter(|view| is_named(view.variable())).collect();
        ParentBounds { variables, parents: FxHashMap::default() }
    }

    /// The decision that leads to a node, as an equation or its negation if it amounts to one.
    pub fn plain_decision(&mut self, visit: &Visit, domains: &Domains) -> Option<Atom> {
        if visit.outcome == Outcome::Branched {
            let bounds = self.variables.iter().map(|&view| domains.bounds(view)).collect();
            self.parents.insert(visit.number, Parent::Bounds(bounds));
        }
        let (parent, decision) = (visit.parent?, visit.decision?);
        let bounds = match self.parents.remove(&parent) {
            Some(Parent::Bounds(bounds)) => bounds,
            Some(Parent::Remaining(decision)) => return Some(decision),
            None => return Some(decision),
        };
        let Ok(position) = self.variables.binary_search_by_key(&decision.variable(), |view| view.variable()) else {
            return Some(decision);
        };
        let (view, (least, most)) = (self.variables[position], bounds[position]);
        let plain = match decision {
            _ if decision == view.at_most(least) => view.equals(least),
            _ if decision == view.at_least(most) => view.equals(most),
            _ => decision,
        };
        self.parents.insert(parent, Parent::Remaining(!plain));
        Some(plain)
    }
}
