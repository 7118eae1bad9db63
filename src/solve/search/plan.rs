//! The whole search of a model: its annotations, then the solver's own labelling, under any restart schedule.

use clpzinc_solver_core::search::program::Mode;
use clpzinc_solver_core::search::{
    Cutoff, Neighbourhood, Objective, Patience, Strategy, label_objective, restart_on_schedule, sequence, with_floats,
};

use crate::annotations::{legacy_mode, mode};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::FlatModel;
use crate::solve::post::Posted;
use crate::solve::search::arguments::{Variables, fault};
use crate::solve::search::floats::floats_of;
use crate::solve::search::free::{Free, free_cutoff, searches_freely};
use crate::solve::search::labelling::{default_search, remaining_decisions};
use crate::solve::search::on_restart::{Calls, steer};
use crate::solve::search::settings::Settings;
use crate::solve::search::translate::{Translator, is_search};
use crate::solve::search::watch::Log;

/// The schedule of `relax_and_reconstruct`, which acts at restarts, in a model that asks for none.
const NEIGHBOURHOOD_CUTOFF: Cutoff = Cutoff::Luby(100);

pub(super) struct Plan {
    pub strategy: Strategy,
    pub objective: Option<Objective>,
    pub warnings: Vec<Diagnostic>,
    /// Whether each thread may run a free search of its own.
    pub is_free: bool,
}

pub(super) fn plan(model: &FlatModel, posted: &mut Posted, settings: &Settings, log: Option<Log>) -> Result<Plan> {
    let Posted { solver, views, floats } = posted;
    let views = &views[..];
    let mut translator = Translator::new(model, Variables { solver, views })?;
    translator.log = log;
    let (mut hints, mut searches) = (Vec::new(), Vec::new());
    for annotation in &model.search {
        let strategy = match legacy_mode(annotation) {
            Some(mode) => translator.legacy_program(annotation, mode)?,
            None => translator.search(annotation)?,
        };
        if is_search(annotation) { &mut searches } else { &mut hints }.push(strategy);
    }
    let rest = match (searches.is_empty(), floats.is_empty() || translator.objective.is_none()) {
        // The linear program knows better where the optimum is.
        (_, false) => sequence([]),
        (true, _) => default_search(model, views),
        (false, _) => remaining_decisions(model, views),
    };
    let Translator { objective, cutoff, neighbourhoods, mut warnings, variables, labelled, .. } = translator;
    let calls = Calls::of(model)?;

    let is_free = searches_freely(model, settings);
    if settings.free_search && mode(model) > Some(Mode::Complete) {
        let message = "free search is not used, because this strategy decides which solutions there are";
        warnings.push(Diagnostic::warning(Span::NONE, message));
    }

    let cutoff_or_default = cutoff.or((!neighbourhoods.is_empty()).then_some(NEIGHBOURHOOD_CUTOFF));
    // Guesses go first: after a search that fixes their variables they would have no effect.
    let mut strategy = sequence(hints.into_iter().chain(searches).chain([rest]));
    if !floats.is_empty() {
        if calls.is_some() {
            return Err(fault("the `on_restart` functions cannot be used with float variables"));
        }
        let scheduled = move |strategy| match cutoff_or_default {
            Some(cutoff) => restart_on_schedule(cutoff, neighbourhoods, strategy),
            None => strategy,
        };
        let strategy = with_floats(floats_of(model, views, floats.clone()), strategy, scheduled);
        return Ok(Plan { strategy, objective, warnings, is_free });
    }
    let free = Free { model, views, settings, objective, labelled, variables: variables.solver.variables().collect() };
    let with_objective = |strategy| sequence([strategy].into_iter().chain(objective.map(label_objective)));
    if let Some(calls) = calls {
        check_steerable(model, !neighbourhoods.is_empty())?;
        if is_free {
            // Branching on an introduced variable could repeat a solution, unless the objective's bound prevents that. It
            // could also make `complete()` true for no reason.
            strategy = free.alternation(strategy, objective.is_none() || calls.has_complete());
        }
        // The restarts of a free search are not the model's, so its `status()` does not show them.
        let unstated = if is_free { Patience::Renewed(free_cutoff(settings)) } else { Patience::Endless };
        let patience = cutoff.map_or(unstated, Patience::Until);
        let strategy = steer(with_objective(strategy), calls, patience, model, &variables, settings)?;
        return Ok(Plan { strategy, objective, warnings, is_free: false });
    }
    let strategy = if is_free {
        free.portfolio(strategy, cutoff, neighbourhoods.iter().flat_map(Neighbourhood::variables).copied().collect())
    } else if let Some(cutoff) = cutoff_or_default {
        restart_on_schedule(cutoff, neighbourhoods, with_objective(strategy))
    } else {
        with_objective(strategy)
    };
    Ok(Plan { strategy, objective, warnings, is_free })
}

fn check_steerable(model: &FlatModel, has_neighbourhoods: bool) -> Result<()> {
    if has_neighbourhoods {
        return Err(fault(
            "`relax_and_reconstruct` and the `on_restart` functions would both choose the neighbourhood",
        )
        .with_help("keep one of them"));
    }
    if mode(model) >= Some(Mode::Exact) {
        return Err(fault("the `on_restart` functions cannot be used with a goal that runs exactly")
            .with_help("`-v` says why it runs exactly"));
    }
    Ok(())
}
