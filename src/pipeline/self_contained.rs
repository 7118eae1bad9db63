//! Prints a program as one MiniZinc file: the user's files as they were written, and then what the goal has become.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::diagnostics::{FileId, SourceMap, Span};
use crate::model::load::{Program, UserFile, include_for};
use crate::syntax::Laid;
use crate::syntax::ast::{ExprKind, Item, ItemKind, Name};

/// The text of a model, and where each of its lines came from.
pub struct ModelText {
    pub text: String,
    /// Each holds from its offset in the text up to the next one's.
    origins: Vec<(usize, Origin)>,
}

#[derive(Clone, Copy)]
enum Origin {
    /// A whole file, line for line.
    File(FileId),
    Item(Span),
}

impl ModelText {
    /// If there are `generated` items, they replace the user's solve item.
    pub fn new(program: &Program, generated: &[Item], sources: &SourceMap) -> ModelText {
        let mut model = ModelText { text: String::new(), origins: Vec::new() };
        let replaced = program.solve().map(|(_, span)| span).filter(|_| !generated.is_empty());
        for file in &program.files {
            if program.files.len() > 1 {
                model.heading(&sources.name(file.id).replace(char::is_control, " "));
            }
            let items = program.items.iter().filter(|item| item.span.file == file.id);
            if file.is_json {
                items.for_each(|item| model.item(item));
            } else {
                model.file(sources.text(file.id), file, items.map(|item| item.span).next_back(), replaced);
            }
        }
        if !generated.is_empty() {
            model.heading("compiled from the goal");
            includes(program, generated).iter().for_each(|file| _ = writeln!(model.text, "include \"{file}\";"));
            generated.iter().for_each(|item| model.item(item));
        } else if program.solve().is_none() {
            model.text.push_str("solve satisfy;\n");
        }
        model
    }

    /// What a line of the text stands for, and whether it is a copy of that. Lines count from 1.
    pub fn origin(&self, line: usize, sources: &SourceMap) -> Option<(Span, bool)> {
        let offset = line_start(&self.text, line.checked_sub(1)?);
        match *self.origins[..self.origins.partition_point(|&(start, _)| start <= offset)].last()? {
            (_, Origin::Item(span)) => Some((span, false)),
            (start, Origin::File(file)) => {
                let source = sources.text(file);
                let start = line_start(source, self.text[start..offset].matches('\n').count());
                Some((Span::new(file, start..start), true))
            }
        }
    }

    fn heading(&mut self, title: &str) {
        self.origins.push((self.text.len(), Origin::Item(Span::NONE)));
        let gap = if self.text.is_empty() { "" } else { "\n" };
        let _ = writeln!(self.text, "{gap}% ---- {title} ----");
    }

    fn item(&mut self, item: &Item) {
        self.origins.push((self.text.len(), Origin::Item(item.span)));
        let _ = writeln!(self.text, "{}", Laid(item));
    }

    /// Copies a file with all its lines in place, but with what MiniZinc cannot read turned into comments.
    fn file(&mut self, source: &str, file: &UserFile, last_item: Option<Span>, replaced: Option<Span>) {
        self.origins.push((self.text.len(), Origin::File(file.id)));
        let foreign = file.foreign.iter().copied().chain(replaced.filter(|span| span.file == file.id));
        let mut edits: Vec<(Span, String)> = foreign.map(|span| commented_out(source, span)).collect();
        edits.extend(file.respellings.iter().cloned());
        let unended = last_item.into_iter().chain(file.standard_includes.last().copied());
        let unended = unended.filter(|&span| Some(span) != replaced && !source[span.range()].ends_with(';'));
        edits.extend(unended.map(|span| (Span { start: span.end, ..span }, ";".to_owned())));
        tiny_sort::stable::sort_by_key(&mut edits, |(span, _)| span.start);
        let mut copied = 0;
        for (span, replacement) in edits {
            if let Some(unchanged) = source.get(copied..span.start as usize) {
                self.text.extend([unchanged, &replacement]);
                copied = span.end as usize;
            }
        }
        self.text.push_str(&source[copied..]);
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }
}

fn line_start(text: &str, lines_before: usize) -> usize {
    text.split_inclusive('\n').take(lines_before).map(str::len).sum()
}

/// A statement as a comment, or only its line ends if something else follows it on its last line.
fn commented_out(source: &str, mut span: Span) -> (Span, String) {
    // MiniZinc allows a documentation comment only before a declaration, so it goes with its statement.
    let before = source[..span.start as usize].trim_end();
    if let Some(comment) = before.strip_suffix("*/").and_then(|open| open.rfind("/*"))
        && before[comment..].starts_with("/**")
        && before[..comment].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|last| last == '\n')
        && before[comment..].matches("*/").count() == 1
    {
        span.start = comment as u32;
    }
    let text = &source[span.range()];
    let follows = source[span.end as usize..].trim_start_matches([' ', '\t']).chars().next();
    if follows.is_none_or(|next| matches!(next, '\n' | '%')) {
        (span, format!("% {}", text.replace('\n', "\n% ")))
    } else {
        (span, text.matches('\n').collect())
    }
}

/// The standard files that MiniZinc needs for the global constraints that only the goal calls.
fn includes(program: &Program, generated: &[Item]) -> BTreeSet<String> {
    let is_defined = |name: Name| {
        program.items.iter().any(|item| matches!(&item.kind, ItemKind::Function(function) if function.name == name))
    };
    let mut wanted: Vec<Name> = program.implied_includes.iter().copied().filter(|&name| !is_defined(name)).collect();
    let mut files = BTreeSet::new();
    for item in generated {
        item.for_each_child(&mut |child| {
            if wanted.is_empty() {
                return;
            }
            child.for_each_descendant(|expr| {
                if let ExprKind::Call(call) = &expr.kind
                    && wanted.contains(&call.name)
                {
                    wanted.retain(|&name| name != call.name);
                    // Older versions keep the other forms of a constraint in files of their own.
                    let forms = ["", "_fn", "_regexp"].map(|form| include_for(&format!("{}{form}", call.name)));
                    files.extend(forms.into_iter().flatten());
                }
            });
        });
    }
    files
}
