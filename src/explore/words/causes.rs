//! Why a node failed, in the terms of the user's program.

use std::collections::BTreeSet;
use std::rc::Rc;

use clpzinc_solver_core::search::{Diagnosis, Motive, Refuter};
use rustc_hash::FxHashMap;

use super::variables::Variables;
use super::wording::shortened;
use crate::diagnostics::{SourceMap, Span};
use crate::flat::{ItemSort, Origin, OriginId, Origins};

const LONGEST_TEXT: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CauseKind {
    /// A constraint or a declaration of the model.
    Constraint,
    /// A constraint or a test of the goal.
    Goal,
    Sbds,
    Lds,
    Nogood,
    /// That of the objective.
    Bound,
    /// The node is a solution that an earlier run has found.
    Repeat,
    /// No one constraint.
    Other,
}

/// What ended a node. Only a constraint and a part of the goal have more than a kind and a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cause {
    pub kind: CauseKind,
    /// The source text on one line, or else a few words.
    pub text: String,
    /// The name that the model gives to the constraint, or nothing.
    pub name: String,
    /// Those of the generators around it, as `i = 1, j = 3`, or nothing.
    pub values: String,
    pub span: Span,
    /// As `queens.mzn:4`, or nothing.
    pub line: String,
}

/// Why a node failed or was pruned.
pub struct Failure {
    pub cause: Rc<Cause>,
    /// The numbers of the nodes whose decisions it rests on, in ascending order. The node itself may be one.
    pub decisions: Vec<u64>,
    /// What else it rests on.
    pub aids: Vec<CauseKind>,
    /// The positions in [`Variables::own`] of those that lie nearest to the conflict.
    pub variables: Vec<usize>,
}

impl CauseKind {
    pub fn words(self) -> &'static str {
        match self {
            CauseKind::Constraint => "a constraint",
            CauseKind::Goal => "the goal",
            CauseKind::Sbds => "sbds",
            CauseKind::Lds => "lds",
            CauseKind::Nogood => "a nogood",
            CauseKind::Bound => "the objective's bound",
            CauseKind::Repeat => "repeating a solution",
            CauseKind::Other => "no single constraint",
        }
    }

    fn of(motive: Motive) -> CauseKind {
        match motive {
            Motive::Decision => CauseKind::Goal,
            Motive::Bound => CauseKind::Bound,
            Motive::Symmetry => CauseKind::Sbds,
            Motive::Discrepancies => CauseKind::Lds,
            Motive::Repeat => CauseKind::Repeat,
        }
    }
}

pub struct Causes<'a> {
    origins: &'a Origins,
    sources: &'a SourceMap,
    known: FxHashMap<u32, Rc<Cause>>,
    /// Finding a line takes a pass over the file.
    lines: FxHashMap<Span, String>,
}

impl<'a> Causes<'a> {
    pub fn new(origins: &'a Origins, sources: &'a SourceMap) -> Causes<'a> {
        Causes { origins, sources, known: FxHashMap::default(), lines: FxHashMap::default() }
    }

    pub fn failure(&mut self, diagnosis: &Diagnosis, variables: &Variables) -> Failure {
        let cause = match diagnosis.refuter {
            Refuter::Constraint(owner) => self.known.get(&owner).cloned().unwrap_or_else(|| {
                let cause = Rc::new(self.constraint(OriginId::numbered(owner)));
                self.known.insert(owner, Rc::clone(&cause));
                cause
            }),
            Refuter::Search(motive) => Rc::new(bare(CauseKind::of(motive))),
            Refuter::Nogood => Rc::new(bare(CauseKind::Nogood)),
            Refuter::Other => Rc::new(bare(CauseKind::Other)),
        };
        let motives = diagnosis.motives.iter().map(|&motive| CauseKind::of(motive));
        let posted = diagnosis.owners.iter().map(|&owner| self.kind(OriginId::numbered(owner)));
        let posted = posted.filter(|kind| matches!(kind, CauseKind::Sbds | CauseKind::Lds));
        let aids: BTreeSet<_> =
            motives.chain(posted).chain(diagnosis.needs_nogoods.then_some(CauseKind::Nogood)).collect();
        let mut variables: Vec<_> = diagnosis.variables.iter().filter_map(|&it| variables.position(it)).collect();
        tiny_sort::stable::sort(&mut variables);
        variables.dedup();
        let aids = aids.into_iter().filter(|&aid| aid != cause.kind).collect();
        Failure { cause, decisions: diagnosis.decisions.clone(), aids, variables }
    }

    fn constraint(&mut self, id: OriginId) -> Cause {
        let (sources, span) = (self.sources, self.sources.unbracketed(self.origins.get(id).span));
        let kind = self.kind(id);
        if !matches!(kind, CauseKind::Constraint | CauseKind::Goal) || !sources.is_users(span) {
            return bare(kind);
        }
        let line = || sources.location(span).map_or(String::new(), |at| format!("{}:{}", at.file, at.line));
        let words: Vec<&str> = sources.snippet(span).split_whitespace().take(LONGEST_TEXT).collect();
        Cause {
            kind,
            text: shortened(words.join(" "), LONGEST_TEXT),
            name: self.origins.name(id).unwrap_or_default().to_owned(),
            values: shortened(self.origins.bindings_text(id), LONGEST_TEXT),
            span,
            line: self.lines.entry(span).or_insert_with(line).clone(),
        }
    }

    /// What a predicate of the library posts lies at the user's call of it.
    fn kind(&self, id: OriginId) -> CauseKind {
        let Origin { sort, span, .. } = *self.origins.get(id);
        if sort != ItemSort::Goal {
            return CauseKind::Constraint;
        }
        match self.sources.snippet(span).split_once('(').map(|(name, _)| name.trim_end()) {
            Some("sbds") => CauseKind::Sbds,
            Some("lds" | "lds_waves") => CauseKind::Lds,
            _ => CauseKind::Goal,
        }
    }
}

fn bare(kind: CauseKind) -> Cause {
    let (name, values, line) = Default::default();
    Cause { kind, text: kind.words().to_owned(), name, values, span: Span::NONE, line }
}
