//! Shows a diagnostic with the lines of text that it speaks of.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind, Source};

use super::diagnostic::{CALLS_AT_EACH_END, Details, Diagnostic, Severity};
use super::source::{FileId, SourceMap, Span};

/// A line longer than this, as in a data file, is not quoted.
const LONGEST_QUOTED_LINE: usize = 400;

impl Diagnostic {
    /// The text to show on standard error, ending in a newline.
    pub fn render(&self, sources: &SourceMap, colour: bool) -> String {
        let details = &*self.0;
        let mut text = quoted(details, sources, colour).unwrap_or_else(|| unquoted(details, sources));
        for (position, (span, callee)) in details.calls.iter().enumerate() {
            if position == CALLS_AT_EACH_END && details.omitted_calls > 0 {
                let _ = writeln!(text, "  ... {} more calls", details.omitted_calls);
            }
            let place = sources.location(*span).map(|location| format!(" at {location}")).unwrap_or_default();
            let _ = writeln!(text, "  in {callee}{place}");
        }
        for line in self.advice() {
            let _ = writeln!(text, "  {line}");
        }
        for other in &details.others {
            text.push('\n');
            text.push_str(&other.render(sources, colour));
        }
        text
    }
}

fn heading(severity: Severity) -> (&'static str, ReportKind<'static>, Color) {
    match severity {
        Severity::Error => ("Error", ReportKind::Error, Color::Red),
        Severity::Warning => ("Warning", ReportKind::Warning, Color::Yellow),
    }
}

fn unquoted(details: &Details, sources: &SourceMap) -> String {
    let mut text = format!("{}: {}\n", heading(details.severity).0, details.message);
    if let Some(location) = sources.location(details.span) {
        let _ = writeln!(text, "  at {location}");
    }
    for (span, label) in &details.labels {
        let place = sources.location(*span).map(|location| format!("{location}: ")).unwrap_or_default();
        let _ = writeln!(text, "  {place}{label}");
    }
    text
}

/// The message above the lines that it speaks of, unless one of them cannot be quoted.
fn quoted(details: &Details, sources: &SourceMap, colour: bool) -> Option<String> {
    let (_, kind, own_colour) = heading(details.severity);
    let place = |span: Span| Some((span.file, first_line(span, sources)?));
    // Counting in bytes, ariadne misplaces a label in a second file.
    let config = Config::default().with_color(colour).with_index_type(IndexType::Char);
    let mut report = Report::build(kind, place(details.span)?).with_config(config).with_message(&details.message);
    let mut labels: Vec<(Span, &str)> = details.labels.iter().map(|(span, text)| (*span, text.as_str())).collect();
    if labels.iter().all(|(span, _)| *span != details.span) {
        labels.push((details.span, "here"));
    }
    // Lines out of order would each get a heading, and labels from left to right would cross.
    labels.sort_by_cached_key(|&(span, _)| {
        (span.file != details.span.file, span.file, sources.location(span).map(|at| at.line), Reverse(span.start))
    });
    for (order, (span, text)) in (0..).zip(labels) {
        let colour = if span == details.span { own_colour } else { Color::Blue };
        report.add_label(Label::new(place(span)?).with_color(colour).with_message(text).with_order(order));
    }
    let spans = details.labels.iter().map(|(span, _)| *span).chain([details.span]);
    let files: BTreeSet<FileId> = spans.map(|span| span.file).collect();
    let texts = files.into_iter().map(|file| (file, Source::from(with_plain_lines(sources.text(file))))).collect();
    let files = Files { sources, texts };
    let mut bytes = Vec::new();
    report.finish().write(files, &mut bytes).ok()?;
    String::from_utf8(bytes).ok()
}

/// ariadne would count these as line ends, which editors and [`SourceMap::location`] do not.
fn with_plain_lines(text: &str) -> Cow<'_, str> {
    const BREAKS: [char; 5] = ['\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];
    if BREAKS.iter().any(|&it| text.contains(it)) { text.replace(BREAKS, " ").into() } else { text.into() }
}

/// The characters of a span on its first line, if that line is short enough to quote.
fn first_line(span: Span, sources: &SourceMap) -> Option<Range<usize>> {
    let text = sources.text(span.file);
    let start = span.start as usize;
    let line_start = text.get(..start)?.rfind('\n').map_or(0, |newline| newline + 1);
    let line_end = text[start..].find('\n').map_or(text.len(), |newline| start + newline);
    let quoted = text.get(start..line_end.min(span.end as usize))?;
    (1..=LONGEST_QUOTED_LINE).contains(&(line_end - line_start)).then(|| {
        let before = text[..start].chars().count();
        before..before + quoted.chars().count()
    })
}

/// Two texts may have one name, as those of two `-D` flags do.
struct Files<'a> {
    sources: &'a SourceMap,
    texts: BTreeMap<FileId, Source<Cow<'a, str>>>,
}

impl<'a> ariadne::Cache<FileId> for Files<'a> {
    type Storage = Cow<'a, str>;

    fn fetch(&mut self, file: &FileId) -> Result<&Source<Cow<'a, str>>, impl std::fmt::Debug> {
        self.texts.get(file).ok_or("unknown file")
    }

    fn display<'b>(&self, file: &'b FileId) -> Option<impl std::fmt::Display + 'b> {
        Some(self.sources.name(*file).to_owned())
    }
}
