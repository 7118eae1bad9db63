//! The steps of an explanation, in order.

use rustc_hash::FxHashSet;

use super::constraints::{Hearing, Scope, hearing};
use super::correction::{Correction, smallest_correction};
use super::declarations::{Restriction, needed_restrictions};
use super::judge::Judge;
use super::shrink::Conflict;
use super::subject::{Selection, Subject};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::OriginId;
use crate::flatten::Excerpt;
use crate::solve::proof::{Answer, Effort, decide};

#[derive(Clone, Copy)]
pub struct Question {
    /// A correction is wanted, and not a conflict.
    pub wants_correction: bool,
    /// Items are not to be taken apart.
    pub keeps_items_whole: bool,
}

pub enum Finding {
    Satisfiable,
    /// The time ran out first.
    Unknown,
    Conflict(Findings),
    /// Without findings if none was found in time.
    Correction(Option<Findings>),
}

#[derive(Default)]
pub struct Findings {
    pub constraints: Vec<OriginId>,
    /// There are none if they have not been looked into, and then any may matter.
    pub restrictions: Option<Vec<Restriction>>,
    /// Whether a conflict is known to be minimal, or a correction to be smallest.
    pub is_proved_best: bool,
    pub warning: Option<Diagnostic>,
}

pub fn inquire(subject: &mut Subject, question: Question) -> Result<Finding> {
    if question.wants_correction
        && let Some(finding) = correction(subject, question)?
    {
        return Ok(finding);
    }
    // A function that falsely promises to be total constrains the model whatever the switches say. The conflict then
    // fails its check, and the slower judge has to find one.
    for may_switch in [true, false] {
        if let Some(finding) = conflict(subject, question, may_switch)? {
            return Ok(finding);
        }
    }
    Err(Diagnostic::error(
        Span::NONE,
        "the model has no solution, but its constraints change their meaning when others are left out",
    ))
}

/// Asks about all the members, for as long as it takes.
fn first_answer(judge: &mut dyn Judge<OriginId>, members: &[OriginId]) -> Answer<Vec<OriginId>> {
    loop {
        match judge.ask(members, Effort::MAX) {
            Answer::Unfinished if !judge.must_stop() => {}
            answer => return answer,
        }
    }
}

/// What is to be said of a model that has not been refuted.
fn unrefuted(answer: &Answer<Vec<OriginId>>, subject: &mut Subject) -> Result<Finding> {
    if *answer == Answer::Undecidable && !subject.must_stop() {
        // The model may have an error.
        let mut flat = subject.flatten(Excerpt::default()).0?;
        flat.origins = subject.origins.clone();
        decide(&flat, subject.settings, 0)?;
    }
    Ok(if *answer == Answer::Solved { Finding::Satisfiable } else { Finding::Unknown })
}

/// Gives nothing if the declarations alone leave no solution.
fn correction(subject: &mut Subject, question: Question) -> Result<Option<Finding>> {
    let scope = if question.keeps_items_whole { Scope::Items } else { Scope::Parts };
    let Hearing { mut judge, members, .. } = hearing(subject, scope, true);
    let core = match first_answer(&mut *judge, &members) {
        Answer::Refuted(core) => core,
        answer => {
            drop(judge);
            return unrefuted(&answer, subject).map(Some);
        }
    };
    let findings = |constraints, is_proved_best| Findings { constraints, is_proved_best, ..Findings::default() };
    Ok(match smallest_correction(&mut *judge, &members, core) {
        Correction::Smallest(members) => Some(Finding::Correction(Some(findings(members, true)))),
        Correction::BestSoFar(members) => Some(Finding::Correction(members.map(|members| findings(members, false)))),
        Correction::Impossible => None,
    })
}

/// Gives nothing if the conflict that it finds has a solution after all.
fn conflict(subject: &mut Subject, question: Question, may_switch: bool) -> Result<Option<Finding>> {
    let Hearing { mut judge, members, sole_parts } = hearing(subject, Scope::Items, may_switch);
    let mut items = match first_answer(&mut *judge, &members) {
        Answer::Refuted(core) => Conflict::new(core),
        answer => {
            drop(judge);
            return unrefuted(&answer, subject).map(Some);
        }
    };
    settle_absent(&mut *judge, &members, &items);
    items.minimise(&mut *judge);
    drop(judge);

    let (mut selection, mut is_minimal) = (Scope::Items.selection(&items.members()), items.is_minimal());
    let (fixed, composite): (Vec<_>, Vec<_>) = items.members().into_iter().partition(|it| sole_parts.contains_key(it));
    if !question.keeps_items_whole && !composite.is_empty() {
        let scope = Scope::PartsOf { items: &composite, fixed: &fixed };
        match (!subject.must_stop()).then(|| narrowed(subject, scope, may_switch)).flatten() {
            Some(parts) => {
                (selection, is_minimal) = (scope.selection(&parts.members()), is_minimal && parts.is_minimal())
            }
            None => is_minimal = false,
        }
    }

    let excerpt = subject.excerpt(&selection);
    let needs = match (!subject.must_stop()).then(|| needed_restrictions(subject, excerpt)).transpose()? {
        Some(Answer::Refuted(needs)) => Some(needs),
        Some(Answer::Solved) => return Ok(None),
        _ => None,
    };
    let mut constraints = innermost(&selection, subject);
    if !question.keeps_items_whole {
        constraints.iter_mut().for_each(|it| *it = sole_parts.get(it).copied().unwrap_or(*it));
    }
    let is_proved_best = is_minimal && needs.as_ref().map_or(!subject.must_stop(), |needs| needs.is_complete);
    let (restrictions, warning) = needs.map_or((None, None), |needs| (Some(needs.restrictions), needs.warning));
    Ok(Some(Finding::Conflict(Findings { constraints, restrictions, is_proved_best, warning })))
}

fn narrowed(subject: &mut Subject, scope: Scope<'_>, may_switch: bool) -> Option<Conflict<OriginId>> {
    let Hearing { mut judge, members, .. } = hearing(subject, scope, may_switch);
    let Answer::Refuted(core) = first_answer(&mut *judge, &members) else { return None };
    let mut parts = Conflict::new(core);
    settle_absent(&mut *judge, &members, &parts);
    parts.minimise(&mut *judge);
    Some(parts)
}

fn settle_absent(judge: &mut dyn Judge<OriginId>, members: &[OriginId], conflict: &Conflict<OriginId>) {
    let kept: FxHashSet<OriginId> = conflict.members().into_iter().collect();
    members.iter().filter(|member| !kept.contains(member)).for_each(|&member| judge.settle(member, false));
}

/// A part says all that those around it say for themselves.
fn innermost(selection: &Selection, subject: &Subject) -> Vec<OriginId> {
    let around: FxHashSet<_> = selection.parts.iter().flat_map(|&it| subject.origins.lineage(it).skip(1)).collect();
    selection.items.iter().chain(&selection.parts).copied().filter(|part| !around.contains(part)).collect()
}
