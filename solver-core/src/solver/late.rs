//! Propagators that are added during a search.
//!
//! Each stands behind a new Boolean, its gate, which the search assumes. So a nogood that rests on the propagator names
//! the gate, and stays true wherever the gate means the same constraint.

use super::core::Solver;
use crate::propagation::{Dormant, Posted, Propagator};
use crate::state::Conflict;
use crate::variables::View;

/// The place of such a propagator.
#[derive(Clone, Copy)]
pub(crate) struct LateId(u32);

impl Solver {
    /// Adds a propagator that does nothing until it is opened, in place of `unused` if there is one. It may have no
    /// cells, and may subscribe to no atom.
    pub(crate) fn add_late(&mut self, propagator: Box<dyn Propagator>, unused: Option<LateId>) -> LateId {
        let id = unused.map_or(self.posted.len() as u32, |unused| unused.0);
        let gate = unused.map(|_| self.posted[id as usize].gate).unwrap_or_else(|| {
            self.first_late_variable = self.first_late_variable.min(self.variable_count());
            self.grow_tables();
            self.agenda.add(propagator.priority());
            View::of_slot(self.store.add_late_boolean()).at_least(1)
        });
        let on = &mut self.scratch;
        on.reset(id);
        propagator.subscribe(on);
        debug_assert!(on.atoms.is_empty() && on.tags.is_empty());
        let dormant = Some(Box::new(Dormant { topics: on.topics.clone(), tags: Vec::new() }));
        let variables = on.variables[..].into();
        let posted = Posted { propagator, gate, variables, repeats_a_variable: true, has_tags: false, dormant };
        match self.posted.get_mut(id as usize) {
            Some(place) => *place = posted,
            None => self.posted.push(posted),
        }
        LateId(id)
    }

    /// Has the propagator run until backtracking. It does not propagate.
    pub(crate) fn open_late(&mut self, LateId(id): LateId) -> Result<(), Conflict> {
        let gate = self.posted[id as usize].gate;
        if !self.is_true(gate) {
            self.assume(gate)?;
            self.open(id);
        }
        Ok(())
    }

    /// Forgets the nogoods, so that the place of each idle propagator can be used again. It tells whether that is
    /// possible: a snapshot may name them too.
    pub(crate) fn release_late(&mut self) -> bool {
        if self.store.was_copied {
            return false;
        }
        if self.store.is_recording {
            self.stop_learning();
            self.store.start_recording();
        }
        true
    }

    /// Whether nothing on the trail names its gate.
    pub(crate) fn is_idle(&self, LateId(id): LateId) -> bool {
        self.truth(self.posted[id as usize].gate).is_none()
    }

    /// Whether another solver of the same model has this variable too.
    pub(crate) fn is_shared(&self, variable: usize) -> bool {
        variable < self.first_late_variable
    }
}
