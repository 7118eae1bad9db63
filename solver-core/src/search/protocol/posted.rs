//! The propagators of the formulas that a search has posted. A formula that comes again gets the one that it had, so
//! what has been learnt about it still applies.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::constraints::Formula;
use crate::solver::LateId;
use crate::{Conflict, Solver};

/// With this many formulas, those that are not in force are forgotten.
const CROWD: usize = 1 << 17;

#[derive(Default)]
pub(crate) struct PostedFormulas {
    known: FxHashMap<Arc<Formula>, LateId>,
    unused: Vec<LateId>,
    /// How many stayed at the last clearance.
    survivors: usize,
}

impl PostedFormulas {
    /// Puts a formula in force until backtracking, without propagating.
    pub fn open(&mut self, formula: &Arc<Formula>, solver: &mut Solver) -> Result<(), Conflict> {
        if let Some(&id) = self.known.get(formula) {
            return solver.open_late(id);
        }
        if self.known.len() >= CROWD + 2 * self.survivors {
            if solver.release_late() {
                self.unused.extend(self.known.extract_if(|_, id| solver.is_idle(*id)).map(|(_, id)| id));
            }
            self.survivors = self.known.len();
        }
        let id = solver.add_late(Box::new(Arc::clone(formula)), self.unused.pop());
        self.known.insert(Arc::clone(formula), id);
        solver.open_late(id)
    }
}
