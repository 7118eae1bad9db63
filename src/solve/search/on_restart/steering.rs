//! The values of the `on_restart` functions in each run.

use std::ops::RangeInclusive;

use clpzinc_solver_core::search::{Patience, RunEnd, Steering, Strategy, steered};
use clpzinc_solver_core::{Atom, Domains, View};

use crate::diagnostics::Result;
use crate::flat::{FlatModel, Operand};
use crate::solve::search::arguments::Variables;
use crate::solve::search::on_restart::calls::Calls;
use crate::solve::search::on_restart::counters::Counters;
use crate::solve::search::settings::Settings;

/// Cases of the library's `STATUS`. There is no `OPT`, because a run ends at its first solution.
const START: i64 = 1;
const UNKNOWN: i64 = 2;
const UNSAT: i64 = 3;
const SAT: i64 = 4;

/// `search` in runs that follow the calls.
pub(in crate::solve::search) fn steer(
    search: Strategy,
    calls: Calls,
    patience: Patience,
    model: &FlatModel,
    variables: &Variables,
    settings: &Settings,
) -> Result<Strategy> {
    let views =
        |operands: Vec<Operand>| operands.into_iter().map(|it| variables.operand(it)).collect::<Result<Vec<_>>>();
    let (results, markers) = (views(calls.results().collect())?, views(calls.markers.clone())?);
    let recalled = views(calls.solution_values.iter().map(|recall| recall.subject).collect())?;
    let followed = views(calls.last_values.iter().map(|recall| recall.subject).collect())?;
    let least = |subject| match subject {
        Operand::Var(variable) => model.variable(variable).domain.min().filter(|&least| least > i64::MIN),
        Operand::Const(value) => Some(value),
    };
    // With the markers first, one is true in a solution only if it has to be.
    let rest = markers.iter().chain(&results).copied().chain(variables.solver.variables()).collect();
    let values = Values {
        counters: Counters::of(model, &calls, settings)?,
        last_values: calls.last_values.iter().map(|recall| least(recall.subject)).collect(),
        is_last_run: false,
        calls,
        results,
        markers,
        recalled,
        followed,
    };
    Ok(steered(values, patience, search, rest))
}

struct Values {
    calls: Calls,
    counters: Option<Counters>,
    /// In the order of [`Calls::results`].
    results: Vec<View>,
    markers: Vec<View>,
    /// The subjects of `sol`, and of `last_val`.
    recalled: Vec<View>,
    followed: Vec<View>,
    last_values: Vec<Option<i64>>,
    is_last_run: bool,
}

impl Steering for Values {
    fn remembered(&self) -> Vec<View> {
        [&self.recalled[..], &self.markers].concat()
    }

    fn is_random(&self) -> bool {
        !self.calls.draws.is_empty()
    }

    fn next_run(
        &mut self,
        last: Option<RunEnd>,
        solution: &[i64],
        draw: &mut dyn FnMut(RangeInclusive<i64>) -> i64,
    ) -> Option<Vec<Atom>> {
        let Values { calls, last_values, is_last_run, .. } = self;
        if *is_last_run || solution.iter().skip(self.recalled.len()).any(|&marker| marker == 1) {
            return None;
        }
        let status = match last {
            None => START,
            Some(RunEnd::Undecided) => UNKNOWN,
            Some(RunEnd::Exhausted) => UNSAT,
            Some(RunEnd::Solved) => SAT,
        };
        // A result that has no value yet stays open, so it rules nothing out.
        let values = (calls.statuses.iter().map(|_| Some(status)))
            .chain(last_values.iter().copied())
            .chain((0..self.recalled.len()).map(|place| solution.get(place).copied()))
            .chain(calls.draws.iter().map(|(values, _)| Some(draw(values.clone()))));
        let (atoms, values): (Vec<Atom>, Vec<(Operand, i64)>) = (values.zip(calls.results().zip(&self.results)))
            .filter_map(|(value, (result, view))| Some((view.equals(value?), (result, value?))))
            .unzip();
        if let Some(counters) = &mut self.counters {
            counters.with(&values, |value_of| {
                *is_last_run = calls.markers.iter().any(|&marker| value_of(marker) == Some(1));
                for (recall, last) in calls.last_values.iter().zip(last_values) {
                    *last = value_of(recall.subject).or(*last);
                }
            });
        }
        Some(atoms)
    }

    fn see(&mut self, domains: &Domains) {
        for (&subject, last) in self.followed.iter().zip(&mut self.last_values) {
            *last = domains.value(subject).or(*last);
        }
    }
}
