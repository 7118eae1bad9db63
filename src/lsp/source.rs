//! One version of a file's text, and places in it as editors count them: by lines and UTF-16 units.

use std::ops;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use lsp_types::{Position, Range};
use rustc_hash::FxHashMap;

use super::sketch::Sketch;
use crate::model::load::{LINE_SEPARATORS, has_extension};

pub struct Source {
    pub path: PathBuf,
    /// As the compiler decodes it, so that its spans fit.
    pub text: Arc<str>,
    line_starts: Vec<usize>,
    sketch: OnceLock<Sketch>,
    /// If the text only stands for a table: where that has each name.
    places_in_table: FxHashMap<&'static str, Range>,
}

impl Source {
    pub fn new(path: PathBuf, text: &str) -> Source {
        let mut text = with_plain_line_ends(text);
        // What stands in for a character is one UTF-16 unit too, so that columns stay as they are.
        if text.starts_with('\u{feff}') {
            text.replace_range(..'\u{feff}'.len_utf8(), " ");
        }
        let has_separators = LINE_SEPARATORS.iter().any(|&separator| text.contains(separator));
        if has_separators {
            text = text.replace(LINE_SEPARATORS, "\u{b}");
        }
        let line_starts = line_starts(&text).collect();
        // These end a line for the compiler, but not for an editor.
        let text = if has_separators { text.replace('\u{b}', "\n") } else { text };
        Source { path, text: text.into(), line_starts, sketch: OnceLock::new(), places_in_table: FxHashMap::default() }
    }

    pub fn standing_for(table: &Source, text: &str, places_in_table: FxHashMap<&'static str, Range>) -> Source {
        Source { places_in_table, ..Source::new(table.path.clone(), text) }
    }

    pub fn sketch(&self) -> &Sketch {
        self.sketch.get_or_init(|| Sketch::new(self.text.clone()))
    }

    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn is_data(&self) -> bool {
        has_extension(&self.path, &["dzn"])
    }

    pub fn offset(&self, position: Position) -> usize {
        let line = position.line as usize;
        let Some(&start) = self.line_starts.get(line) else { return self.text.len() };
        let end = self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1);
        start + column_offset(&self.text[start..end], position.character)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.line_starts[line]..offset];
        let character = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position { line: line as u32, character: character as u32 }
    }

    /// Where the file has the name that is at a token.
    pub fn range_of_name(&self, token: usize) -> Range {
        let tokens = &self.sketch().tokens;
        self.places_in_table.get(tokens.name(token)).copied().unwrap_or_else(|| self.range(tokens.span(token)))
    }

    pub fn range(&self, range: ops::Range<usize>) -> Range {
        Range { start: self.position(range.start), end: self.position(range.end) }
    }
}

/// Positions are the same with any kind of line end.
pub fn with_plain_line_ends(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

/// Applies an editor's change to a text with plain line ends.
pub fn edit(text: &mut String, range: Range, replacement: &str) {
    let offset = |position: Position| {
        line_starts(text).nth(position.line as usize).map_or(text.len(), |start| {
            start + column_offset(text[start..].lines().next().unwrap_or_default(), position.character)
        })
    };
    let (start, end) = (offset(range.start), offset(range.end));
    text.replace_range(start..end.max(start), &with_plain_line_ends(replacement));
}

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    [0].into_iter().chain(text.match_indices('\n').map(|(newline, _)| newline + 1))
}

/// A column past the end of the line means its end.
fn column_offset(line: &str, column: u32) -> usize {
    let mut units = 0;
    let is_past = |letter: char| {
        units += letter.len_utf16();
        units > column as usize
    };
    line.find(is_past).unwrap_or(line.len())
}
