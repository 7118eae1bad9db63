//! A goal whose constraints leave solutions may still lose them all as it runs. This runs it, and looks where it fails.

use std::ops::ControlFlow;

use clpzinc_solver_core::search::Ending;
use rustc_hash::FxHashMap;

use super::explanation::{Explanation, MemberKind, Verdict};
use super::members::Quoter;
use crate::diagnostics::{Result, Span, unless_abandoned};
use crate::explore::{Onlooker, Recording, Watch};
use crate::pipeline::{Compiled, Flattened, OutputOptions, Session};
use crate::solve::search::{Settings, Sighting, Watcher, run};

/// The failures are counted among so many nodes, from the first.
const WATCHED_NODES: u64 = 10_000;
const MOST_PLACES: usize = 3;

/// The session must keep the goal's tree.
pub(super) fn explain_search(session: &Session, compiled: &mut Compiled, settings: &Settings) -> Result<Explanation> {
    let flattened = unless_abandoned(settings.should_stop(), || session.flatten(compiled, OutputOptions::default()));
    let Some(Flattened { flat, mut printer, .. }) = flattened.transpose()? else {
        return Ok(Explanation::without_members(Verdict::Unknown));
    };
    let (goal, mut settings) =
        (compiled.search_span(), Settings { spans: compiled.spans.clone().into(), ..settings.clone() });
    let stop = |_: &[i64], _: &_| ControlFlow::Break(());
    let report = run(&flat, &settings, None, |_| (), stop).map_err(|error| error.or_at(goal))?;
    match report.ending {
        _ if report.statistics.solutions > 0 => return Ok(Explanation::without_members(Verdict::Satisfiable)),
        Ending::Stopped => return Ok(Explanation::without_members(Verdict::Unknown)),
        _ => settings.options.limits.nodes = Some(WATCHED_NODES),
    }

    let (watch, interrupt) = (Watch { record: true, ..Watch::default() }, &settings.options.limits.interrupt);
    let mut onlooker = Onlooker::new(&watch, interrupt, compiled, &flat, &mut printer, &session.sources)?;
    let (wanted_registers, named_variables) = (onlooker.wanted_registers(), onlooker.named_variables());
    let see = &mut |sighting: &Sighting<'_>| onlooker.see(sighting);
    run(&flat, &settings, Some(Watcher { see, wanted_registers, named_variables }), |_| (), stop)?;
    let mut quoter = Quoter::new(&session.sources, goal);
    let mut places = failing_places(&onlooker.finish().unwrap_or_default());
    places.retain(|&span| session.sources.is_users(span));
    places.truncate(MOST_PLACES);
    tiny_sort::stable::sort(&mut places);
    places.extend(places.is_empty().then_some(goal));
    let members = places.into_iter().map(|span| quoter.quote(MemberKind::Goal, span)).collect();
    Ok(Explanation { members, ..Explanation::without_members(Verdict::RemovedByGoal) })
}

/// The places in the goal of the branches that failed, the commonest first.
fn failing_places(recording: &Recording) -> Vec<Span> {
    let mut counts: FxHashMap<Span, usize> = FxHashMap::default();
    for place in recording.failures.iter().filter_map(|failure| recording.edge(failure.node as usize).place) {
        *counts.entry(recording.places[place as usize].span).or_default() += 1;
    }
    let mut places: Vec<Span> = counts.keys().copied().collect();
    tiny_sort::stable::sort_by_key(&mut places, |place| (usize::MAX - counts[place], *place));
    places
}
