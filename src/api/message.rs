//! Errors and warnings, ready to show.

use std::fmt;

use crate::diagnostics::{Diagnostic, SourceMap};

/// An error or a warning. It is displayed as the command shows it, with the lines that it speaks of.
#[derive(Clone)]
pub struct Message(Box<Texts>);

#[derive(Clone)]
struct Texts {
    summary: String,
    place: Option<Place>,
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

impl Message {
    pub(crate) fn new(diagnostic: &Diagnostic, sources: &SourceMap) -> Message {
        let location = sources.location(diagnostic.user_span(sources));
        Message(Box::new(Texts {
            summary: diagnostic.message().to_owned(),
            place: location.map(|at| Place { file: at.file.to_owned(), line: at.line, column: at.column }),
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
