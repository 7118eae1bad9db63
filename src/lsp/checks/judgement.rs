//! Decides what to check a file with, and which of the findings are faults of the file and not of its being alone.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::DiagnosticSeverity as Severity;

use super::compiler::{Depth, Findings, check};
use super::translation::{Report, Translator, lies_in, path_of, remark};
use crate::diagnostics::{Diagnostic, ErrorKind, SourceMap};
use crate::lsp::companions::{self, DIRECTIVE};
use crate::lsp::enum_data::enum_data;
use crate::lsp::library::{LIBRARY, is_copy};
use crate::lsp::names::{Meaning, Scope};
use crate::lsp::source::Source;
use crate::lsp::workspace::Workspace;
use crate::model::load::{Input, identity, looks_like_json};
use crate::syntax::ast::ItemKind;
use crate::syntax::{LexemeKind, parse};

/// The name of the text that gives the enums the members that data nearby list.
const MEMBERS: &str = "<members>";

pub fn judge(workspace: &Workspace, file: &Arc<Source>, depth: Depth) -> Report {
    let judge = Judge { workspace, file, depth };
    match companions::named(file) {
        _ if is_copy(&file.path) => Report { inputs: Some(Vec::new()), ..Report::default() },
        Some(named) => {
            let (found, missing): (Vec<_>, Vec<_>) = named.into_iter().partition(|(path, _)| workspace.has(path));
            if missing.is_empty() {
                let files: Vec<_> = [file.path.clone()].into_iter().chain(found.into_iter().map(|it| it.0)).collect();
                return judge.whole(&check(&workspace.inputs(&files), depth));
            }
            let errors = missing.into_iter().map(|(_, span)| {
                let message = format!("cannot find `{}`", file.text[span.clone()].trim_matches('"'));
                (workspace.uri(&file.path), remark(file, span, Severity::Error, message))
            });
            Report { diagnostics: errors.collect(), inputs: None }
        }
        // JSON is read by the types of its model, whatever the file is called.
        None if looks_like_json(&file.text) => Report::default(),
        None if file.is_data() => judge.data(),
        None => judge.model_or_part(),
    }
}

struct Judge<'a> {
    workspace: &'a Workspace,
    file: &'a Arc<Source>,
    depth: Depth,
}

