//! The steps of an explanation, in order.

use rustc_hash::FxHashSet;

use super::constraints::{Hearing, Scope, with_switches, without_switches};
use super::correction::{Correction, smallest_correction};
use super::declarations::{Restriction, needed_restrictions};
use super::judge::{Judge, LEAST_EFFORT};
use super::shrink::Conflict;
use super::subject::Subject;
use crate::diagnostics::{Diagnostic, Result};
use crate::flat::{FlatModel, OriginId};
use crate::flatten::{Excerpt, Tracker, Treatment};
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
    /// It has no constraints if none was found in time.
    Correction(Findings),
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
    let (flat, whole) = subject.flatten(Excerpt::default());
    if subject.must_stop() {
        return Ok(Finding::Unknown);
    }
    drop(flat?);
    // What the switches have found is checked without them, because a function that falsely promises to be total
    // constrains the model whatever they say.
    for has_switches in [true, false] {
        let mut inquiry = Inquiry { subject, question, whole: &whole, has_switches };
        if let Some(finding) = if question.wants_correction { inquiry.correction()? } else { inquiry.conflict()? } {
            return Ok(finding);
        }
    }
    Ok(Finding::Unknown)
}

/// Its steps give nothing if the switches cannot be used, or have misled.
struct Inquiry<'i, 'a> {
    subject: &'i mut Subject<'a>,
    question: Question,
    /// The tracker of the model as it is.
    whole: &'i Tracker,
    has_switches: bool,
}

impl Inquiry<'_, '_> {
    /// A conflict is a part of the model, and must mean what it does there. A correction leaves a model of its own.
    fn hearing<'h>(&'h mut self, scope: Scope<'h>, is_for_conflict: bool) -> Option<Hearing<'h>> {
        match self.has_switches {
            true => with_switches(self.subject, scope, self.whole),
            false => Some(without_switches(self.subject, is_for_conflict.then_some(self.whole))),
        }
    }

    /// What is to be said of a model that has not been refuted.
    fn unrefuted(&mut self, answer: &Answer<Vec<OriginId>>) -> Result<Option<Finding>> {
        if *answer == Answer::Undecidable && !self.subject.must_stop() {
            // It may have an error in posting.
            let flat = self.subject.flatten(Excerpt::default()).0?;
            decide(&FlatModel { origins: self.subject.origins.clone(), ..flat }, self.subject.settings, 0)?;
        }
        Ok(Some(if *answer == Answer::Solved { Finding::Satisfiable } else { Finding::Unknown }))
    }

    fn correction(&mut self) -> Result<Option<Finding>> {
        let scope = if self.question.keeps_items_whole { Scope::Items } else { Scope::Parts };
        let Some(Hearing { mut judge, members, is_faithful, .. }) = self.hearing(scope, false) else { return Ok(None) };
        let correction =
            first_answer(&mut *judge, &members).map(|core| smallest_correction(&mut *judge, &members, core));
        drop(judge);
        let (constraints, is_proved_best) = match correction {
            Answer::Refuted(Correction::Smallest(dropped)) => {
                let is_proved = is_faithful || dropped.len() == 1;
                (dropped, is_proved)
            }
            Answer::Refuted(Correction::BestSoFar(dropped)) => (dropped.unwrap_or_default(), false),
            Answer::Refuted(Correction::Impossible) => return self.conflict(),
            answer => return self.unrefuted(&answer.map(|_| Vec::new())),
        };
        if self.has_switches && !constraints.is_empty() {
            let effort = if is_faithful { LEAST_EFFORT } else { Effort::MAX };
            let treatments = constraints.iter().map(|&member| (member, Treatment::Omit)).collect();
            if let Answer::Refuted(_) | Answer::Undecidable =
                self.subject.decide(Excerpt { treatments, ..Excerpt::default() }, effort, None)
            {
                return Ok(None);
            }
        }
        Ok(Some(Finding::Correction(Findings { constraints, is_proved_best, ..Findings::default() })))
    }

    fn conflict(&mut self) -> Result<Option<Finding>> {
        let Some(Hearing { judge, members, sole_parts, .. }) = self.hearing(Scope::Items, true) else {
            return Ok(None);
        };
        let (mut constraints, mut is_minimal) = match minimal_conflict(judge, &members) {
            Answer::Refuted(items) => (items.members(), items.is_minimal()),
            answer => return self.unrefuted(&answer.map(|_| Vec::new())),
        };
        if !self.question.keeps_items_whole && self.has_switches {
            let (fixed, items): (Vec<_>, Vec<_>) = constraints.iter().partition(|it| sole_parts.contains_key(it));
            let has_more_to_ask = !items.is_empty() && !self.subject.must_stop();
            let hearing =
                has_more_to_ask.then(|| self.hearing(Scope::PartsOf { items: &items, fixed: &fixed }, true)).flatten();
            let parts = match hearing.map(|it| minimal_conflict(it.judge, &it.members)) {
                Some(Answer::Refuted(parts)) => parts,
                _ => Conflict::new(items),
            };
            is_minimal &= parts.is_minimal();
            constraints = fixed.iter().map(|item| sole_parts[item]).chain(parts.members()).collect();
        }

        let (excerpt, subject) = (self.subject.excerpt(&constraints), &mut *self.subject);
        let needs = match (!subject.must_stop()).then(|| needed_restrictions(subject, excerpt)).transpose()? {
            Some(Answer::Refuted(needs)) => Some(needs),
            Some(Answer::Solved | Answer::Undecidable) if !subject.must_stop() => return Ok(None),
            _ => None,
        };
        let is_proved_best = is_minimal && needs.as_ref().is_some_and(|needs| needs.is_complete);
        let (restrictions, warning) = needs.map_or((None, None), |needs| (Some(needs.restrictions), needs.warning));
        Ok(Some(Finding::Conflict(Findings { constraints, restrictions, is_proved_best, warning })))
    }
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

fn minimal_conflict(mut judge: Box<dyn Judge<OriginId> + '_>, members: &[OriginId]) -> Answer<Conflict<OriginId>> {
    first_answer(&mut *judge, members).map(|core| {
        let kept: FxHashSet<OriginId> = core.iter().copied().collect();
        members.iter().filter(|member| !kept.contains(member)).for_each(|&member| judge.settle(member, false));
        let mut conflict = Conflict::new(core);
        conflict.minimise(&mut *judge);
        conflict
    })
}
