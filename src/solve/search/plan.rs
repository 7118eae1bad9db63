//! The whole search of a model: its annotations, then the solver's own labelling, under any restart schedule.

use clpzinc_solver_core::search::program::Mode;
use clpzinc_solver_core::search::{
    Cutoff, Objective, Patience, Strategy, label_objective, restart_and_improve, restart_on_schedule, sequence,
};
use clpzinc_solver_core::{Solver, View};

use crate::annotations::{legacy_mode, mode};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::FlatModel;
use crate::solve::search::arguments::{Variables, fault};
use crate::solve::search::free::{alternate_with_free, free_cutoff, is_free_by_default, kept_variables};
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

/// `views` holds the kernel's variable for each flat one.
pub(super) fn plan(
    model: &FlatModel,
    solver: &mut Solver,
    views: &[View],
    settings: &Settings,
    log: Option<Log>,
) -> Result<Plan> {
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
    let rest = if searches.is_empty() { default_search(model, views) } else { remaining_decisions(model, views) };
    let Translator { objective, cutoff, neighbourhoods, mut warnings, variables, labelled, .. } = translator;
    let calls = Calls::of(model)?;

    let mut is_free = settings.free_search || model.search.is_empty() && is_free_by_default(settings);
    if is_free && mode(model) > Some(Mode::Complete) {
        is_free = false;
        let message = "free search is not used, because this strategy decides which solutions there are";
        warnings.push(Diagnostic::warning(Span::NONE, message));
    }

    // Guesses go first: after a search that fixes their variables they would have no effect.
    let mut strategy = sequence(hints.into_iter().chain(searches).chain([rest]));
    if is_free {
        // Branching on an introduced variable could repeat a solution, unless the objective's bound prevents that. It could
        // also make `complete()` true for no reason.
        let keeps_to_decisions = objective.is_none() || calls.as_ref().is_some_and(Calls::has_complete);
        strategy = alternate_with_free(strategy, model, views, settings, keeps_to_decisions);
    }
    strategy = sequence([strategy].into_iter().chain(objective.map(label_objective)));
    if let Some(calls) = calls {
        check_steerable(model, !neighbourhoods.is_empty())?;
        // The restarts of a free search are not the model's, so its `status()` does not show them.
        let unstated = if is_free { Patience::Renewed(free_cutoff(settings)) } else { Patience::Endless };
        let strategy = steer(strategy, calls, cutoff.map_or(unstated, Patience::Until), model, &variables, settings)?;
        return Ok(Plan { strategy, objective, warnings, is_free: false });
    }
    let cutoff = cutoff.or((!neighbourhoods.is_empty()).then_some(NEIGHBOURHOOD_CUTOFF));
    if let Some(objective) = objective.filter(|_| is_free && cutoff.is_none()) {
        strategy =
            restart_and_improve(free_cutoff(settings), kept_variables(labelled, objective, model, views), strategy);
    } else if let Some(cutoff) = cutoff.or(is_free.then_some(free_cutoff(settings))) {
        strategy = restart_on_schedule(cutoff, neighbourhoods, strategy);
    }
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
