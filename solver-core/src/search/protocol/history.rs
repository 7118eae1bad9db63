//! The changes to a node that are not atoms: formulas, undoable state, and the path that symmetries act on.

use std::sync::Arc;

use crate::constraints::Formula;
use crate::search::error::SearchError;
use crate::search::protocol::carried::{Carried, Change};
use crate::search::protocol::journal::{Claim, Motive};
use crate::search::protocol::node::{Node, Stop};
use crate::search::protocol::state::Key;
use crate::search::protocol::symmetry::Symmetries;
use crate::search::protocol::value::Value;

impl Node<'_> {
    /// Makes a formula hold, without propagating.
    pub fn post(&mut self, formula: Formula) -> Result<(), Stop> {
        match formula {
            Formula::Atom(atom) => self.assume(atom),
            Formula::All(parts) => parts.into_iter().try_for_each(|part| self.post(part)),
            _ if formula.is_true(self.solver) => Ok(()),
            _ if formula.is_false(self.solver) => {
                self.note_premise(|| Claim::Formula(Arc::new(formula)));
                Err(Stop::Failed)
            }
            _ => {
                let formula = Arc::new(formula);
                self.note_premise(|| Claim::Formula(Arc::clone(&formula)));
                self.memory.formulas.open(&formula, self.solver)?;
                self.carried.history.push(Change::Posted(formula));
                Ok(())
            }
        }
    }

    /// As `post`, for a constraint of the goal, which becomes part of the path.
    #[inline]
    pub fn decide(&mut self, formula: Formula) -> Result<(), Stop> {
        if self.position.breaking > 0 {
            self.carried.history.push(Change::Decided(formula.clone()));
        }
        self.post(formula)
    }

    /// Puts the formulas of the node in force again, after its domains were rebuilt from atoms alone.
    pub fn post_history(&mut self) -> Result<(), Stop> {
        for change in self.carried.history.clone().iter() {
            if let Change::Posted(formula) = change {
                self.memory.formulas.open(formula, self.solver)?;
            }
        }
        Ok(())
    }

    pub fn store_until_backtracking(&mut self, key: Key, new: Value) {
        let old = self.memory.state.replace(&key, Some(new.clone()));
        self.carried.history.push(Change::Stored { key, old, new });
    }

    /// Leaves the node in hand for another, as far as the registers and the undoable state go.
    #[inline]
    pub fn take_up(&mut self, carried: Carried) {
        if !carried.history.is_same(&self.carried.history) {
            self.change_history(&carried);
        }
        carried.saved.iter().for_each(|saved| self.registers.load(saved));
        self.carried = carried;
    }

    /// Undoes the stores back to where the two histories part, and makes those of the other from there.
    fn change_history(&mut self, other: &Carried) {
        let (mut own, mut other, mut ahead) = (&self.carried.history, &other.history, Vec::new());
        while !own.is_same(other) {
            let is_own = own.len() >= other.len();
            let side = if is_own { &mut own } else { &mut other };
            let Some((change, older)) = side.split() else { break };
            *side = older;
            match change {
                Change::Stored { key, old, .. } if is_own => drop(self.memory.state.replace(key, old.clone())),
                Change::Stored { key, new, .. } => ahead.push((key, new)),
                _ => {}
            }
        }
        ahead.into_iter().rev().for_each(|(key, new)| drop(self.memory.state.replace(key, Some(new.clone()))));
    }

    /// On entering the alternative after one that has been explored, forbids the images of that one. This is symmetry
    /// breaking during search, after Gent and Smith (ECAI 2000).
    pub fn break_symmetries(&mut self) -> Result<(), Stop> {
        let history = self.carried.history.clone();
        let Some((Change::Explored(explored), older)) = history.split() else { return Ok(()) };
        let (mut path, mut open) = (vec![explored], u32::from(self.position.breaking));
        for change in older.iter() {
            match change {
                Change::Decided(formula) => path.push(formula),
                Change::Breaking { symmetries, level } if *level == open => {
                    self.forbid_images(symmetries, &path)?;
                    open -= 1;
                    if open == 0 {
                        break;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The path is newest first. Its oldest steps are the likeliest to have broken a symmetry.
    fn forbid_images(&mut self, symmetries: &Symmetries, path: &[&Formula]) -> Result<(), Stop> {
        'symmetries: for symmetry in 0..symmetries.images.len() {
            let mut ways_out = Vec::new();
            for step in path.iter().rev() {
                let image = symmetries.image(symmetry, step).ok_or_else(|| {
                    let reason = "sbds has no image of a constraint between variables that the search picks: that \
                                  takes symmetries that only exchange variables";
                    SearchError::Refused(reason.into())
                })?;
                if image.is_false(self.solver) {
                    continue 'symmetries;
                }
                ways_out.extend((!image.is_true(self.solver)).then(|| !image));
            }
            self.for_motive(Motive::Symmetry, |node| node.post(Formula::joined(false, ways_out)))?;
        }
        Ok(())
    }
}
