//! The statements of a file, as an editor lists them beside it.

use lsp_types::{DocumentSymbol, SymbolKind as Kind};

use super::description::{WIDEST_HEAD, WIDEST_VALUE};
use crate::lsp::sketch::{Symbol, SymbolKind, Tokens};
use crate::lsp::source::Source;
use crate::syntax::LexemeKind;

/// The clauses of a predicate make one entry, and an enum's members stand under it.
pub fn outline(file: &Source) -> Vec<DocumentSymbol> {
    let sketch = file.sketch();
    let mut entries: Vec<DocumentSymbol> = Vec::new();
    for symbol in &sketch.symbols {
        let entry = entry(file, &sketch.tokens, symbol);
        match (symbol.kind, entries.last_mut()) {
            (SymbolKind::Case, Some(owner)) if owner.kind == Kind::Enum => {
                owner.children.get_or_insert_default().push(entry)
            }
            (SymbolKind::Case, _) => {}
            (SymbolKind::Clause, Some(last)) if last.name == entry.name => last.range.end = entry.range.end,
            _ => entries.push(entry),
        }
    }
    entries
}

fn entry(file: &Source, tokens: &Tokens, symbol: &Symbol) -> DocumentSymbol {
    let kind = match symbol.kind {
        SymbolKind::Parameter | SymbolKind::Assignment => Kind::Constant,
        SymbolKind::Variable => Kind::Variable,
        SymbolKind::Enum => Kind::Enum,
        SymbolKind::Case => Kind::EnumMember,
        SymbolKind::Alias => Kind::Struct,
        SymbolKind::Function | SymbolKind::Clause => Kind::Function,
        SymbolKind::Constraint => Kind::Boolean,
        SymbolKind::Solve | SymbolKind::Goal => Kind::Event,
        SymbolKind::Output => Kind::String,
    };
    let (written, rest) = (tokens.text(symbol.name), symbol.name + 1..symbol.statement.end);
    let (name, detail) = match symbol.kind {
        SymbolKind::Clause => {
            let arity = tokens.arity(symbol.name).map(|arity| format!("/{arity}")).unwrap_or_default();
            (format!("{written}{arity}"), None)
        }
        SymbolKind::Constraint
            if tokens.text(rest.start) == "::" && tokens.kind(rest.start + 1) == LexemeKind::String =>
        {
            (format!("constraint {}", tokens.text(rest.start + 1)), None)
        }
        SymbolKind::Goal => ("goal".to_owned(), Some(tokens.one_line(&rest, WIDEST_VALUE))),
        SymbolKind::Constraint | SymbolKind::Solve | SymbolKind::Output => {
            (written.to_owned(), Some(tokens.one_line(&rest, WIDEST_VALUE)))
        }
        SymbolKind::Case | SymbolKind::Assignment => (written.to_owned(), None),
        _ => (written.to_owned(), Some(tokens.one_line(&symbol.head, WIDEST_HEAD))),
    };
    let extent = if symbol.kind == SymbolKind::Case { &symbol.head } else { &symbol.statement };
    let (range, selection_range) = (file.range(tokens.run_span(extent)), file.range(tokens.span(symbol.name)));
    DocumentSymbol::new(name, detail, kind, None, None, range, selection_range, None)
}
