//! Where learning meets the search: at conflicts, at assumptions and after backtracking.

use super::core::{Halt, Solver};
use super::owners::Culprit;
use crate::learning::{Graph, Learning, Lesson, Phases, Policy, Verdict};
use crate::state::{Cause, Conflict};
use crate::variables::{Atom, View};

/// Nogoods on a wide domain may gain one value at a time, so the tries of a failed branch are limited.
const MOST_RETRIES: u32 = 64;

impl Solver {
    /// Sets whether the solver learns from here on, and forgets what it has learnt.
    pub(crate) fn set_learning(&mut self, mode: Learning) {
        self.stop_learning();
        self.policy = Policy::new(mode, self.work());
        self.activity = Default::default();
        if mode == Learning::On {
            self.store.start_recording();
        }
    }

    /// Records reasons, and learns nothing from them.
    pub(crate) fn record_reasons(&mut self) {
        self.set_learning(Learning::Off);
        self.store.start_recording();
    }

    /// Learns that the assumptions cannot all hold, from a conflict that gave no better nogood. Each must have a level of
    /// its own, the last the present one.
    pub(crate) fn forbid_assumptions(&mut self) {
        let mut nogood: Vec<Atom> = self.store.trail.assumptions.iter().rev().copied().collect();
        if !nogood.is_empty() {
            let lbd = nogood.len() as u32;
            self.nogoods.add(&mut nogood, lbd, &mut self.clauses, &mut self.watches);
        }
    }

    pub(crate) fn stop_learning(&mut self) {
        self.store.stop_recording();
        self.nogoods.clear(&mut self.clauses, &mut self.watches);
        self.refuted_assumption = None;
    }

    /// Starts to learn, if that is allowed, at a node that the search will never backtrack from.
    pub(crate) fn learn_from_root(&mut self) {
        if self.policy.allows_learning() && !self.assumes_nothing() {
            self.store.record_from_facts();
            self.policy.start_trial(self.work());
        }
    }

    /// How many nogoods have been learnt.
    pub fn nogoods(&self) -> u64 {
        self.nogood_count
    }

    pub(crate) fn graph(&self) -> Graph<'_> {
        Graph { store: &self.store, clauses: &self.clauses, posted: &self.posted, interrupt: &self.interrupt }
    }

    /// Has conflicts score the atoms of these variables for [`most_active`](Solver::most_active), and saves phases.
    pub(crate) fn follow_activity(&mut self, views: &[View]) {
        self.follow_only(views);
        self.phases = Phases::new(self.minima().collect());
        self.policy.is_needed = true;
    }

    /// The value that the variable had last.
    pub(crate) fn phase(&self, variable: usize) -> i64 {
        self.phases.value(variable)
    }

    pub(crate) fn set_phase(&mut self, variable: usize, value: i64) {
        self.phases.set(variable, value);
    }

    /// Starts the scores afresh, for these variables alone.
    pub(crate) fn follow_only(&mut self, views: &[View]) {
        self.activity.follow(views, self.variable_count());
    }

    /// Saves the phases of all that the search has set, at a solution or before a restart.
    pub(crate) fn save_phases(&mut self) {
        self.phases.save(&self.store.trail.events);
    }

    /// The lowest level at which the latest nogood implies something.
    pub(crate) fn assertion_level(&self) -> usize {
        self.analysis.assertion_level
    }

    /// The search will not take the other branch of the assumption that has just failed.
    pub(crate) fn forget_refuted_assumption(&mut self) {
        self.refuted_assumption = None;
    }

    /// Tells the policy that the search has found a solution of a satisfaction problem.
    pub(crate) fn note_listed_solution(&mut self) {
        self.policy.listed_solution();
    }

    /// The open atom that recent conflicts have involved most.
    pub(crate) fn most_active(&mut self) -> Option<Atom> {
        self.activity.most_active(&self.store)
    }

    /// Makes an assumption at the fixpoint of the nogoods.
    ///
    /// The other branch of one that has just failed is tried again first. Each try fails at once and adds a nogood, until
    /// `atom` follows from them. What is learnt below then does not depend on an assumption that could be proved.
    pub(super) fn assume_while_learning(&mut self, atom: Atom) -> Result<(), Conflict> {
        for tries in 0.. {
            match self.propagate() {
                Err(Halt::Conflict) => return Err(Conflict),
                _ if tries == MOST_RETRIES => break,
                Ok(())
                    if self.refuted_assumption.take_if(|refuted| *refuted == !atom).is_some()
                        && self.truth(atom).is_none() => {}
                _ => break,
            }
            let level = self.checkpoint();
            self.store.trail.assumptions.push(!atom);
            let _ = self.impose(!atom, Cause::Assumed).map(|()| self.propagate());
            self.backtrack_to(level);
        }
        if self.store.is_recording && self.truth(atom).is_none() {
            self.store.trail.assumptions.push(atom);
        }
        self.impose(atom, Cause::Assumed)
    }

    /// Asserts the nogoods that backtracking has left with one open atom.
    #[cold]
    pub(super) fn assert_nogoods(&mut self) -> Result<(), Halt> {
        let first_event = self.store.trail.events.len();
        let Err(clause) = self.nogoods.assert_due(&mut self.store, &mut self.clauses) else { return Ok(()) };
        self.culprit = Culprit::Clause(clause);
        // A nogood that was violated before anything was asserted has been analysed already.
        let mut is_new = false;
        if self.store.is_recording {
            let graph = self.graph();
            for atom in self.clauses.atoms(clause) {
                graph.for_each_source(!atom, |position, _| is_new |= position >= first_event);
            }
        }
        if is_new {
            self.learn_from_conflict();
        }
        Err(Halt::Conflict)
    }

    #[inline]
    pub(super) fn learn_from_conflict(&mut self) {
        if !self.store.is_recording {
            if self.policy.failed(self.work()) == Verdict::Start {
                self.store.start_recording();
            }
        } else if self.policy.allows_learning() {
            self.analyse();
        }
    }

    #[inline(never)]
    fn analyse(&mut self) {
        let mut analysis = std::mem::take(&mut self.analysis);
        if analysis.run(&self.graph()).is_none() {
            // The search is about to stop.
            return;
        }
        self.nogood_count += 1;
        self.interrupt.work(2 * analysis.effort);
        let (depth, trail) = (analysis.depth, &self.store.trail);
        self.refuted_assumption = (depth as usize).checked_sub(1).map(|index| trail.assumptions[index]);
        analysis.clauses.iter().for_each(|&clause| self.nogoods.credit(clause));
        self.activity.bump(&analysis.involved);
        self.phases.save(self.store.events_above(analysis.assertion_level));
        let lesson = Lesson {
            levels_left_out: analysis.levels_left_out,
            levels_jumped: self.store.level() - analysis.assertion_level,
            nogoods_used: analysis.clauses.iter().filter(|&&clause| self.nogoods.is_learnt(clause)).count(),
            atoms_examined: analysis.effort,
        };
        if analysis.nogood.is_empty() {
            analysis.nogood.push(Atom::TRUE);
        }
        self.export(&analysis.nogood);
        self.nogoods.add(&mut analysis.nogood, analysis.lbd, &mut self.clauses, &mut self.watches);
        self.nogoods.reduce(&self.store, &mut self.clauses, &mut self.watches);
        let verdict = self.policy.learnt(lesson, self.work());
        self.analysis = analysis;
        if verdict == Verdict::Stop {
            self.stop_learning();
        }
    }
}
