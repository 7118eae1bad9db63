//! What the manual's tables say of each predicate, so that an editor shows the same words, and they are written once.
//!
//! A table counts if its last column is headed as in [`HEADINGS`]. The first cell of a row lists what the row describes,
//! each as `name`, `name/arity` or `name(Arguments)`.

use std::sync::LazyLock;

use crate::lsp::sketch::Tokens;
use crate::syntax::LexemeKind;

/// Each with whether it speaks of what only clauses can call.
const PAGES: [(&str, bool); 5] = [
    (include_str!("../../../docs/library.md"), true),
    (include_str!("../../../docs/language.md"), true),
    (include_str!("../../../docs/run-time.md"), true),
    (include_str!("../../../docs/search-engines.md"), false),
    (include_str!("../../../docs/reference.md"), false),
];

const HEADINGS: [&str; 2] = ["Meaning", "Value"];

pub struct Entry {
    pub name: String,
    /// The call as the manual writes it.
    pub form: String,
    /// `None` for any number of arguments.
    arity: Option<usize>,
    /// In Markdown.
    pub meaning: String,
    pub is_clausal: bool,
}

impl Entry {
    pub fn takes(&self, arguments: usize) -> bool {
        self.arity.is_none_or(|arity| arity == arguments)
    }
}

pub static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let mut entries = Vec::new();
    for (page, is_clausal) in PAGES {
        let page = page.replace("\r\n", "\n");
        for table in page.split("\n\n").filter(|block| block.starts_with('|')) {
            let mut rows = table.lines().map(cells);
            if rows.next().is_some_and(|head| head.last().is_some_and(|last| HEADINGS.contains(&last.as_str()))) {
                rows.for_each(|row| entries.extend(entries_of(&row, is_clausal)));
            }
        }
    }
    entries
});

fn cells(row: &str) -> Vec<String> {
    let inner = row.trim().trim_start_matches('|').trim_end_matches('|');
    inner.split(" | ").map(|cell| cell.trim().replace("\\|", "|")).collect()
}

fn entries_of(row: &[String], is_clausal: bool) -> Vec<Entry> {
    let [subjects, .., meaning] = row else { return Vec::new() };
    let forms = subjects.split('`').skip(1).step_by(2);
    let entries = forms.filter_map(|form| {
        let tokens = Tokens::new(form.into());
        let is_word = matches!(tokens.kind(0), LexemeKind::Name | LexemeKind::Keyword) && !tokens.is_capitalised(0);
        let arity = match tokens.text(1) {
            "(" if form.contains("...)") => None,
            "(" => tokens.arity(0),
            "/" => form.split_once('/')?.1.parse().ok(),
            "" => is_clausal.then_some(0),
            _ => return None,
        };
        let (name, form) = (tokens.name(0).to_owned(), form.to_owned());
        is_word.then(|| Entry { name, form, arity, meaning: without_links(meaning), is_clausal })
    });
    entries.collect()
}

/// A link between pages leads nowhere in an editor.
fn without_links(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, (_, after))) =
        rest.split_once("](").and_then(|(it, tail)| Some((it, tail.split_once(')')?)))
    {
        plain.extend(before.rsplit_once('[').map_or([before, ""], <[&str; 2]>::from));
        rest = after;
    }
    plain + rest
}

#[cfg(test)]
mod tests {
    use super::ENTRIES;
    use crate::lsp::library::LIBRARY;
    use crate::lsp::sketch::SymbolKind;
    use crate::model::load::include_for;

    #[test]
    fn every_strategy_and_global_constraint_has_an_entry() {
        let mut missing = Vec::new();
        for file in LIBRARY.files.iter().filter(|file| !file.path.ends_with("deprecated.mzn")) {
            let sketch = file.sketch();
            for symbol in &sketch.symbols {
                let name = sketch.tokens.name(symbol.name);
                let is_clausal = symbol.kind == SymbolKind::Clause;
                let is_global = file.path.starts_with("globals") && include_for(name).is_some();
                let is_public = if is_clausal { LIBRARY.exports(name) && name != "ins" } else { is_global };
                if is_public && !ENTRIES.iter().any(|entry| entry.name == name && entry.is_clausal == is_clausal) {
                    missing.push(name);
                }
            }
        }
        missing.dedup();
        assert!(missing.is_empty(), "{missing:?}");
    }
}
