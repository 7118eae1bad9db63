//! Finds the rest of the program that a file belongs to. On the command line the user names it; in an editor nobody does.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::enum_data::enum_data;
use super::sketch::{Sketch, SymbolKind};
use super::source::Source;
use super::workspace::Workspace;
use crate::model::load::identity;

/// It begins a comment that names the other files of the program.
pub const DIRECTIVE: &str = "% check with:";

/// The files that the directive names, each with the place of its name. Quotes go around a name with spaces.
pub fn named(file: &Source) -> Option<Vec<(PathBuf, Range<usize>)>> {
    let begins_line = |&start: &usize| file.text[..start].rsplit('\n').next().is_some_and(|it| it.trim().is_empty());
    let mut start = file.text.match_indices(DIRECTIVE).map(|(start, _)| start).find(begins_line)? + DIRECTIVE.len();
    let mut rest = file.text[start..].lines().next().unwrap_or_default();
    let mut files = Vec::new();
    while let Some(blanks) = rest.find(|letter: char| !letter.is_whitespace()) {
        let word = &rest[blanks..];
        let length = match word.strip_prefix('"') {
            Some(quoted) => quoted.find('"').map(|end| end + 2),
            None => word.find(char::is_whitespace),
        };
        let length = length.unwrap_or(word.len());
        let path = file.path.parent()?.join(word[..length].trim_matches('"'));
        files.push((path, start + blanks..start + blanks + length));
        (start, rest) = (start + blanks + length, &word[length..]);
    }
    Some(files)
}

/// A file that comes to include `file`, and that nothing else includes.
pub fn outermost_includer(workspace: &Workspace, file: &Arc<Source>) -> Option<Arc<Source>> {
    let mut candidates = workspace.all_models(file);
    let mut outermost: Option<Arc<Source>> = None;
    while let Some(position) =
        candidates.iter().position(|it| includes(workspace, it, outermost.as_ref().unwrap_or(file)))
    {
        outermost = Some(candidates.remove(position));
    }
    outermost
}

fn includes(workspace: &Workspace, includer: &Source, file: &Source) -> bool {
    let is_file = |found: Arc<Source>| identity(&found.path) == identity(&file.path);
    includer.text.contains(&file.file_name())
        && includer.sketch().includes().any(|(name, _)| workspace.included(includer, name).is_some_and(is_file))
}

/// The models nearby that leave open all that a data file assigns.
pub fn models_of_data(workspace: &Workspace, data: &Source, assigned: &[&str]) -> Vec<Arc<Source>> {
    let mut models = workspace.models_near(data);
    models.retain(|model| {
        let files = workspace.with_includes([model.clone()]);
        let open = open_names(&files);
        !assigned.is_empty() && assigned.iter().all(|name| open.contains(name))
    });
    models
}

/// What is declared, and given no value.
fn open_names(files: &[Arc<Source>]) -> FxHashSet<&str> {
    let (mut open, mut assigned) = (FxHashSet::default(), FxHashSet::default());
    for Sketch { tokens, symbols, .. } in files.iter().map(|file| file.sketch()) {
        for symbol in symbols {
            match symbol.kind {
                SymbolKind::Assignment => assigned.insert(tokens.name(symbol.name)),
                SymbolKind::Parameter | SymbolKind::Variable | SymbolKind::Enum if symbol.value(tokens).is_none() => {
                    open.insert(tokens.name(symbol.name))
                }
                _ => false,
            };
        }
    }
    &open - &assigned
}

/// The decision variables that have no definition. Files without any are only a part of a program.
fn open_variables(files: &[Arc<Source>]) -> impl Iterator<Item = &str> {
    files.iter().map(|file| file.sketch()).flat_map(|sketch| {
        let open = sketch.symbols_of_kind(SymbolKind::Variable).filter(|it| it.value(&sketch.tokens).is_none());
        open.map(|symbol| sketch.tokens.name(symbol.name))
    })
}

/// All the files whose names `file` probably means, itself first. Guesses are among them, so no error may rest on them.
pub fn program_of(workspace: &Workspace, file: &Arc<Source>) -> Vec<Arc<Source>> {
    let outermost = named(file).is_none().then(|| outermost_includer(workspace, file)).flatten();
    let named = named(outermost.as_ref().unwrap_or(file)).unwrap_or_default();
    let named = named.iter().filter_map(|(path, _)| workspace.source(path));
    let mut files = workspace.with_includes([file.clone()].into_iter().chain(outermost).chain(named));
    if let Some(model) = likeliest_model(workspace, file, &files) {
        files = workspace.with_includes(files.into_iter().chain([model]));
    }
    let data = enum_data(workspace, &files, open_enums(&files));
    files.extend(data.files);
    files
}

/// The model nearby that declares most of the names that `file` mentions and the files of `own` do not declare.
///
/// A strategy may have variables of its own beside those of its model. It then takes only a model whose variables it
/// mentions, and whose names do not clash with its own.
pub fn likeliest_model(workspace: &Workspace, file: &Source, own: &[Arc<Source>]) -> Option<Arc<Source>> {
    let Sketch { tokens, statements, .. } = file.sketch();
    let has_variables = open_variables(own).next().is_some();
    if has_variables && !statements.iter().any(|statement| statement.is_clausal) {
        return None;
    }
    let declared = declared_names(own);
    let wanted = &tokens.names().collect::<FxHashSet<_>>() - &declared;
    let scored = workspace.models_near(file).into_iter().filter_map(|model| {
        let files = workspace.with_includes([model.clone()]);
        let names = declared_names(&files);
        let fits = match has_variables {
            true => open_variables(&files).any(|name| wanted.contains(name)) && names.is_disjoint(&declared),
            false => open_variables(&files).next().is_some(),
        };
        let score = names.intersection(&wanted).count();
        (fits && score > 0).then_some(((score, Reverse(files.len())), model))
    });
    scored.rev().max_by_key(|(score, _)| *score).map(|(_, model)| model)
}

fn declared_names(files: &[Arc<Source>]) -> FxHashSet<&str> {
    use SymbolKind::{Alias, Enum, Function, Parameter, Variable};
    let names = files.iter().map(|file| file.sketch()).flat_map(|Sketch { tokens, symbols, .. }| {
        let declarations =
            symbols.iter().filter(|it| matches!(it.kind, Parameter | Variable | Enum | Alias | Function));
        declarations.map(|symbol| tokens.name(symbol.name))
    });
    names.collect()
}

/// The enums whose members are left to the data.
pub fn open_enums(files: &[Arc<Source>]) -> Vec<&str> {
    let open = open_names(files);
    let sketches = files.iter().map(|file| file.sketch());
    let enums = sketches.flat_map(|it| it.symbols_of_kind(SymbolKind::Enum).map(|symbol| it.tokens.name(symbol.name)));
    enums.filter(|name| open.contains(name)).collect()
}
