//! The compiler's diagnostics in the protocol's terms.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity as Severity, Location, Message, Uri};
use rustc_hash::FxHashMap;

use crate::diagnostics::{Diagnostic, FileId, SourceMap, Span};
use crate::lsp::source::Source;
use crate::lsp::workspace::Workspace;
use crate::model::load::identity;

/// What one check has to say, and of which files.
#[derive(Default)]
pub struct Report {
    pub diagnostics: Vec<(Uri, lsp_types::Diagnostic)>,
    /// The identities of the files that it rests on, or `None` if a change to any file may bear on it.
    pub inputs: Option<Vec<PathBuf>>,
}

pub fn remark(file: &Source, span: Range<usize>, severity: Severity, message: String) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        range: file.range(span),
        severity: Some(severity),
        source: Some("clpzinc".to_owned()),
        message: Message::String(message),
        ..lsp_types::Diagnostic::default()
    }
}

/// The file of the user's that a span lies in.
pub fn path_of(sources: &SourceMap, span: Span) -> Option<&Path> {
    (!span.is_none() && !sources.in_library(span.file)).then(|| Path::new(sources.name(span.file)))
}

pub fn lies_in(diagnostic: &Diagnostic, sources: &SourceMap, file: &Source) -> bool {
    path_of(sources, diagnostic.user_span(sources)).is_some_and(|path| identity(path) == identity(&file.path))
}

pub struct Translator<'a> {
    workspace: &'a Workspace,
    sources: &'a SourceMap,
    files: FxHashMap<FileId, Arc<Source>>,
}

impl<'a> Translator<'a> {
    pub fn new(workspace: &'a Workspace, sources: &'a SourceMap) -> Translator<'a> {
        Translator { workspace, sources, files: FxHashMap::default() }
    }

    fn file(&mut self, span: Span) -> Option<Arc<Source>> {
        let path = path_of(self.sources, span)?;
        let as_read = || Arc::new(Source::new(path.to_owned(), self.sources.text(span.file)));
        Some(
            self.files
                .entry(span.file)
                .or_insert_with(|| self.workspace.buffer(path).cloned().unwrap_or_else(as_read))
                .clone(),
        )
    }

    /// One that has no place in the user's files is put at the start of `checked`.
    pub fn translate(&mut self, diagnostic: &Diagnostic, checked: &Arc<Source>) -> (Uri, lsp_types::Diagnostic) {
        let span = diagnostic.user_span(self.sources);
        let (file, range) = self.file(span).map_or((checked.clone(), 0..0), |file| (file, span.range()));
        let mut lines = vec![diagnostic.message().to_owned()];
        let mut related = Vec::new();
        for (place, text) in diagnostic.related() {
            match self.file(place) {
                Some(other) if place != span => {
                    let location = Location { uri: self.workspace.uri(&other.path), range: other.range(place.range()) };
                    related.push(DiagnosticRelatedInformation { location, message: text });
                }
                Some(_) => lines.push(text),
                None => {}
            }
        }
        lines.extend(diagnostic.advice());
        let severity = if diagnostic.is_error() { Severity::Error } else { Severity::Warning };
        let mut translated = remark(&file, range, severity, lines.join("\n"));
        translated.related_information = Some(related).filter(|related| !related.is_empty());
        (self.workspace.uri(&file.path), translated)
    }
}
