//! The names under which the default output shows the declarations of a `let`.

use rustc_hash::FxHashMap;

use crate::diagnostics::{SourceMap, Span};
use crate::flatten::walk::LocalOutput;
use crate::syntax::ast::Name;

/// As in `y@11.3-24|p@15.12-17`. Those that would share a name are numbered from 2, after the first.
pub fn local_names(outputs: &[LocalOutput], sources: &SourceMap) -> Vec<Name> {
    let mut seen: FxHashMap<&[(Name, Span)], (String, usize)> = FxHashMap::default();
    let mut names = Vec::with_capacity(outputs.len());
    for LocalOutput { path, .. } in outputs {
        let step = |&(name, span): &(Name, Span)| format!("{name}@{}", place(span, sources).unwrap_or_default());
        let text = || path.iter().map(step).collect::<Vec<_>>().join("|");
        let (text, count) = seen.entry(path).or_insert_with(|| (text(), 0));
        *count += 1;
        names.push(if *count == 1 { Name::new(text) } else { Name::new(&format!("{text}|{count}")) });
    }
    names
}

fn place(span: Span, sources: &SourceMap) -> Option<String> {
    let (first, after) = (sources.location(span)?, sources.location(Span { start: span.end, ..span })?);
    let last_line = if after.line == first.line { String::new() } else { format!("{}.", after.line) };
    Some(format!("{}.{}-{last_line}{}", first.line, first.column, after.column - 1))
}
