//! The learnt clauses: which to keep, and which must be asserted again after backtracking.
//!
//! A new clause implies an atom at every node from the conflict up to the depth of its second atom. Its watches do not
//! notice that, since nothing happens to them at those nodes. So it is asserted here on each step of the way up.

use crate::propagation::{Clauses, Watches};
use crate::state::{Cause, ClauseId, Conflict, Store};
use crate::variables::Atom;

/// The clauses kept after the first reduction, the growth at each, and the most that are ever kept.
const FIRST_LIMIT: usize = 2000;
const LIMIT_STEP: usize = 100;
const LAST_LIMIT: usize = 20_000;

/// A clause that spans so few depths is kept before all others.
const GLUE: u32 = 2;

/// Each conflict makes earlier uses count this much less.
const DECAY: f32 = 0.999;

#[derive(Clone, Copy, Default)]
struct Worth {
    activity: f32,
    lbd: u32,
}

#[derive(Default)]
pub(crate) struct Nogoods {
    learnt: Vec<ClauseId>,
    /// By clause.
    worth: Vec<Worth>,
    bump: f32,
    reductions: usize,
    /// The clauses that were asserted, each with the length of the trail just after.
    asserted: Vec<(ClauseId, usize)>,
    /// The clauses to assert before anything else happens.
    due: Vec<ClauseId>,
}

impl Nogoods {
    /// Adds the clause that forbids `nogood`, which must be backtracked from.
    pub(crate) fn add(&mut self, nogood: &mut [Atom], lbd: u32, clauses: &mut Clauses, watches: &mut Watches) {
        nogood.iter_mut().for_each(|atom| *atom = !*atom);
        let clause = clauses.add(nogood, watches);
        self.bump = self.bump.max(1.0) / DECAY;
        if self.bump > 1e20 {
            self.worth.iter_mut().for_each(|worth| worth.activity /= self.bump);
            self.bump = 1.0;
        }
        self.worth.resize(self.worth.len().max(clause.index() + 1), Worth::default());
        self.worth[clause.index()] = Worth { activity: self.bump, lbd: lbd.max(1) };
        self.learnt.push(clause);
        self.due.push(clause);
    }

    pub(crate) fn is_learnt(&self, clause: ClauseId) -> bool {
        self.worth.get(clause.index()).is_some_and(|worth| worth.lbd > 0)
    }

    /// Notes that a clause took part in a conflict.
    pub(crate) fn credit(&mut self, clause: ClauseId) {
        if let Some(worth) = self.worth.get_mut(clause.index()) {
            worth.activity += self.bump;
        }
    }

    /// The trail has been cut to this length.
    #[inline]
    pub(crate) fn backtracked_to(&mut self, length: usize) {
        while let Some((clause, _)) = self.asserted.pop_if(|&mut (_, asserted_at)| asserted_at > length) {
            self.due.push(clause);
        }
    }

    #[inline]
    pub(crate) fn has_due(&self) -> bool {
        !self.due.is_empty()
    }

    /// Asserts the clauses that are due. One that fails stays due, and is given back.
    pub(crate) fn assert_due(&mut self, store: &mut Store, clauses: &mut Clauses) -> Result<(), ClauseId> {
        while let Some(&clause) = self.due.last() {
            if let Some((atom, is_alone)) = clauses.unit_atom(clause, store) {
                store.cause = if is_alone { Cause::Fact } else { Cause::Clause(clause) };
                if !store.is_true(atom) {
                    store.enforce(atom).map_err(|Conflict| clause)?;
                }
                self.asserted.push((clause, store.trail.events.len()));
            }
            self.due.pop();
        }
        Ok(())
    }

    /// Once there are twice as many clauses as the limit, forgets those that were of least use lately.
    pub(crate) fn reduce(&mut self, store: &Store, clauses: &mut Clauses, watches: &mut Watches) {
        let limit = (FIRST_LIMIT + LIMIT_STEP * self.reductions).min(LAST_LIMIT);
        if self.learnt.len() < 2 * limit + self.asserted.len() + self.due.len() {
            return;
        }
        self.reductions += 1;
        let mut is_locked = vec![false; self.worth.len()];
        let reasons = store
            .trail
            .records
            .iter()
            .filter_map(|it| if let Cause::Clause(clause) = it.cause { Some(clause) } else { None });
        for clause in reasons.chain(self.asserted.iter().map(|entry| entry.0)).chain(self.due.iter().copied()) {
            is_locked[clause.index()] = true;
        }
        let score = |&clause: &ClauseId| {
            let Worth { activity, lbd } = self.worth[clause.index()];
            (is_locked[clause.index()], lbd <= GLUE, (activity / (lbd as f32).sqrt()).to_bits())
        };
        self.learnt.sort_by_cached_key(|clause| std::cmp::Reverse(score(clause)));
        let kept = limit + self.learnt.partition_point(|&clause| is_locked[clause.index()]);
        clauses.remove(self.learnt.get(kept..).unwrap_or_default(), watches);
        self.learnt.truncate(kept);
    }

    /// Forgets everything.
    pub(crate) fn clear(&mut self, clauses: &mut Clauses, watches: &mut Watches) {
        clauses.remove(&self.learnt, watches);
        *self = Nogoods::default();
    }
}
