//! Errors and warnings, ready to show.

use std::fmt;

use serde_json::{Value, json};

use crate::diagnostics::{Diagnostic, ErrorKind, SourceMap, Span};

/// An error or a warning. It is displayed as the command shows it, with the lines that it speaks of.
#[derive(Clone)]
pub struct Message(Box<Texts>);

#[derive(Clone)]
struct Texts {
    summary: String,
    kind: Option<ErrorKind>,
    place: Option<Place>,
    last_place: Option<Place>,
    plain: String,
    coloured: String,
}

/// A place in a file. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The path or name of the file, as it was given.
    pub file: String,
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

impl Place {
    pub(super) fn of(span: Span, sources: &SourceMap) -> Option<Place> {
        sources.location(span).map(|at| Place { file: at.file.to_owned(), line: at.line, column: at.column })
    }

    /// From here to `last`, as a location in MiniZinc's JSON.
    pub(crate) fn location_to(&self, last: &Place) -> Value {
        json!({
            "filename": self.file,
            "firstLine": self.line, "firstColumn": self.column, "lastLine": last.line, "lastColumn": last.column,
        })
    }
}

impl Message {
    pub(crate) fn new(diagnostic: &Diagnostic, sources: &SourceMap) -> Message {
        let span = diagnostic.user_span(sources);
        Message(Box::new(Texts {
            summary: diagnostic.message().to_owned(),
            kind: diagnostic.kind(),
            place: Place::of(span, sources),
            last_place: Place::of(sources.last_character(span), sources),
            plain: diagnostic.render(sources, false),
            coloured: diagnostic.render(sources, true),
        }))
    }

    /// The cause, in one line.
    pub fn summary(&self) -> &str {
        &self.0.summary
    }

    /// Where the cause lies, if in a file.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The last character of what lies at [`Message::place`].
    pub fn last_place(&self) -> Option<&Place> {
        self.0.last_place.as_ref()
    }

    /// The kind of an error, if it is of one that MiniZinc knows.
    pub fn kind(&self) -> Option<ErrorKind> {
        self.0.kind
    }

    /// The whole text, with colours for a terminal.
    pub fn coloured(&self) -> &str {
        self.0.coloured.trim_end()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.plain.trim_end())
    }
}

/// The same as `Display`, so that a `main` that returns the error shows it well.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Message {}
