//! Runs a search on several threads, or one shard of it, if that gives the answer that one thread would.

use std::ops::ControlFlow;
use std::time::Instant;

use clpzinc_solver_core::search::parallel::{Cut, Hindrance, Member, Piece, Summary, cut, race, share};
use clpzinc_solver_core::search::{Ending, Statistics};
use clpzinc_solver_core::{Learning, Solver};

use crate::diagnostics::{Diagnostic, Result, Span, with_large_stack};
use crate::fingerprint::fingerprint;
use crate::flat::FlatModel;
use crate::shard::Shard;
use crate::solve::post::post;
use crate::solve::search::free::searches_freely;
use crate::solve::search::plan::{Plan, plan};
use crate::solve::search::run::{Report, range_warning};
use crate::solve::search::settings::Settings;

/// How the search of a shard was cut.
pub(crate) struct Division {
    pub shard: Shard,
    pub pieces: usize,
    pub fingerprint: u128,
}

/// A search that is ready for threads.
pub(crate) struct Divided<'m> {
    model: &'m FlatModel,
    settings: Settings,
    work: Work,
    /// What the preparation alone has to report.
    report: Report,
    range_was_exceeded: bool,
    started: Instant,
}

enum Work {
    Race,
    /// Each with its number in the whole cut.
    Pieces(Vec<(usize, Piece)>),
    /// A limit was reached during the cut.
    Stopped,
}

/// Gets ready for threads or a shard. It gives nothing if one thread is to run the whole search as usual.
///
/// `on_division` is called for a shard, unless a limit is reached first.
pub(crate) fn divide<'m>(
    model: &'m FlatModel,
    settings: &Settings,
    mut on_warning: impl FnMut(Diagnostic),
    on_division: impl FnOnce(Division),
) -> Result<Option<Divided<'m>>> {
    if settings.threads <= 1 && settings.shard.is_none() {
        return Ok(None);
    }
    let mut posted = post(model, searches_freely(model, settings))?;
    let Plan { strategy, objective, warnings, is_free } = plan(model, &mut posted, settings, None)?;
    let mut solver = posted.solver;
    let started = Instant::now();
    let mut settings = settings.clone();
    settings.options.objective = objective;

    let work = if is_free && !settings.shows_nodes {
        Some(Work::Race)
    } else {
        let wanted = settings.shard.map_or(1, Shard::pieces_wanted);
        let mut cut = cut(&mut solver, strategy, &settings.options, wanted).map_err(|error| settings.fault(error))?;
        if settings.shows_nodes {
            cut.hindrance = Some(Hindrance::Indivisible("`--step` or `--trace`"));
        }
        match (settings.shard, cut.hindrance) {
            _ if cut.is_stopped => Some(Work::Stopped),
            (Some(shard), _) => share_of(shard, cut, &mut settings, &mut on_warning, on_division),
            (None, None) => Some(Work::Pieces(cut.pieces.into_iter().enumerate().collect())),
            (None, Some(hindrance)) => {
                on_warning(one_thread_warning(hindrance));
                None
            }
        }
    };
    Ok(work.map(|work| {
        warnings.into_iter().for_each(on_warning);
        let (report, range_was_exceeded) = (first_report(&solver, started), solver.range_was_exceeded());
        Divided { model, settings, work, report, range_was_exceeded, started }
    }))
}

fn one_thread_warning(hindrance: Hindrance) -> Diagnostic {
    let warning = |reason: &str| Diagnostic::warning(Span::NONE, format!("the search runs on one thread: {reason}"));
    match hindrance {
        Hindrance::Indivisible(what) => warning(&format!("it uses {what}")),
        Hindrance::Learning => warning("its order depends on domains, and so on what has been learnt")
            .with_help("with `--learning off` it runs on all threads"),
        _ => warning("its choices are random, or depend on the nodes before")
            .with_help("with `-f` the threads run searches of their own"),
    }
}

/// A search that cannot be cut is one piece, which the first shard runs as usual.
fn share_of(
    shard: Shard,
    cut: Cut,
    settings: &mut Settings,
    on_warning: &mut impl FnMut(Diagnostic),
    on_division: impl FnOnce(Division),
) -> Option<Work> {
    if let Some(Hindrance::Indivisible(what)) = cut.hindrance {
        let message = format!("the search runs on one thread of shard 1: it uses {what}");
        on_warning(Diagnostic::warning(Span::NONE, message));
        on_division(Division { shard, pieces: 1, fingerprint: 0 });
        return (!shard.owns(0)).then_some(Work::Pieces(Vec::new()));
    }
    // With an objective the order follows the bound as well, and no shard knows that.
    let options = &mut settings.options;
    if cut.hindrance == Some(Hindrance::Learning) && options.learning == Learning::Auto && options.objective.is_none() {
        options.learning = Learning::Off;
    }
    on_division(Division { shard, pieces: cut.pieces.len(), fingerprint: fingerprint(&cut.pieces) });
    Some(Work::Pieces(cut.pieces.into_iter().enumerate().filter(|&(number, _)| shard.owns(number)).collect()))
}

fn first_report(solver: &Solver, started: Instant) -> Report {
    Report {
        ending: Ending::Stopped,
        statistics: Statistics::default(),
        propagations: solver.propagations(),
        nogoods: 0,
        work: 0,
        propagators: solver.propagator_count(),
        variables: solver.variable_count() - 1,
        solve_time: started.elapsed(),
    }
}

impl Divided<'_> {
    /// Calls `on_solution` with the number of a piece and the value of each flat variable.
    pub fn run(
        self,
        mut on_warning: impl FnMut(Diagnostic),
        mut on_solution: impl FnMut(usize, &[i64]) -> ControlFlow<()>,
    ) -> Result<Report> {
        let Divided { model, settings, mut report, .. } = self;
        let (threads, options) = (settings.threads, &settings.options);
        let summary = match self.work {
            Work::Stopped => return Ok(report),
            Work::Race => {
                let work = |member: Member| {
                    let own = Settings { variant: member.number(), ..settings.clone() };
                    take_part(member, model, &own);
                };
                race(threads, options, work, |values| on_solution(0, values))
            }
            Work::Pieces(pieces) => {
                let (numbers, pieces): (Vec<usize>, _) = pieces.into_iter().unzip();
                let work = |member: Member| take_part(member, model, &settings);
                share(pieces, threads, options, work, |place, values| on_solution(numbers[place], values))
            }
        };
        let Summary { ending, statistics, propagations, nogoods, range_was_exceeded, .. } =
            summary.map_err(|error| settings.fault(error))?;
        if (range_was_exceeded || self.range_was_exceeded) && ending == Ending::Exhausted {
            on_warning(range_warning(model)?);
        }
        report.propagations += propagations;
        Ok(Report { ending, statistics, nogoods, solve_time: self.started.elapsed(), ..report })
    }
}

/// The model has been posted and planned once, so any fault of it has been reported.
fn take_part(member: Member, model: &FlatModel, settings: &Settings) {
    with_large_stack(|| {
        if let Ok(mut posted) = post(model, searches_freely(model, settings))
            && let Ok(plan) = plan(model, &mut posted, settings, None)
        {
            member.search(&mut posted.solver, plan.strategy, &posted.views);
            settings.dispose(posted);
        }
    });
}
