//! Exclusive or.

use crate::propagation::{Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store, because};
use crate::variables::Atom;

/// Up to this many atoms are posted as clauses, one against each even assignment.
const MOST_BY_CLAUSES: usize = 3;

/// An odd number of `atoms` is true.
pub fn xor(solver: &mut Solver, atoms: &[Atom]) {
    if atoms.len() > MOST_BY_CLAUSES {
        return solver.post(Odd { atoms: atoms.to_vec() });
    }
    for even in (0..1_u32 << atoms.len()).filter(|trues| trues.count_ones() % 2 == 0) {
        solver.add_clause(
            atoms.iter().enumerate().map(|(place, &atom)| if even >> place & 1 == 1 { !atom } else { atom }),
        );
    }
}

struct Odd {
    /// The last two are those that were open at the last run, so most runs end after looking at them.
    atoms: Vec<Atom>,
}

impl Propagator for Odd {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.atoms.iter().for_each(|&atom| on.truth(atom));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (mut is_odd, mut open) = (false, None);
        let count = self.atoms.len();
        for place in (0..count).rev() {
            match (store.truth(self.atoms[place]), open) {
                (Some(truth), _) => is_odd ^= truth,
                (None, None) => open = Some(place),
                (None, Some(first)) => {
                    self.atoms.swap(first, count - 1);
                    self.atoms.swap(place, count - 2);
                    return Ok(Status::Active);
                }
            }
        }
        let last = open.map_or(Atom::FALSE, |place| self.atoms[place]);
        let reason = because(|why| {
            for (_, &atom) in self.atoms.iter().enumerate().filter(|&(place, _)| Some(place) != open) {
                why.add(if why.is_true(atom) { atom } else { !atom });
            }
        });
        store.infer(if is_odd { !last } else { last }, reason).map(|()| Status::Entailed)
    }
}
