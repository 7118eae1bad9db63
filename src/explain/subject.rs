//! The model that is to be explained, of which any excerpt can be flattened and decided.

use crate::diagnostics::{Diagnostic, Result, SourceMap, Span, unless_abandoned};
use crate::flat::{FlatModel, OriginId, Origins};
use crate::flatten::{Excerpt, Reflections, Tracker, Treatment, flatten_excerpt};
use crate::model::Model;
use crate::solve::proof::{Answer, Effort, Refutation, decide};
use crate::solve::search::Settings;

pub struct Subject<'a> {
    pub(super) model: &'a Model,
    pub(super) settings: &'a Settings,
    pub(super) sources: &'a SourceMap,
    goal_spans: Vec<Span>,
    /// All that any excerpt has had, so that a part has one number in all.
    pub origins: Origins,
}

impl<'a> Subject<'a> {
    /// `goal_spans` are the places of the constraint items that a goal has added to the model.
    pub fn new(model: &'a Model, goal_spans: Vec<Span>, sources: &'a SourceMap, settings: &'a Settings) -> Subject<'a> {
        Subject { model, settings, sources, goal_spans, origins: Origins::default() }
    }

    pub(super) fn must_stop(&self) -> bool {
        self.settings.should_stop()()
    }

    /// Just these parts, each with all that is within it.
    pub(super) fn excerpt(&self, parts: &[OriginId]) -> Excerpt {
        let around = parts.iter().flat_map(|&part| self.origins.lineage(part)).map(|it| (it, Treatment::Pick));
        let treatments = around.chain(parts.iter().map(|&part| (part, Treatment::Post))).collect();
        Excerpt { items: Treatment::Omit, treatments, ..Excerpt::default() }
    }

    /// The tracker tells what was met, even after an error. Running out of time is one.
    pub(super) fn flatten(&mut self, excerpt: Excerpt) -> (Result<FlatModel>, Box<Tracker>) {
        let mut tracker =
            Tracker::new(std::mem::take(&mut self.origins), excerpt, self.goal_spans.clone(), self.sources);
        let flat = unless_abandoned(self.settings.should_stop(), || flatten_excerpt(self.model, &mut tracker));
        self.origins = std::mem::take(&mut tracker.origins);
        (flat.unwrap_or_else(|| Err(Diagnostic::error(Span::NONE, "the run was stopped"))), tracker)
    }

    /// A constraint may need a bound that only another gives, so an excerpt can have an error that the model has not.
    /// One that has other reflections than those `allowed` says something else, so to refute it shows nothing.
    pub(super) fn decide(
        &mut self,
        excerpt: Excerpt,
        effort: Effort,
        allowed: Option<&Reflections>,
    ) -> Answer<Refutation> {
        let (flat, tracker) = self.flatten(excerpt);
        match flat.and_then(|flat| decide(&flat, self.settings, effort)) {
            Ok(Answer::Refuted(_)) if allowed.is_some_and(|it| !tracker.reflections.is_subset(it)) => {
                Answer::Undecidable
            }
            Ok(answer) => answer,
            Err(_) if self.must_stop() => Answer::Unfinished,
            Err(_) => Answer::Undecidable,
        }
    }
}
