//! Decides whether a flat model has a solution, perhaps under assumptions. Its search and its objective play no part.

use std::ops::ControlFlow;

use clpzinc_solver_core::search::Ending;
use clpzinc_solver_core::search::prover::{self, Prover};
use clpzinc_solver_core::{Atom, View};
use rustc_hash::FxHashSet;

use crate::diagnostics::Result;
use crate::flat::{FlatModel, VarId};
use crate::solve::post::{Posted, post};
use crate::solve::search::{Settings, run};

/// About what a node of a search over floats costs. The solver does not count all of that as work.
const WORK_PER_NODE: u64 = 2000;

/// A bound on the solver's work, which unlike one on time gives the same answer in each run.
pub(crate) type Effort = u64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer<Core> {
    Refuted(Core),
    Solved,
    /// The effort or the time ran out.
    Unfinished,
    /// No effort would tell.
    Undecidable,
}

/// What is known of a refutation without assumptions.
pub(crate) struct Refutation {
    pub work: Effort,
    /// Whether it says nothing of values beyond the solver's range.
    pub exceeds_range: bool,
}

/// A model without floats on a learning solver, which keeps its nogoods from one question to the next.
pub(crate) struct Questioned {
    prover: Prover,
    views: Vec<View>,
}

impl Questioned {
    /// Gives nothing if the first propagation takes too long.
    pub fn new(model: &FlatModel, settings: &Settings, effort: Effort) -> Result<Option<Questioned>> {
        let Posted { mut solver, views, .. } = post(model, true)?;
        solver.set_interrupt_flag(settings.options.limits.interrupt.clone());
        solver.set_deadline(settings.options.limits.deadline);
        Ok(Prover::new(solver, effort).map(|prover| Questioned { prover, views }))
    }

    pub fn work(&self) -> Effort {
        self.prover.solver.work()
    }

    /// Fixes a Boolean for all later questions.
    pub fn fix(&mut self, boolean: VarId, value: bool) {
        self.prover.require(if value { self.is_true(boolean) } else { !self.is_true(boolean) });
    }

    /// Has the search try false for a Boolean first.
    pub fn avoid(&mut self, boolean: VarId) {
        self.prover.avoid(self.is_true(boolean));
    }

    /// Assumes that these Booleans are true. A refutation comes with the positions of those that it used.
    pub fn ask(&mut self, assumed: &[VarId], effort: Effort) -> Answer<Vec<usize>> {
        let atoms: Vec<Atom> = assumed.iter().map(|&boolean| self.is_true(boolean)).collect();
        match self.prover.ask(&atoms, self.work().saturating_add(effort)) {
            prover::Answer::Refuted(count) => {
                let mut core: FxHashSet<Atom> = self.prover.core(count).into_iter().collect();
                Answer::Refuted((0..count).filter(|&position| core.remove(&atoms[position])).collect())
            }
            prover::Answer::Solved => Answer::Solved,
            prover::Answer::Unknown => Answer::Unfinished,
        }
    }

    fn is_true(&self, boolean: VarId) -> Atom {
        self.views[boolean.index()].at_least(1)
    }
}

pub(crate) fn decide(model: &FlatModel, settings: &Settings, effort: Effort) -> Result<Answer<Refutation>> {
    if model.has_floats() {
        return decide_with_floats(model, settings, effort);
    }
    let Some(mut questioned) = Questioned::new(model, settings, effort)? else { return Ok(Answer::Unfinished) };
    Ok(questioned
        .ask(&[], effort)
        .map(|_| Refutation { work: questioned.work(), exceeds_range: questioned.prover.solver.range_was_exceeded() }))
}

fn decide_with_floats(model: &FlatModel, settings: &Settings, effort: Effort) -> Result<Answer<Refutation>> {
    let (mut settings, mut exceeds_range) = (settings.clone(), false);
    (settings.options.limits.nodes, settings.work_limit) = (Some(effort / WORK_PER_NODE + 1), Some(effort));
    // Without annotations, the range is all that there is to warn of.
    let report = run(model, &settings, None, |_| exceeds_range = true, |_, _| ControlFlow::Break(()))?;
    Ok(match report.ending {
        _ if report.statistics.solutions > 0 => Answer::Solved,
        Ending::Exhausted => Answer::Refuted(Refutation {
            work: report.work.max(report.statistics.nodes * WORK_PER_NODE),
            exceeds_range,
        }),
        Ending::Stopped => Answer::Unfinished,
        _ => Answer::Undecidable,
    })
}

impl<Core> Answer<Core> {
    pub fn map<Other>(self, convert: impl FnOnce(Core) -> Other) -> Answer<Other> {
        match self {
            Answer::Refuted(core) => Answer::Refuted(convert(core)),
            Answer::Solved => Answer::Solved,
            Answer::Unfinished => Answer::Unfinished,
            Answer::Undecidable => Answer::Undecidable,
        }
    }
}
