//! Spans as lines of files, each with the clause that it stands in.

use super::recording::Place;
use super::table::Table;
use crate::diagnostics::{FileId, SourceMap, Span};
use crate::model::load::Program;

/// The places, and the name and text of each file that they are in.
pub fn places(spans: &[Span], program: &Program, sources: &SourceMap) -> (Vec<Place>, Vec<(String, String)>) {
    let mut files: Table<FileId> = Table::default();
    let range = |span: Span| {
        let [start, end] = [span.start, span.end]
            .map(|start| sources.location(Span { start, ..span }).map_or((1, 1), |at| (at.line, at.column)));
        [start.0, start.1, end.0, end.1]
    };
    let places = spans.iter().map(|&span| {
        let (name, whole) = surroundings(span, program);
        let [first_line, _, last_line, _] = range(whole);
        Place { span, file: files.number(&span.file), range: range(span), clause: (name, first_line, last_line) }
    });
    let places = places.collect();
    let file = |id: FileId| (sources.name(id).to_owned(), sources.text(id).to_owned());
    (places, files.into_keys().into_iter().map(file).collect())
}

fn surroundings(span: Span, program: &Program) -> (String, Span) {
    let holds = |outer: Span| outer.file == span.file && outer.start <= span.start && span.end <= outer.end;
    if let Some(clause) = program.clauses.iter().find(|clause| holds(clause.span)) {
        return (format!("{}/{}", clause.name, clause.arguments.len()), clause.span);
    }
    let goal = program.goal.as_ref().map(|goal| ("the goal", goal.span));
    let solve = program.solve().map(|(_, span)| ("the solve item", span));
    let (name, whole) = goal.into_iter().chain(solve).find(|(_, whole)| holds(*whole)).unwrap_or(("the model", span));
    (name.to_owned(), whole)
}
