//! Nogoods that pass between solvers of the same model.
//!
//! A nogood follows from the constraints and the objective's bound, and from no assumption. So it holds in any solver
//! that was built the same way and wants nothing that the bound rules out.

use super::core::Solver;
use crate::variables::Atom;

/// A longer nogood seldom applies in another search, and slows its propagation.
const LONGEST_EXPORT: usize = 8;

impl Solver {
    /// Sets whether short nogoods are kept for [`take_exports`](Solver::take_exports).
    pub(crate) fn set_exporting(&mut self, is_on: bool) {
        self.exports = is_on.then(Vec::new);
    }

    pub(super) fn export(&mut self, nogood: &[Atom]) {
        if let Some(exports) = &mut self.exports
            && nogood.len() <= LONGEST_EXPORT
            && nogood.iter().all(|atom| atom.variable() < self.first_late_variable)
        {
            exports.push(nogood.into());
        }
    }

    /// The short nogoods learnt since the last call.
    pub(crate) fn take_exports(&mut self) -> Vec<Box<[Atom]>> {
        self.exports.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Takes on another solver's nogood, between two nodes. A solver that is not learning has no place for it.
    pub(crate) fn import(&mut self, nogood: &[Atom]) {
        if self.store.is_recording {
            let mut atoms = nogood.to_vec();
            // The first two are watched, and a watch on an atom that holds already would sleep.
            tiny_sort::stable::sort_by_key(&mut atoms, |&atom| self.is_true(atom));
            self.nogoods.add(&mut atoms, nogood.len() as u32, &mut self.clauses, &mut self.watches);
        }
    }
}
