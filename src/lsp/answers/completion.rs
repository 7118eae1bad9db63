//! What may be typed at the cursor. The editor narrows the list down by what has been typed.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionItemTextEdit, Documentation, TextEdit};
use rustc_hash::FxHashSet;

use super::description::{WIDEST_HEAD, WIDEST_VALUE, comment, explanation, markdown, signature};
use crate::lsp::names::{Definition, Scope, field_owner, type_of};
use crate::lsp::sketch::{Binding, SymbolKind, is_in_comment};
use crate::lsp::source::Source;
use crate::lsp::workspace::{Workspace, entries};
use crate::model::load::{has_extension, include_for, include_names};
use crate::syntax::{LexemeKind, Quoted};

const EXPRESSION_WORDS: &str = "if then elseif else endif let in where not true false div mod xor union intersect diff symdiff subset superset default infinity";
const ITEM_WORDS: &str = "ann annotation any array bool constraint enum float function include int list maximize minimize of opt \
                          output par predicate record satisfy set solve string test tuple type var";

/// What the library needs for itself.
const INNER_PREFIXES: [&str; 3] = ["clpzinc_", "fzn_", "mzn_"];

pub fn completions(workspace: &Workspace, files: &[Arc<Source>], offset: usize) -> Vec<CompletionItem> {
    let sketch = files[0].sketch();
    let tokens = &sketch.tokens;
    let place = tokens.count_before(offset);
    // The token whose last character is just before the cursor, or that goes on past it.
    let touched = [place, place.wrapping_sub(1)]
        .into_iter()
        .find(|&it| tokens.span(it).start < offset && offset <= tokens.span(it).end);
    match touched.map(|token| (token, tokens.kind(token))) {
        _ if is_in_comment(tokens, offset) => Vec::new(),
        Some((token, _)) if sketch.included_at(token).is_some() => {
            includes(workspace, &files[0], tokens.span(token).start + 1..offset)
        }
        Some((token, kind)) if kind == LexemeKind::Field || tokens.text(token) == "." => {
            fields(&Scope::on(files, token), token)
        }
        Some((_, LexemeKind::String)) => Vec::new(),
        // These make the editor ask, for the sake of fields and includes.
        Some((token, _)) if tokens.text(token).ends_with(['.', '"', '/']) => Vec::new(),
        Some((token, LexemeKind::Name | LexemeKind::Keyword)) => names(&Scope::on(files, token), Some(token)),
        _ => names(&Scope::after(files, place), None),
    }
}

fn item(label: &str, kind: Kind, detail: Option<String>) -> CompletionItem {
    CompletionItem { label: label.to_owned(), kind: Some(kind), detail, ..CompletionItem::default() }
}

fn includes(workspace: &Workspace, file: &Source, typed: Range<usize>) -> Vec<CompletionItem> {
    if file.text[typed.clone()].contains('"') {
        return Vec::new();
    }
    let folder = file.text[typed.clone()].rfind('/').map_or("", |slash| &file.text[typed.start..=typed.start + slash]);
    let paths = workspace.include_folders(file).flat_map(|base| entries(&base.join(folder)));
    let own = paths.filter(|path| *path != file.path).filter_map(|path| {
        let name = path.file_name()?.to_str()?;
        match path.is_dir() {
            true => Some(item(&format!("{folder}{name}/"), Kind::Folder, None)),
            false => has_extension(&path, &["mzn", "clpzinc", "dzn"])
                .then(|| item(&format!("{folder}{name}"), Kind::File, None)),
        }
    });
    let bundled = include_names().filter(|name| name.starts_with(folder));
    let mut items: Vec<_> =
        own.chain(bundled.map(|name| item(&name, Kind::Module, Some("library".to_owned())))).collect();
    for item in &mut items {
        let edit = TextEdit { range: file.range(typed.clone()), new_text: item.label.clone() };
        item.text_edit = Some(CompletionItemTextEdit::TextEdit(edit));
    }
    items
}

fn fields(scope: &Scope, dot: usize) -> Vec<CompletionItem> {
    let owner = field_owner(scope.tokens(), dot).and_then(|owner| type_of(scope, &owner));
    // In a clause a dot is its end, unless a letter follows.
    let Some(record) =
        owner.as_ref().and_then(|ty| ty.as_struct()).filter(|_| !scope.is_clausal || scope.tokens().text(dot) != ".")
    else {
        return Vec::new();
    };
    let fields = record.names.iter().flatten().zip(&record.fields);
    fields.map(|(name, ty)| item(name, Kind::Field, Some(ty.to_string()))).collect()
}

