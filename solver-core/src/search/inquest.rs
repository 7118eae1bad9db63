//! Why a node failed.
//!
//! A search records reasons only while it learns, and to make it record them would change its course. So a second solver
//! of the same model imposes the premises of the failed node, one on each level, and its implication graph is read. It has
//! no nogoods. If it does not fail and the search does, the search's own graph says what it can.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::search::protocol::{Claim, Journal, Motive, PostedFormulas, Premise};
use crate::solver::Blame;
use crate::{Atom, Halt, Solver};

/// What ended a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refuter {
    /// The constraint with this owner. See [`Solver::set_owner`].
    Constraint(u32),
    /// Something that the search itself imposed, or a cut that it made.
    Search(Motive),
    /// A clause that was learnt from an earlier failure.
    Nogood,
    /// No one constraint: a test of the strategy failed, or no values of the remaining variables would do.
    Other,
}

/// Why a node failed or was cut off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnosis {
    /// What ended it.
    pub refuter: Refuter,
    /// The numbers of the nodes whose decisions suffice for that, in ascending order. The node itself may be one.
    pub decisions: Vec<u64>,
    /// The motives of the other premises that it rests on, in ascending order.
    pub motives: Vec<Motive>,
    /// The owners of some of the other constraints that it rests on.
    pub owners: Vec<u32>,
    /// Whether it also took nogoods.
    pub needs_nogoods: bool,
    /// The wanted variables that lie nearest to the conflict.
    pub variables: Vec<usize>,
}

/// What examines the failures of one search.
pub struct Inquest<'s> {
    twin: Solver,
    formulas: PostedFormulas,
    /// The premise on each of the twin's levels, all of which it has survived.
    imposed: Vec<usize>,
    is_wanted: Vec<bool>,
    report: Box<dyn FnMut(Diagnosis) + 's>,
}

impl<'s> Inquest<'s> {
    /// `twin` must have been posted just as the search's solver was. `wanted` are the variables worth naming.
    pub fn new(
        mut twin: Solver,
        wanted: impl IntoIterator<Item = usize>,
        interrupt: Arc<AtomicBool>,
        report: impl FnMut(Diagnosis) + 's,
    ) -> Self {
        let mut is_wanted = vec![false; twin.variable_count()];
        wanted.into_iter().for_each(|variable| is_wanted[variable] = true);
        twin.set_interrupt_flag(interrupt);
        Inquest { twin, formulas: PostedFormulas::default(), imposed: Vec::new(), is_wanted, report: Box::new(report) }
    }

    pub(crate) fn examine_cut(&mut self, journal: &Journal) {
        if let Some(motive) = journal.cut_for {
            (self.report)(diagnosis(Refuter::Search(motive), [], Vec::new()));
        }
    }

    pub(crate) fn examine_failure(&mut self, journal: &Journal, searched: &Solver) {
        // Its decisions lead to a solution, so it rests on none of them.
        if journal.cut_for == Some(Motive::Repeat) {
            return self.examine_cut(journal);
        }
        let path = journal.path();
        let premises: Vec<&Premise> = path.iter().map(|&place| &journal.premises[place]).collect();
        let diagnosis = match self.replay(&path, &premises) {
            Err(Halt::Conflict) => self.read_twin(&premises[..=self.imposed.len()]),
            _ => self.read_search(searched, &premises, journal),
        };
        self.twin.backtrack_to(self.imposed.len());
        (self.report)(diagnosis);
    }

    /// After a halt, the twin is on the level of the first premise that is not in `imposed`.
    fn replay(&mut self, path: &[usize], premises: &[&Premise]) -> Result<(), Halt> {
        let common = path.iter().zip(&self.imposed).take_while(|(wanted, present)| wanted == present).count();
        self.imposed.truncate(if self.twin.is_recording { common } else { 0 });
        self.twin.backtrack_to(self.imposed.len());
        if self.imposed.is_empty() {
            self.twin.propagate().map_err(|_| Halt::Interrupted)?;
            self.twin.record_reasons();
        }
        for (&place, premise) in path.iter().zip(premises).skip(self.imposed.len()) {
            self.twin.checkpoint();
            match &premise.claim {
                Claim::Atom(atom) => self.twin.assume(*atom)?,
                Claim::Formula(formula) => self.formulas.open(formula, &mut self.twin)?,
            }
            self.twin.propagate()?;
            self.imposed.push(place);
        }
        Ok(())
    }

