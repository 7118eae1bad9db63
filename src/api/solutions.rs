//! Decides which of the solver's solutions are reported, and when the search has gone far enough.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};

use clpzinc_solver_core::search::Ending;
use rustc_hash::FxHashSet;

use super::options::SolveOptions;
use super::results::{Solution, Status};
use super::values::{Contents, Values};
use crate::diagnostics::Result;
use crate::fingerprint::fingerprint;
use crate::flat::{Objective, Operand, Score};
use crate::pipeline::{Printed, SolutionPrinter};

pub struct Solutions<'a> {
    options: &'a SolveOptions,
    printer: &'a mut SolutionPrinter,
    report: &'a mut dyn FnMut(&Solution) -> ControlFlow<()>,
    objective: Option<Operand>,
    /// The best solution so far, if only the last is to be reported.
    held_back: Option<Vec<i64>>,
    /// Fingerprints of the solutions reported.
    seen: FxHashSet<u128>,
    counted: u64,
    last_piece: usize,
    pub reported: u64,
    pub last_objective: Option<Score>,
}

impl<'a> Solutions<'a> {
    pub fn new(
        options: &'a SolveOptions,
        objective: Objective,
        printer: &'a mut SolutionPrinter,
        report: &'a mut dyn FnMut(&Solution) -> ControlFlow<()>,
    ) -> Solutions<'a> {
        let objective = match objective {
            Objective::Satisfy => None,
            Objective::Minimize(objective) | Objective::Maximize(objective) => Some(objective),
        };
        let seen = FxHashSet::default();
        Solutions {
            options,
            printer,
            report,
            objective,
            held_back: None,
            seen,
            counted: 0,
            last_piece: 0,
            reported: 0,
            last_objective: None,
        }
    }

    /// Takes a solution from the solver, and says whether to look for another.
    pub fn found(&mut self, piece: usize, values: &[i64], interrupt: &AtomicBool) -> Result<ControlFlow<()>> {
        let options = self.options;
        options.has_solution.store(true, Ordering::Relaxed);
        self.last_piece = piece;
        let held = self.objective.map(|objective| match objective {
            Operand::Const(value) => value,
            Operand::Var(var) => values[var.index()],
        });
        self.last_objective = held.map(|held| self.printer.score(held));
        if options.wants_only_best(self.objective.is_some()) {
            values.clone_into(self.held_back.get_or_insert_default());
            return Ok(ControlFlow::Continue(()));
        }
        let is_refused = self.report(values)?.is_break();
        let is_enough = options.limit(self.objective.is_some()).is_some_and(|limit| self.counted >= limit);
        // Threads may be far ahead of the printing. Only of an optimisation is their last solution worth waiting for.
        let is_late = self.objective.is_none() && interrupt.load(Ordering::Relaxed);
        Ok(if is_refused || is_enough || is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn report(&mut self, values: &[i64]) -> Result<ControlFlow<()>> {
        let Printed { text, sections, json_sections, values, checker_data } = self.printer.print(values)?;
        let shown = || match self.options.every_section {
            true => fingerprint(&sections),
            false => fingerprint((&text, Contents(&values))),
        };
        let is_new = (!self.options.non_unique).then(shown).is_none_or(|shown| self.is_new(shown));
        self.counted += u64::from(is_new || self.objective.is_some());
        if !is_new {
            return Ok(ControlFlow::Continue(()));
        }
        self.reported += 1;
        let piece = self.options.shard.map(|_| self.last_piece);
        Ok((self.report)(&Solution {
            text,
            values: Values::of(&values)?,
            sections,
            objective: self.last_objective.and_then(Score::integer),
            float_objective: self.last_objective.and_then(Score::float),
            score: self.last_objective,
            piece,
            json_sections,
            checker_data,
        }))
    }

    fn is_new(&mut self, fingerprint: u128) -> bool {
        // The last text of an optimisation must be that of the best solution, even if a worse one had it too.
        if self.objective.is_some() {
            self.seen.retain(|&last| last == fingerprint);
        }
        self.seen.insert(fingerprint)
    }

    /// Reports the solution that was held back, if any.
    pub fn finish(&mut self) -> Result<()> {
        self.held_back.take().map_or(Ok(()), |values| self.report(&values).map(drop))
    }

    pub fn status(&self, ending: Ending) -> Status {
        let is_complete = ending == Ending::Exhausted && self.options.shard.is_none();
        Status::of(is_complete, self.reported > 0, self.objective.is_some())
    }
}
