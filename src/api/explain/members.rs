//! What an inquiry has found, as pieces of the user's source.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::explanation::{Member, MemberKind};
use crate::api::message::Place;
use crate::diagnostics::{SourceMap, Span};
use crate::explain::Findings;
use crate::flat::{ItemSort, Origin, OriginId, Origins};
use crate::flatten::Aspect;
use crate::model::Model;

pub(super) struct Quoter<'a> {
    sources: &'a SourceMap,
    /// What stands for a part of the goal that lies in the library.
    goal: Span,
    /// Finding a line takes a pass over the file.
    places: FxHashMap<Span, Place>,
}

impl<'a> Quoter<'a> {
    pub fn new(sources: &'a SourceMap, goal: Span) -> Quoter<'a> {
        Quoter { sources, goal, places: FxHashMap::default() }
    }

    /// In the order of the source, with the instances of one constraint together in the order of their generators.
    pub fn members(&mut self, findings: &Findings, origins: &Origins, model: &Model) -> Vec<Member> {
        let mut constraints = findings.constraints.clone();
        constraints.sort_by_cached_key(|&id| (origins.calls(id), id));
        let mut members: Vec<(Span, Member)> = constraints.into_iter().map(|id| self.constraint(id, origins)).collect();
        let tables = model.checker.tables.borrow();
        for &(id, aspect) in findings.restrictions.iter().flatten() {
            let Some(declaration) = tables.globals[id.0 as usize].as_ref().map(|it| &it.declaration) else { continue };
            let (kind, span) = match (aspect, &declaration.value) {
                (Aspect::Definition, Some(value)) if self.sources.is_users(value.span) => {
                    (MemberKind::Definition, value.span)
                }
                (Aspect::Definition, _) => (MemberKind::Definition, declaration.span),
                (Aspect::Domain, _) => (MemberKind::Domain, declaration.span),
            };
            members.push((span, Member { name: Some(declaration.name.to_string()), ..self.quote(kind, span) }));
        }
        tiny_sort::stable::sort_by_key(&mut members, |(span, member)| {
            (*span, member.kind == MemberKind::Goal && member.name.is_some())
        });
        members.dedup();
        members.into_iter().map(|(_, member)| member).collect()
    }

    fn constraint(&mut self, id: OriginId, origins: &Origins) -> (Span, Member) {
        let Origin { span, sort, .. } = *origins.get(id);
        if sort == ItemSort::Goal && !self.sources.is_users(span) {
            let name = Path::new(self.sources.name(span.file)).file_stem().map(|it| it.to_string_lossy().into_owned());
            return (self.goal, Member { name, ..self.quote(MemberKind::Goal, self.goal) });
        }
        let kind = match sort {
            ItemSort::Goal => MemberKind::Goal,
            ItemSort::Objective => MemberKind::Objective,
            ItemSort::Constraint | ItemSort::Declaration => MemberKind::Constraint,
        };
        let member = Member {
            name: origins.name(id).map(str::to_owned),
            values: origins.bindings(id).iter().map(|(name, value)| (name.to_string(), value.to_string())).collect(),
            calls: origins.calls(id).into_iter().map(|call| self.place(self.sources.unbracketed(call))).collect(),
            ..self.quote(kind, span)
        };
        (span, member)
    }

    pub fn quote(&mut self, kind: MemberKind, span: Span) -> Member {
        let span = self.sources.unbracketed(span);
        let (file, text) = (self.sources.text(span.file), self.sources.snippet(span));
        let last = self.sources.last_character(span);
        let start = file[..span.start as usize].rfind('\n').map_or(0, |newline| newline + 1);
        let end = file[last.start as usize..].find('\n').map_or(file.len(), |newline| last.start as usize + newline);
        Member {
            kind,
            place: self.place(span),
            last_place: self.place(last),
            text: text.to_owned(),
            name: None,
            values: Vec::new(),
            calls: Vec::new(),
            lines: file[start..end].to_owned(),
        }
    }

    fn place(&mut self, span: Span) -> Place {
        let find = || Place::of(span, self.sources).unwrap_or(Place { file: String::new(), line: 1, column: 1 });
        self.places.entry(span).or_insert_with(find).clone()
    }
}
