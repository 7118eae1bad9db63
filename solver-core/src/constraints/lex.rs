//! Lexicographic order.

use crate::propagation::{Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Explanation, Store, because};
use crate::variables::View;

/// `left` comes before `right` in a dictionary, where a proper prefix comes first.
pub fn lex_less(solver: &mut Solver, left: &[View], right: &[View]) {
    post(solver, left, right, left.len() >= right.len());
}

/// `left` comes before `right` in a dictionary, or equals it.
pub fn lex_less_equal(solver: &mut Solver, left: &[View], right: &[View]) {
    post(solver, left, right, left.len() > right.len());
}

fn post(solver: &mut Solver, left: &[View], right: &[View], is_strict: bool) {
    let pairs = left.iter().copied().zip(right.iter().copied()).filter(|(left, right)| left != right).collect();
    let first_open = solver.new_cell(0);
    solver.post(Lex { pairs, is_strict, first_open });
}

struct Lex {
    pairs: Vec<(View, View)>,
    is_strict: bool,
    /// The pairs before this one are fixed and equal.
    first_open: Cell,
}

impl Lex {
    /// Explains that `left >= right` in each of these pairs, or `left > right` where that holds.
    fn add_not_less(why: &mut Explanation<'_>, pairs: &[(View, View)]) {
        for &(left, right) in pairs {
            why.add_min(left);
            why.add_max(right);
        }
    }
}

impl Propagator for Lex {
    fn subscribe(&self, on: &mut Subscriptions) {
        for &(left, right) in &self.pairs {
            on.min(left);
            on.max(right);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let pairs = &self.pairs[..];
        for place in store.cell(self.first_open) as usize..pairs.len() {
            let (left, right) = pairs[place];
            // The pair must differ if the rest can only make things worse.
            let decisive = (place + 1..pairs.len()).find(|&at| store.min(pairs[at].0) != store.max(pairs[at].1));
            let must_differ = decisive.map_or(self.is_strict, |at| store.min(pairs[at].0) > store.max(pairs[at].1));
            let rest = if must_differ { &pairs[place + 1..decisive.map_or(pairs.len(), |at| at + 1)] } else { &[] };
            for (smaller, larger) in [(left, right), (-right, -left)] {
                let reason = because(|why| {
                    why.add_min(smaller);
                    Lex::add_not_less(why, &pairs[..place]);
                    Lex::add_not_less(why, rest);
                });
                store.set_min(larger, store.min(smaller) + i64::from(must_differ), reason)?;
            }
            if store.max(left) < store.min(right) {
                return Ok(Status::Entailed);
            }
            if store.min(left) < store.max(right) || !store.is_fixed(left) || !store.is_fixed(right) {
                store.set_cell(self.first_open, place as i64);
                return Ok(Status::Active);
            }
            if store.min(left) > store.max(right) {
                return store.fail(because(|why| Lex::add_not_less(why, &pairs[..=place])));
            }
        }
        if self.is_strict { store.fail(because(|why| Lex::add_not_less(why, pairs))) } else { Ok(Status::Entailed) }
    }
}
