//! Which declared domains and definitions a conflict needs.
//!
//! Without its domain a variable has all the integers, where a search may never end. So each question gets about the
//! effort of the refutation itself, and what is not shown to be needless with that stays.

use rustc_hash::FxHashSet;

use super::judge::{Judge, LEAST_EFFORT};
use super::shrink::Conflict;
use super::subject::Subject;
use crate::diagnostics::{Diagnostic, Result};
use crate::flatten::{Aspect, Excerpt};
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
    // As a rule only the declarations that the constraints use matter, but any definition can restrict what it uses.
    let mut answer = refute(subject, &excerpt, Some(Vec::new()))?;
    if let Answer::Solved | Answer::Undecidable = answer {
        answer = refute(subject, &excerpt, None)?;
    }
    Ok(answer.map(|(work, needs)| {
        let all = restrictions(subject.model, |_| true);
        let mut conflict = Conflict::new(needs.restrictions);
        conflict.trim(&mut Loosener { subject, excerpt, all }, work.saturating_add(LEAST_EFFORT));
        Needs { restrictions: conflict.members(), is_complete: !subject.must_stop(), ..needs }
    }))
}

fn refute(
    subject: &mut Subject,
    excerpt: &Excerpt,
    declarations: Option<Vec<GlobalId>>,
) -> Result<Answer<(Effort, Needs)>> {
    let (flat, tracker) = subject.flatten(Excerpt { declarations, ..excerpt.clone() });
    let Ok(flat) = flat else { return Ok(Answer::Undecidable) };
    let answer = decide(&flat, subject.settings, Effort::MAX).unwrap_or(Answer::Undecidable);
    let exceeds_range = matches!(&answer, Answer::Refuted(refutation) if refutation.exceeds_range);
    let warning = exceeds_range.then(|| range_warning(&flat)).transpose()?;
    let flattened: FxHashSet<GlobalId> = tracker.declarations.iter().copied().collect();
    let restrictions = restrictions(subject.model, |id| flattened.contains(id));
    Ok(answer.map(|refutation| (refutation.work, Needs { restrictions, is_complete: false, warning })))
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
}

impl Judge<Restriction> for Loosener<'_, '_> {
    fn ask(&mut self, members: &[Restriction], effort: Effort) -> Answer<Vec<Restriction>> {
        let declarations = Some(members.iter().map(|member| member.0).collect());
        let mut excerpt =
            Excerpt { declarations, loosened: self.all.iter().copied().collect(), ..self.excerpt.clone() };
        members.iter().for_each(|member| _ = excerpt.loosened.remove(member));
        match self.subject.decide(excerpt, effort) {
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
