//! Finds the place of what went wrong before the search, by flattening and posting once more, this time with origins.

use super::stages::{Compiled, Session};
use crate::diagnostics::{Diagnostic, Result, Span, silently, unless_abandoned};
use crate::flat::{FlatModel, ItemSort, OriginId};
use crate::flatten::OutputOptions;
use crate::solve::search::{Settings, first_failure};

/// An origin costs several times what a small constraint does, and nobody has asked for these.
const MOST_PARTS: usize = 50_000;

/// For a model that flattening or the first propagation has refuted.
pub fn refutation_warning(
    session: &Session,
    compiled: &Compiled,
    output: OutputOptions,
    settings: &Settings,
) -> Diagnostic {
    let unplaced = Diagnostic::warning(Span::NONE, "there is no solution, which shows before any search");
    let Some(Ok((flat, Some(id)))) = repeat(session, compiled, output, settings) else { return unplaced };
    let origin = flat.origins.get(id);
    let message = match origin.sort {
        ItemSort::Constraint => "this constraint cannot hold with the rest, so there is no solution",
        ItemSort::Declaration => "this declaration cannot hold with the rest, so there is no solution",
        ItemSort::Objective => "the objective can have no value, so there is no solution",
        ItemSort::Goal => "this part of the goal cannot hold with the rest, so there is no solution",
    };
    if !session.sources.is_users(origin.span) {
        let is_goal = origin.sort == ItemSort::Goal;
        return if is_goal { Diagnostic::warning(compiled.search_span(), message) } else { unplaced };
    }
    flat.origins.place(Diagnostic::warning(Span::NONE, message), Some(id))
}

/// Gives its place to an error without one, if it arose in posting.
pub fn placed_error(
    error: Diagnostic,
    session: &Session,
    compiled: &Compiled,
    output: OutputOptions,
    settings: &Settings,
) -> Diagnostic {
    match error.span().is_none().then(|| repeat(session, compiled, output, settings)).flatten() {
        Some(Err(placed)) if placed.message() == error.message() => placed,
        _ => error,
    }
}

/// Gives nothing if the time runs out.
fn repeat(
    session: &Session,
    compiled: &Compiled,
    output: OutputOptions,
    settings: &Settings,
) -> Option<Result<(FlatModel, Option<OriginId>)>> {
    unless_abandoned(settings.should_stop(), || {
        let flat = silently(|| session.flatten_with_origins(compiled, output, Some(MOST_PARTS)))?.flat;
        first_failure(&flat, settings).map(|origin| (flat, origin))
    })
}