impl Judge<'_> {
    /// If the files have faults as they are, their enums get members from the data nearby.
    fn check_with_members(&self, root: &Source, others: impl IntoIterator<Item = PathBuf>, depth: Depth) -> Findings {
        let files: Vec<PathBuf> = [root.path.clone()].into_iter().chain(others).collect();
        let mut inputs = self.workspace.inputs(&files);
        let alone = check(&inputs, depth);
        let may_lack_members = alone.errors().any(|error| error.kind() == Some(ErrorKind::Type))
            && alone.sources.user_texts().any(|text| text.contains("enum"));
        if !may_lack_members {
            return alone;
        }
        let program = self.workspace.with_includes(files.iter().filter_map(|path| self.workspace.source(path)));
        let text = enum_data(self.workspace, &program, companions::open_enums(&program)).assignments;
        if text.is_empty() {
            return alone;
        }
        inputs.parts.push(Input::Text { name: MEMBERS.to_owned(), text });
        let together = check(&inputs, Depth::Types);
        // Data that do not fit end the check before it comes to the files' own faults.
        let is_members = |span| path_of(&together.sources, span) == Some(Path::new(MEMBERS));
        let is_unfit = together.diagnostics.iter().any(|it| is_members(it.user_span(&together.sources)));
        if is_unfit { alone } else { together }
    }

    fn model_or_part(&self) -> Report {
        let mut findings = self.check_with_members(self.file, [], self.depth);
        // Nothing that another file says can mend a fault of syntax, or a file that has no fault.
        if findings.errors().all(|error| error.kind() == Some(ErrorKind::Syntax)) {
            return self.whole(&findings);
        }
        if let Some(includer) = companions::outermost_includer(self.workspace, self.file) {
            let named = companions::named(&includer).unwrap_or_default().into_iter().map(|(path, _)| path);
            let together = self.check_with_members(&includer, named, self.depth);
            let has_stopped_short =
                together.errors().any(|it| matches!(it.kind(), Some(ErrorKind::Syntax | ErrorKind::Include)));
            findings = if has_stopped_short { Findings { lacks_model: true, ..findings } } else { together };
            findings.diagnostics.retain(|diagnostic| lies_in(diagnostic, &findings.sources, self.file));
        } else if !findings.lacks_model && self.is_sound_with_nearby_model() {
            findings.diagnostics.clear();
        }
        let hints = self.take_excused(&mut findings);
        let mut report = self.whole(&findings);
        report.diagnostics.extend(self.as_hints(hints, &findings.sources).diagnostics);
        Report { inputs: None, ..report }
    }

    /// For what is a fault only if the server has guessed the rest of the program right.
    fn as_hints(&self, errors: Vec<Diagnostic>, sources: &SourceMap) -> Report {
        let mut translator = Translator::new(self.workspace, sources);
        let hints = errors.into_iter().map(|error| {
            let error = error.with_help(format!("to name this file's model, write a comment `{DIRECTIVE} FILE`"));
            let (uri, translated) = translator.translate(&error, self.file);
            (uri, lsp_types::Diagnostic { severity: Some(Severity::Hint), ..translated })
        });
        Report { diagnostics: hints.collect(), inputs: None }
    }

    fn is_sound_with_nearby_model(&self) -> bool {
        // Most files are plain models, and for those a sketch need not be made.
        self.file.text.contains(":-") && {
            let own = self.workspace.with_includes([self.file.clone()]);
            let model = companions::likeliest_model(self.workspace, self.file, &own);
            model.is_some_and(|model| {
                self.check_with_members(self.file, [model.path.clone()], self.depth).errors().next().is_none()
            })
        }
    }

    /// Takes out the errors about names that the unknown rest of the program may declare. It gives those that no file
    /// nearby explains.
    fn take_excused(&self, findings: &mut Findings) -> Vec<Diagnostic> {
        if !findings.lacks_model {
            return Vec::new();
        }
        let nearby = LazyCell::new(|| companions::program_of(self.workspace, self.file));
        let mut hints = Vec::new();
        for error in std::mem::take(&mut findings.diagnostics) {
            match self.unknown_name(&error, &findings.sources) {
                Some((file, token)) if is_declared_in(&nearby, &file, token) => {}
                Some(_) => hints.push(error),
                None => findings.diagnostics.push(error),
            }
        }
        hints
    }

    /// The token at which an error begins, if it is a name that neither its file's own includes nor the prelude declare.
    fn unknown_name(&self, error: &Diagnostic, sources: &SourceMap) -> Option<(Arc<Source>, usize)> {
        let file = self.workspace.source(path_of(sources, error.span())?)?;
        let token = file.sketch().tokens.at(error.span().start as usize)?;
        let read = sources.user_names().filter_map(|name| self.workspace.source(Path::new(name)));
        let files = self.workspace.with_includes([file.clone()].into_iter().chain(read));
        let scope = Scope::on(&files, token);
        let is_known = match scope.meaning(token) {
            Some(Meaning::Global(definitions, _)) if !scope.is_clausal => {
                definitions.iter().any(|it| !LIBRARY.has(it.file) || it.file.path.starts_with("std"))
            }
            meaning => meaning.is_some(),
        };
        let is_name = file.sketch().tokens.kind(token) == LexemeKind::Name;
        (error.kind() == Some(ErrorKind::Type) && is_name && !is_known).then_some((file, token))
    }

    /// Data has faults of types only if it has them with every model nearby that takes it.
    fn data(&self) -> Report {
        let mut sources = SourceMap::default();
        let id = sources.add(self.file.path.display().to_string(), &*self.file.text);
        let assigned: Vec<&str> = match parse(&self.file.text, id) {
            Ok(parsed) => {
                let names = parsed.items.iter().filter_map(|item| match item.kind {
                    ItemKind::Assignment { name, .. } => Some(name.as_str()),
                    _ => None,
                });
                names.collect()
            }
            Err(error) => return self.whole(&Findings { sources, diagnostics: error.into_each(), lacks_model: true }),
        };
        let mut first_faulty = None;
        for model in companions::models_of_data(self.workspace, self.file, &assigned) {
            let findings = self.data_with(&model);
            if findings.errors().next().is_none() {
                return Report { inputs: None, ..self.whole(&findings) };
            }
            first_faulty.get_or_insert(findings);
        }
        if let Some(findings) = first_faulty {
            return self.whole(&findings);
        }
        // No model takes all the names. One of them may be misspelt, or the model may be elsewhere.
        let likeliest = companions::likeliest_model(self.workspace, self.file, &[]).map(|it| self.data_with(&it));
        likeliest.map(|findings| self.as_hints(findings.diagnostics, &findings.sources)).unwrap_or_default()
    }

    fn data_with(&self, model: &Arc<Source>) -> Findings {
        let mut findings = self.check_with_members(model, [self.file.path.clone()], Depth::Types);
        // A value may name a member of an enum that a second data file defines, wherever that is.
        let has_open_enum = LazyCell::new(|| {
            !companions::open_enums(&self.workspace.with_includes([self.file.clone(), model.clone()])).is_empty()
        });
        findings.diagnostics.retain(|it| {
            lies_in(it, &findings.sources, self.file)
                && !(*has_open_enum && self.unknown_name(it, &findings.sources).is_some())
        });
        findings
    }

    /// Each finding in its own file. An include of a file with errors is marked too, as that file may not be in view.
    fn whole(&self, findings: &Findings) -> Report {
        let Judge { workspace, file, .. } = *self;
        let mut translator = Translator::new(workspace, &findings.sources);
        let mut diagnostics: Vec<_> = findings.diagnostics.iter().map(|it| translator.translate(it, file)).collect();
        let elsewhere: Vec<_> = findings.errors().filter(|error| !lies_in(error, &findings.sources, file)).collect();
        if !elsewhere.is_empty() {
            let sketch = file.sketch();
            let includes =
                sketch.includes().map(|(name, token)| (workspace.included(file, name), sketch.tokens.span(token)));
            let named =
                companions::named(file).into_iter().flatten().map(|(path, span)| (workspace.source(&path), span));
            for (other, span) in includes.chain(named) {
                let reached = workspace.with_includes(other);
                let mut pairs = elsewhere.iter().flat_map(|error| reached.iter().map(move |other| (error, other)));
                if let Some((error, other)) = pairs.find(|(error, other)| lies_in(error, &findings.sources, other)) {
                    let message = format!("in `{}`: {}", other.file_name(), error.message());
                    diagnostics.push((workspace.uri(&file.path), remark(file, span, Severity::Error, message)));
                }
            }
        }
        let inputs = findings.sources.user_names().map(|name| identity(Path::new(name)));
        let is_settled = findings.errors().next().is_none() && findings.sources.user_names().all(|it| it != MEMBERS);
        Report { diagnostics, inputs: is_settled.then(|| inputs.collect()) }
    }
}

fn is_declared_in(others: &[Arc<Source>], file: &Arc<Source>, token: usize) -> bool {
    let files: Vec<_> = [file].into_iter().chain(others).cloned().collect();
    let meaning = Scope::on(&files, token).meaning(token);
    matches!(meaning, Some(Meaning::Global(definitions, _)) if definitions.iter().any(|it| !LIBRARY.has(it.file)))
}
