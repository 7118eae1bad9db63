//! The one watcher of a search, which serves all who want to see it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clpzinc_solver_core::search::Outcome;
use clpzinc_solver_core::search::program::Register;

use super::pace::Pace;
use super::progress::Progress;
use super::record::{Recorder, Recording};
use super::trace::Trace;
use super::words::{Causes, Narrator};
use crate::diagnostics::{Result, SourceMap};
use crate::flat::{FlatModel, Objective, ObjectiveScale, Operand, Score, VarId};
use crate::pipeline::{Compiled, SolutionPrinter};
use crate::solve::search::Sighting;

/// What is wanted of a search besides its solutions.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    /// Print each decision, read and failure on standard error.
    pub trace: bool,
    /// As `trace`, and wait for a line of standard input after each node.
    pub step: bool,
    /// Keep the tree.
    pub record: bool,
    pub progress: Option<Arc<Progress>>,
}

impl Watch {
    /// Whether nodes are to be described in the user's terms, which takes the goal's tree.
    pub fn needs_words(&self) -> bool {
        self.trace || self.step || self.record
    }

    pub fn is_wanted(&self) -> bool {
        self.needs_words() || self.progress.is_some()
    }
}

pub struct Onlooker<'a> {
    objective: Option<Operand>,
    scale: ObjectiveScale,
    progress: Option<Arc<Progress>>,
    narrator: Option<Narrator<'a>>,
    causes: Causes<'a>,
    trace: Option<Trace>,
    pace: Option<Pace>,
    recorder: Option<Recorder>,
}

impl<'a> Onlooker<'a> {
    pub fn new(
        watch: &Watch,
        interrupt: &Arc<AtomicBool>,
        compiled: &'a mut Compiled,
        flat: &'a FlatModel,
        printer: &mut SolutionPrinter,
        sources: &'a SourceMap,
    ) -> Result<Onlooker<'a>> {
        let objective = match flat.objective {
            Objective::Satisfy => None,
            Objective::Minimize(objective) | Objective::Maximize(objective) => Some(objective),
        };
        let narrator = watch.needs_words().then(|| Narrator::new(compiled, flat, objective, printer, sources));
        Ok(Onlooker {
            objective,
            scale: flat.objective_scale,
            progress: watch.progress.clone(),
            narrator: narrator.transpose()?,
            causes: Causes::new(&flat.origins, sources),
            trace: (watch.trace || watch.step).then(Trace::default),
            pace: watch.step.then(|| Pace::new(Arc::clone(interrupt))),
            recorder: watch.record.then(Recorder::default),
        })
    }

    /// By site, those that the words for an instruction need. `None` if no words are wanted.
    pub fn wanted_registers(&self) -> Option<Vec<Vec<Register>>> {
        self.narrator.as_ref().map(Narrator::wanted_registers)
    }

    /// Those that the reason for a failure may name. `None` if no reasons are wanted.
    pub fn named_variables(&self) -> Option<Vec<VarId>> {
        self.narrator.as_ref().map(|narrator| narrator.variables().own_flat())
    }

    pub fn see(&mut self, sighting: &Sighting<'_>) {
        let outcome = sighting.visit.outcome;
        let objective = self.objective.filter(|_| outcome == Outcome::Solution).map(|objective| match objective {
            Operand::Const(value) => value,
            Operand::Var(var) => sighting.domains.min(sighting.views[var.index()]),
        });
        let objective = objective.map(|held| Score { held, scale: self.scale });
        if let Some(progress) = &self.progress {
            progress.count_node(outcome == Outcome::Failed);
            objective.into_iter().for_each(|value| progress.improve(value));
        }
        let Some(narrator) = &mut self.narrator else { return };
        let account = narrator.account(sighting);
        let failure = sighting.diagnosis.as_ref().map(|diagnosis| self.causes.failure(diagnosis, narrator.variables()));
        let is_shown =
            self.trace.as_mut().is_some_and(|trace| trace.print(sighting.visit, &account, objective, failure.as_ref()));
        self.pace.iter().filter(|_| is_shown).for_each(Pace::wait);
        if let Some(recorder) = &mut self.recorder {
            recorder.add(sighting, account, objective, narrator.variables());
            failure.into_iter().for_each(|failure| recorder.add_failure(failure));
        }
    }

    /// The tree, if it was asked for.
    pub fn finish(self) -> Option<Recording> {
        Some(self.recorder?.finish(&mut self.narrator?))
    }
}
