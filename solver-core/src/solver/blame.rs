//! Which constraint failed, and on which assumptions the failure rests.

use std::collections::BTreeSet;

use super::core::Solver;
use super::owners::{Culprit, Owners};
use crate::state::Cause;
use crate::variables::Atom;

/// What a conflict is laid at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Blame {
    Owner(u32),
    Nogood,
    /// A propagator that the search added, behind this gate.
    Late(Atom),
    Imposition,
    Unknown,
}

impl Solver {
    /// Has what is posted from now on belong to `owner`. A solver that is never told of one keeps no such accounts.
    #[doc(hidden)]
    pub fn set_owner(&mut self, owner: Option<u32>) {
        let owners = self.owners.get_or_insert_default();
        if self.failed_at.is_some() {
            owners.of_refusal = owners.of_refusal.or(owners.present);
        }
        owners.present = owner.filter(|_| self.failed_at.is_none());
    }

    /// The owner of the constraint that met the conflict which stands, if it has one.
    #[doc(hidden)]
    pub fn failed_owner(&self) -> Option<u32> {
        if let Some(Blame::Owner(owner)) = self.blame() { Some(owner) } else { None }
    }

    #[inline]
    pub(super) fn own(&mut self, piece: Culprit) {
        if let Some(Owners { present: Some(owner), of_piece, .. }) = self.owners.as_deref_mut() {
            of_piece.entry(piece).or_insert(*owner);
        }
    }

    #[inline]
    pub(super) fn own_implication(&mut self, premise: Atom, conclusion: Atom) {
        if let Some(Owners { present: Some(owner), of_implication, .. }) = self.owners.as_deref_mut() {
            of_implication.entry(premise).or_default().push((conclusion, *owner));
            let premise = self.watches.list_of(premise);
            self.own(Culprit::Implication { premise, conclusion });
        }
    }

    /// There is none unless a conflict stands.
    pub(crate) fn blame(&self) -> Option<Blame> {
        self.failed_at?;
        let owner = self.owners.as_ref().and_then(|it| it.of_refusal.or(it.of_piece.get(&self.culprit).copied()));
        Some(match (owner, self.culprit) {
            (Some(owner), _) => Blame::Owner(owner),
            (_, Culprit::Clause(clause)) if self.nogoods.is_learnt(clause) => Blame::Nogood,
            (_, Culprit::Propagator(id)) if !self.is_shared(self.posted[id as usize].gate.variable()) => {
                Blame::Late(self.posted[id as usize].gate)
            }
            (_, Culprit::Imposition) => Blame::Imposition,
            _ => Blame::Unknown,
        })
    }

    /// True atoms that the culprit of the standing conflict forbids together, if reasons were recorded for it.
    pub(crate) fn conflict_atoms(&self) -> Option<Vec<Atom>> {
        if !self.store.is_recording || self.culprit == Culprit::Cycle {
            return None;
        }
        // A nogood is no reason for a conflict's atom, so it may have been forgotten since it failed.
        if matches!(self.store.cause, Cause::Clause(clause) if self.clauses.atoms(clause).next().is_none()) {
            return None;
        }
        let mut atoms = vec![!self.store.refuted];
        self.graph().antecedents(self.store.cause, self.store.refuted, self.store.trail.events.len(), &mut atoms);
        Some(atoms)
    }

    /// The levels of the assumptions from which these true atoms follow, in ascending order.
    pub(crate) fn levels_behind(&self, atoms: Vec<Atom>) -> Vec<usize> {
        let mut levels = BTreeSet::new();
        self.graph().trace_back(atoms, |position, _| {
            let record = self.store.trail.records[position];
            if record.cause == Cause::Assumed {
                let level = self.store.level_of(position);
                // What happened before the recording began may rest on any level up to its own.
                let is_unexplained = self.store.trail.assumptions[record.depth as usize - 1] == Atom::TRUE;
                levels.extend(if is_unexplained { 1 } else { level }..=level);
            }
            true
        });
        levels.into_iter().collect()
    }

    /// The owners of constraints that took part in implying these true atoms. A propagator that lists its reason at once
    /// does not sign it, so some are missing.
    pub(crate) fn owners_behind(&self, atoms: Vec<Atom>) -> Vec<u32> {
        let (Some(owners), mut found) = (&self.owners, BTreeSet::<u32>::new()) else { return Vec::new() };
        self.graph().trace_back(atoms, |position, atom| {
            found.extend(match self.store.trail.records[position].cause {
                Cause::Clause(clause) => owners.of_piece.get(&Culprit::Clause(clause)),
                Cause::Deferred { propagator, .. } | Cause::Scope { propagator } => {
                    owners.of_piece.get(&Culprit::Propagator(propagator))
                }
                Cause::Atoms { start, end } if end == start + 1 => {
                    let conclusions = owners.of_implication.get(&self.store.trail.reason_atoms[start as usize]);
                    conclusions.into_iter().flatten().find(|it| it.0.variable() == atom.variable()).map(|it| &it.1)
                }
                _ => None,
            });
            true
        });
        found.into_iter().collect()
    }

    /// The wanted variables that lie nearest behind these true atoms, in ascending order.
    pub(crate) fn variables_behind(&self, atoms: Vec<Atom>, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut variables: BTreeSet<usize> = atoms.iter().map(|atom| atom.variable()).collect();
        self.graph().trace_back(atoms, |_, atom| {
            variables.insert(atom.variable());
            !is_wanted(atom.variable())
        });
        variables.into_iter().filter(|&variable| is_wanted(variable)).collect()
    }
}
