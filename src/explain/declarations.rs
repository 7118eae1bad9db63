//! Which declared domains and definitions a conflict needs.
//!
//! Without its domain a variable has all the integers, where a search may never end. So each question gets about the
//! effort of the refutation itself, and what is not shown to be needless with that stays.

use rustc_hash::FxHashSet;

use super::judge::{Judge, LEAST_EFFORT};
use super::shrink::Conflict;
use super::subject::Subject;
use crate::diagnostics::{Diagnostic, Result};
use crate::flatten::{Aspect, Excerpt, Reflections, Tracker};
use crate::model::Model;
use crate::model::ir::GlobalId;
use crate::solve::proof::{Answer, Effort, decide};
use crate::solve::search::range_warning;

pub type Restriction = (GlobalId, Aspect);

pub(super) struct Needs {
    pub restrictions: Vec<Restriction>,
    /// Whether the time sufficed to ask about each.
    pub is_complete: bool,
    pub warning: Option<Diagnostic>,
}

/// Refutes the constraints of `excerpt` on their own, without switches, and tells what that needs.
pub(super) fn needed_restrictions(subject: &mut Subject, excerpt: Excerpt) -> Result<Answer<Needs>> {
    // As a rule only the declarations that the constraints use matter. A reflection has to come at its usual time.
    let early = subject.flatten(Excerpt { declarations: Some(FxHashSet::default()), ..excerpt.clone() }).1.reflecting;
    let mut answer = refute(subject, Excerpt { declarations: Some(early.into_iter().collect()), ..excerpt.clone() })?;
    // But any definition can restrict what it uses.
    if let Answer::Solved | Answer::Undecidable = answer {
        answer = refute(subject, excerpt.clone())?;
    }
    Ok(answer.map(|Refuted { work, tracker, warning }| {
        let flattened: FxHashSet<GlobalId> = tracker.declarations.into_iter().collect();
        let mut conflict = Conflict::new(restrictions(subject.model, |id| flattened.contains(id)));
        let (all, early) = (restrictions(subject.model, |_| true), tracker.reflecting);
        conflict.trim(
            &mut Loosener { subject, excerpt, all, early, reflections: tracker.reflections },
            work.saturating_add(LEAST_EFFORT),
        );
        Needs { restrictions: conflict.members(), is_complete: !subject.must_stop(), warning }
    }))
}

struct Refuted {
    work: Effort,
    tracker: Box<Tracker>,
    warning: Option<Diagnostic>,
}

fn refute(subject: &mut Subject, excerpt: Excerpt) -> Result<Answer<Refuted>> {
    let (Ok(flat), tracker) = subject.flatten(excerpt) else { return Ok(Answer::Undecidable) };
    let answer = decide(&flat, subject.settings, Effort::MAX).unwrap_or(Answer::Undecidable);
    let exceeds_range = matches!(&answer, Answer::Refuted(refutation) if refutation.exceeds_range);
    let warning = exceeds_range.then(|| range_warning(&flat)).transpose()?;
    Ok(answer.map(|refutation| Refuted { work: refutation.work, tracker, warning }))
}

fn restrictions(model: &Model, is_wanted: impl Fn(&GlobalId) -> bool) -> Vec<Restriction> {
    let (tables, mut restrictions) = (model.checker.tables.borrow(), Vec::new());
    for id in model.written_declarations().iter().copied().filter(is_wanted) {
        let declaration = tables.globals[id.0 as usize].as_ref().map(|global| &global.declaration);
        let Some(declaration) = declaration.filter(|it| it.ty.is_var) else { continue };
        restrictions.extend(declaration.value.is_some().then_some((id, Aspect::Definition)));
        restrictions.extend(declaration.shape.has_domain().then_some((id, Aspect::Domain)));
    }
    restrictions
}

/// Flattens the constraints with some restrictions left out.
struct Loosener<'h, 'a> {
    subject: &'h mut Subject<'a>,
    excerpt: Excerpt,
    all: Vec<Restriction>,
    /// The declarations to flatten before any constraint, even if they have lost their restrictions.
    early: Vec<GlobalId>,
    reflections: Reflections,
}

impl Judge<Restriction> for Loosener<'_, '_> {
    fn ask(&mut self, members: &[Restriction], effort: Effort) -> Answer<Vec<Restriction>> {
        let declarations = Some(members.iter().map(|member| member.0).chain(self.early.iter().copied()).collect());
        let mut excerpt =
            Excerpt { declarations, loosened: self.all.iter().copied().collect(), ..self.excerpt.clone() };
        members.iter().for_each(|member| _ = excerpt.loosened.remove(member));
        let (Ok(flat), tracker) = self.subject.flatten(excerpt) else { return Answer::Undecidable };
        // A domain that the constraints read is part of what they say.
        if !tracker.reflections.is_subset(&self.reflections) {
            return Answer::Undecidable;
        }
        match decide(&flat, self.subject.settings, effort).unwrap_or(Answer::Undecidable) {
            // The solver's range has stood in for a domain.
            Answer::Refuted(refutation) if refutation.exceeds_range => Answer::Undecidable,
            answer => answer.map(|_| members.to_vec()),
        }
    }

    fn last_work(&self) -> Effort {
        0
    }

    fn must_stop(&self) -> bool {
        self.subject.must_stop()
    }
}
