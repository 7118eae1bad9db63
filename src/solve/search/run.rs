//! Posts a flat model, searches it, and hands over each solution.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use clpzinc_solver_core::search::{Ending, Inquest, Search, Statistics, Twin, Visit};
use clpzinc_solver_core::{Domains, Learning, MAX_VALUE};

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::FlatModel;
use crate::solve::post::{Posted, overflow, post};
use crate::solve::search::free::searches_freely;
use crate::solve::search::plan::{Plan, plan};
use crate::solve::search::settings::Settings;
use crate::solve::search::watch::{Log, Watcher};

/// In units of the solver's work: about a hundredth of a second.
const SCOUT_SLICE: u64 = 500_000;

/// How a search went.
#[derive(Debug)]
pub(crate) struct Report {
    /// `Stopped` also when the caller wanted no more solutions.
    pub ending: Ending,
    pub statistics: Statistics,
    pub propagations: u64,
    pub work: u64,
    pub nogoods: u64,
    pub propagators: usize,
    pub variables: usize,
    /// The time from the first propagation on.
    pub solve_time: Duration,
}

impl Report {
    /// Whether the model failed before any node was explored.
    pub fn is_refuted_at_once(&self) -> bool {
        self.ending == Ending::Exhausted && self.statistics.nodes == 0 && self.statistics.failures > 0
    }
}

/// Calls `on_solution` with the value of each flat variable in each solution, until it breaks or the search ends.
///
/// Errors and warnings have no span: they concern the solve item.
pub(crate) fn run(
    model: &FlatModel,
    settings: &Settings,
    mut watcher: Option<Watcher<'_>>,
    mut on_warning: impl FnMut(Diagnostic),
    mut on_solution: impl FnMut(&[i64], &Statistics) -> ControlFlow<()>,
) -> Result<Report> {
    let mut posted = post(model, searches_freely(model, settings))?;
    let log = watcher.as_mut().and_then(|watcher| watcher.wanted_registers.take()).map(Log::new);
    let Plan { strategy, objective, warnings, .. } = plan(model, &mut posted, settings, log.clone())?;
    let Posted { mut solver, views, floats } = posted;
    warnings.into_iter().for_each(&mut on_warning);

    let open: Vec<_> = views.iter().copied().enumerate().filter(|&(_, view)| !solver.is_fixed(view)).collect();
    solver.set_work_limit(settings.work_limit);
    let started = Instant::now();
    let mut options = settings.options.clone();
    options.objective = objective;
    let diagnosis = Cell::new(None);
    let mut search = Search::new(&mut solver, strategy, options).map_err(|error| settings.fault(error))?;
    if settings.options.learning == Learning::On && search.learning() == Learning::Off {
        on_warning(learning_warning());
    }
    search.scout_with(SCOUT_SLICE, || {
        let twin = floats.is_empty().then(|| post(model, true))?.ok()?;
        Some(Twin::new(twin.solver, views.iter().copied().zip(twin.views)))
    });
    if let Some(mut watcher) = watcher {
        let (views, log, diagnosis) = (&views, log.unwrap_or_default(), &diagnosis);
        if let Some(named) = watcher.named_variables.take() {
            let mut twin = post(model, searches_freely(model, settings))?;
            plan(model, &mut twin, settings, None)?;
            // A model that failed in flattening has lost its variables.
            let named = named.iter().filter_map(|it| views.get(it.index())).map(|view| view.variable());
            let interrupt = &settings.options.limits.interrupt;
            search.hold(Inquest::new(twin.solver, named, interrupt.clone(), |found| diagnosis.set(Some(found))));
        }
        search.observe(move |visit: &Visit, domains: &Domains| {
            log.show(&mut watcher, (visit, diagnosis.take()), domains, views);
        });
    }
    let mut values: Vec<i64> = views.iter().map(|&view| search.solver().min(view)).collect();
    let mut ordered_overflow = if model.search.is_empty() { None } else { overflow(model) };
    while let Some(solution) = search.next_solution().map_err(|error| settings.fault(error))? {
        // The model's own search may have passed over an earlier solution.
        if solution.range_was_exceeded()
            && let Some(error) = ordered_overflow.take()
        {
            return Err(error);
        }
        open.iter().for_each(|&(index, view)| values[index] = solution.min(view));
        if on_solution(&values, &search.statistics()).is_break() {
            break;
        }
    }

    let searched = search.solver();
    if searched.range_was_exceeded() && search.ending() == Some(Ending::Exhausted) {
        on_warning(range_warning(model)?);
    }
    let report = Report {
        ending: search.ending().unwrap_or(Ending::Stopped),
        statistics: search.statistics(),
        work: searched.work(),
        nogoods: searched.nogoods(),
        propagations: searched.propagations(),
        propagators: searched.propagator_count(),
        variables: searched.variable_count() - 1,
        solve_time: started.elapsed(),
    };
    settings.dispose(search);
    settings.dispose(solver);
    Ok(report)
}

fn learning_warning() -> Diagnostic {
    Diagnostic::warning(
        Span::NONE,
        "`--learning on` is not followed, because it could change this strategy's solutions",
    )
    .with_help("`-v` says why it runs exactly")
}

/// For a search that has ended after the range cut something off. That is an error if it may have been a product.
pub(crate) fn range_warning(model: &FlatModel) -> Result<Diagnostic> {
    if let Some(error) = overflow(model) {
        return Err(error);
    }
    let message = format!("solutions that need integers beyond ±{MAX_VALUE} were not looked for");
    Ok(Diagnostic::warning(Span::NONE, message).with_help("give the variables tighter bounds"))
}
