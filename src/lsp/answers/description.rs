//! How a definition is put before the user.

use lsp_types::{MarkupContent, MarkupKind};

use crate::lsp::library::LIBRARY;
use crate::lsp::names::Definition;
use crate::lsp::names::manual::Entry;
use crate::lsp::sketch::{SymbolKind, comment_on};

pub const WIDEST_HEAD: usize = 400;
pub const WIDEST_VALUE: usize = 60;

/// The declaration without its body, and with the start of its value.
pub fn signature(definition: Definition) -> String {
    let (tokens, symbol) = (definition.tokens(), definition.symbol);
    let head = tokens.one_line(&symbol.head, WIDEST_HEAD);
    match (symbol.kind, symbol.value(tokens)) {
        (SymbolKind::Case, _) if tokens.text(symbol.name + 1) == "(" => {
            format!(
                "{}: {}",
                definition.owner(),
                tokens.one_line(&(symbol.name..tokens.after(symbol.name + 1)), WIDEST_HEAD)
            )
        }
        (SymbolKind::Case, _) => format!("{}: {head}", definition.owner()),
        (SymbolKind::Function | SymbolKind::Clause, _) | (_, None) => head,
        (_, Some(value)) => format!("{head} = {}", tokens.one_line(&value, WIDEST_VALUE)),
    }
}

/// In the library a comment may head a whole group, so it counts only if it begins with the name.
pub fn comment(definition: Definition) -> Option<String> {
    let comment = comment_on(definition.tokens(), &definition.symbol.statement)?;
    let is_its_own = !LIBRARY.has(definition.file) || comment.starts_with(&format!("{}(", definition.name()));
    (is_its_own && definition.symbol.kind != SymbolKind::Case).then_some(comment)
}

/// The manual's words, which there go on from the form in the cell before.
pub fn explanation(entry: &Entry) -> String {
    format!("`{}`: {}", entry.form, entry.meaning)
}

pub fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}