/// The nearest come first, and hide others of their name.
fn names(scope: &Scope, typed: Option<usize>) -> Vec<CompletionItem> {
    let tokens = scope.tokens();
    let locals = scope.locals.iter().rev().filter(|local| Some(local.name) != typed).map(|local| {
        let detail = match &local.binding {
            Binding::Declaration(run) => tokens.one_line(&(run.start..local.name + 1), WIDEST_HEAD),
            Binding::Generator(source) => {
                format!("{} {}", tokens.text(local.name), tokens.one_line(source, WIDEST_VALUE))
            }
            Binding::LogicalVariable => "logical variable".to_owned(),
        };
        item(tokens.text(local.name), Kind::Variable, Some(detail))
    });
    let is_typed = |it: &Definition| Arc::ptr_eq(it.file, &scope.files[0]) && Some(it.symbol.name) == typed;
    let own = scope.own().into_iter().filter(|it| !is_typed(it)).map(|it| defined(scope, it));
    let bundled = scope.bundled().filter(|it| is_worth_offering(*it)).map(|definition| {
        let is_clause = definition.symbol.kind == SymbolKind::Clause;
        let mut item = defined(scope, definition);
        if let Some(entry) = scope.documented().find(|it| it.name == definition.name() && it.is_clausal == is_clause) {
            item.detail = if is_clause { Some(entry.form.clone()) } else { item.detail };
            item.documentation = Some(Documentation::MarkupContent(markdown(explanation(entry))));
        }
        if definition.file.path.starts_with("globals") {
            item.additional_text_edits = missing_include(scope, definition.name()).map(|edit| vec![edit]);
        }
        item
    });
    let primitives = scope.documented().filter(|entry| entry.is_clausal).map(|entry| CompletionItem {
        documentation: Some(Documentation::MarkupContent(markdown(explanation(entry)))),
        ..item(&entry.name, Kind::Function, Some(entry.form.clone()))
    });
    let words = EXPRESSION_WORDS.split(' ').chain(ITEM_WORDS.split(' ').filter(|_| !scope.is_clausal));
    let keywords = words.map(|word| item(word, Kind::Keyword, None));

    let groups: [Vec<_>; 4] =
        [locals.collect(), own.collect(), keywords.collect(), bundled.chain(primitives).collect()];
    let ranked = groups.into_iter().enumerate().flat_map(|(rank, group)| {
        group.into_iter().map(move |item| CompletionItem { sort_text: Some(format!("{rank}{}", item.label)), ..item })
    });
    let mut seen = FxHashSet::default();
    ranked.filter(|item| seen.insert(item.insert_text.clone().unwrap_or_else(|| item.label.clone()))).collect()
}

/// The edit that adds the include for a global constraint, ahead of the first that there is. A clause needs none.
fn missing_include(scope: &Scope, name: &str) -> Option<TextEdit> {
    let (file, needed) = (&scope.files[0], include_for(name).filter(|_| !scope.is_clausal)?);
    let mut included = scope.files.iter().flat_map(|file| file.sketch().includes());
    if file.is_data() || included.any(|(it, _)| it == needed || it == "globals.mzn") {
        return None;
    }
    let start = file.sketch().includes().next().map_or(0, |(_, string)| scope.tokens().span(string - 1).start);
    Some(TextEdit { range: file.range(start..start), new_text: format!("include \"{needed}\";\n") })
}

fn is_worth_offering(definition: Definition) -> bool {
    let name = definition.name();
    let is_word = name.starts_with(char::is_alphabetic) && !INNER_PREFIXES.iter().any(|it| name.starts_with(it));
    is_word
        && !EXPRESSION_WORDS.split(' ').any(|it| it == name)
        && definition.file.path != Path::new("globals/deprecated.mzn")
}

fn defined(scope: &Scope, definition: Definition) -> CompletionItem {
    let kind = match definition.symbol.kind {
        SymbolKind::Parameter => Kind::Constant,
        SymbolKind::Variable => Kind::Variable,
        SymbolKind::Enum => Kind::Enum,
        SymbolKind::Case => Kind::EnumMember,
        SymbolKind::Alias => Kind::Struct,
        _ => Kind::Function,
    };
    let name = definition.name();
    // Without quotes it would be a logical variable.
    let is_capitalised = scope.is_clausal && name.starts_with(|first: char| first == '_' || first.is_uppercase());
    let spelling = match definition.symbol.kind {
        _ if is_capitalised => format!("'{name}'"),
        SymbolKind::Clause => definition.tokens().text(definition.symbol.name).to_owned(),
        _ => Quoted(name).to_string(),
    };
    CompletionItem {
        insert_text: (spelling != name).then_some(spelling),
        documentation: comment(definition).map(|text| Documentation::MarkupContent(markdown(text))),
        ..item(name, kind, Some(signature(definition)))
    }
}
