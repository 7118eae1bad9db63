//! The text of every file that was read, and places in it.

use std::fmt;
use std::ops::Range;

/// A file of a [`SourceMap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of something that stands in no file.
    pub const NONE: Span = Span { file: FileId(u32::MAX), start: 0, end: 0 };

    /// Offsets fit in 32 bits, because longer files are refused when they are read.
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn is_none(self) -> bool {
        self.file == Span::NONE.file
    }

    /// The least span that covers both, or `self` if they lie in different files.
    pub fn to(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Default for Span {
    fn default() -> Span {
        Span::NONE
    }
}

/// The start of a span as a person counts it. It is displayed as `file:line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Debug)]
struct SourceFile {
    name: String,
    text: String,
    in_library: bool,
}

/// Every file that was read, decoded to UTF-8 with `\n` line ends.
#[derive(Debug, Default)]
pub struct SourceMap {
    files: Vec<SourceFile>,
}

impl SourceMap {
    /// Adds a file of the user's.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.push(SourceFile { name: name.into(), text: text.into(), in_library: false })
    }

    /// Adds a file of the bundled library.
    pub fn add_library(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.push(SourceFile { name: name.into(), text: text.into(), in_library: true })
    }

    fn push(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    fn file(&self, file: FileId) -> Option<&SourceFile> {
        self.files.get(file.0 as usize)
    }

    pub fn name(&self, file: FileId) -> &str {
        self.file(file).map_or("", |file| &file.name)
    }

    pub fn text(&self, file: FileId) -> &str {
        self.file(file).map_or("", |file| &file.text)
    }

    /// The texts that are not the library's, in the order in which they were read.
    pub fn user_texts(&self) -> impl Iterator<Item = &str> {
        self.files.iter().filter(|file| !file.in_library).map(|file| file.text.as_str())
    }

    pub fn user_names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().filter(|file| !file.in_library).map(|file| file.name.as_str())
    }

    /// In ascending order.
    pub fn user_files(&self) -> impl Iterator<Item = FileId> {
        (0..self.files.len() as u32).map(FileId).filter(|&file| !self.in_library(file))
    }

    pub fn in_library(&self, file: FileId) -> bool {
        self.file(file).is_some_and(|file| file.in_library)
    }

    /// The text that a span covers; empty for [`Span::NONE`].
    pub fn snippet(&self, span: Span) -> &str {
        self.text(span.file).get(span.range()).unwrap_or("")
    }

    /// Whether the span lies in a file of the user's.
    pub fn is_users(&self, span: Span) -> bool {
        !span.is_none() && !self.in_library(span.file)
    }

    /// The span from its last character on.
    pub fn last_character(&self, span: Span) -> Span {
        let offset = self.snippet(span).char_indices().next_back().map_or(0, |(offset, _)| offset as u32);
        Span { start: span.start + offset, ..span }
    }

    /// The span without the pairs of round brackets that enclose all of it, and without the space inside those.
    pub fn unbracketed(&self, span: Span) -> Span {
        let Some(inside) = self.snippet(span).strip_prefix('(').and_then(|it| it.strip_suffix(')')) else {
            return span;
        };
        let mut depths = inside.bytes().scan(0, |depth, byte| {
            *depth += i32::from(byte == b'(') - i32::from(byte == b')');
            Some(*depth)
        });
        if depths.any(|depth| depth < 0) {
            return span;
        }
        let start = span.start as usize + 1 + inside.len() - inside.trim_start().len();
        self.unbracketed(Span::new(span.file, start..start + inside.trim().len()))
    }

    /// Where a span starts. This takes time in proportion to the length of the file.
    pub fn location(&self, span: Span) -> Option<Location<'_>> {
        let file = self.file(span.file)?;
        let before = file.text.get(..span.start as usize)?;
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        Some(Location { file: &file.name, line, column: before[line_start..].chars().count() + 1 })
    }
}