    /// The twin has failed at the last of the premises.
    fn read_twin(&self, premises: &[&Premise]) -> Diagnosis {
        let (twin, last) = (&self.twin, premises[premises.len() - 1]);
        let atoms = twin.conflict_atoms();
        let mut used: Vec<&Premise> = match atoms.clone() {
            Some(atoms) => twin.levels_behind(atoms).into_iter().map(|level| premises[level - 1]).collect(),
            None => premises.to_vec(),
        };
        used.push(last);
        let refuter = match twin.blame() {
            Some(Blame::Owner(owner)) => Refuter::Constraint(owner),
            Some(Blame::Late(gate)) if atoms.is_some() => {
                let level = twin.levels_behind(vec![gate]).pop();
                Refuter::Search(level.map_or(last, |level| premises[level - 1]).motive)
            }
            // Of a decision and a limit that it runs into, the limit is the news.
            Some(Blame::Imposition | Blame::Late(_)) if last.motive == Motive::Decision => {
                Refuter::Search(used.iter().map(|premise| premise.motive).max().unwrap_or_default())
            }
            Some(Blame::Imposition | Blame::Late(_)) => Refuter::Search(last.motive),
            _ => Refuter::Other,
        };
        let owners = atoms.clone().map_or(Vec::new(), |atoms| twin.owners_behind(atoms));
        Diagnosis { owners, ..diagnosis(refuter, used, self.variables(twin, atoms)) }
    }

    fn read_search(&self, searched: &Solver, premises: &[&Premise], journal: &Journal) -> Diagnosis {
        let Journal { cut_for, has_tried, .. } = *journal;
        let needs_nogoods = searched.is_recording && searched.nogoods() > 0 && searched.blame().is_some();
        let last_motive = premises.last().map_or(Motive::Decision, |premise| premise.motive);
        let refuter = match (cut_for, searched.blame()) {
            (Some(motive), _) => Refuter::Search(motive),
            (_, Some(Blame::Owner(owner))) => Refuter::Constraint(owner),
            (_, Some(Blame::Imposition)) if !has_tried && last_motive != Motive::Decision => {
                Refuter::Search(last_motive)
            }
            (_, Some(_)) if needs_nogoods && !has_tried => Refuter::Nogood,
            _ => Refuter::Other,
        };
        let atoms = searched.blame().filter(|_| !has_tried).and_then(|_| searched.conflict_atoms());
        let levels = atoms.clone().map(|atoms| searched.levels_behind(atoms));
        // Learning takes the bound for granted, so any nogood may rest on it.
        let is_used = |premise: &&Premise| {
            premise.motive == Motive::Bound || levels.as_ref().is_none_or(|it| it.binary_search(&premise.level).is_ok())
        };
        let used = premises.iter().copied().filter(is_used);
        Diagnosis { needs_nogoods, ..diagnosis(refuter, used, self.variables(searched, atoms)) }
    }

    fn variables(&self, solver: &Solver, atoms: Option<Vec<Atom>>) -> Vec<usize> {
        let is_wanted = |variable: usize| self.is_wanted.get(variable) == Some(&true);
        atoms.map_or(Vec::new(), |atoms| solver.variables_behind(atoms, is_wanted))
    }
}

fn diagnosis<'p>(refuter: Refuter, used: impl IntoIterator<Item = &'p Premise>, variables: Vec<usize>) -> Diagnosis {
    let (mut decisions, mut motives) = (Vec::new(), Vec::new());
    for premise in used {
        match premise.motive {
            Motive::Decision => decisions.push(premise.node),
            motive if refuter != Refuter::Search(motive) => motives.push(motive),
            _ => {}
        }
    }
    decisions.dedup();
    tiny_sort::stable::sort(&mut motives);
    motives.dedup();
    Diagnosis { refuter, decisions, motives, owners: Vec::new(), needs_nogoods: false, variables }
}
