//! Rewrites the places in MiniZinc's messages, from the temporary model to the user's own files.

use serde_json::Value;

use crate::diagnostics::{Location, SourceMap};
use crate::pipeline::ModelText;

/// The name of the temporary model, which no file of a library has.
pub const MODEL_FILE: &str = "compiled-by-clpzinc.mzn";

pub struct Places<'a> {
    pub model: &'a ModelText,
    pub sources: &'a SourceMap,
    /// Each spelling that MiniZinc may have for the model's path.
    pub paths: Vec<String>,
}

impl Places<'_> {
    /// Whether the line is the user's own, so that its columns hold too, and where it came from.
    fn origin(&self, line: usize) -> Option<(bool, Location<'_>)> {
        let (span, is_verbatim) = self.model.origin(line, self.sources)?;
        Some((is_verbatim, self.sources.location(span)?))
    }

    pub fn rewrite(&self, line: &str) -> String {
        if !line.contains(MODEL_FILE) {
            return line.to_owned();
        }
        match serde_json::from_str::<Value>(line) {
            Ok(mut message) => {
                self.rewrite_json(&mut message);
                format!("{message}\n")
            }
            Err(_) => self.paths.iter().fold(line.to_owned(), |line, path| self.rewrite_text(&line, path)),
        }
    }

    /// A place is written `path:3.5-9`, or `path:3.5-4.2` if it spans lines.
    fn rewrite_text(&self, line: &str, path: &str) -> String {
        let marker = format!("{path}:");
        let mut pieces = line.split(&marker);
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let length = piece.find(|next: char| !next.is_ascii_digit() && next != '.' && next != '-');
            let (place, rest) = piece.split_at(length.unwrap_or(piece.len()));
            let (number, columns) = place.split_once('.').unwrap_or((place, ""));
            text += &match number.parse().ok().and_then(|number| self.origin(number)) {
                Some((true, at)) if !columns.is_empty() && !columns.contains('.') => {
                    format!("{}:{}.{columns}", at.file, at.line)
                }
                Some((_, at)) => format!("{}:{}", at.file, at.line),
                None => format!("{MODEL_FILE}:{place}"),
            };
            text += rest;
        }
        text
    }

    fn rewrite_json(&self, value: &mut Value) {
        if value["filename"].as_str().is_some_and(|file| file.ends_with(MODEL_FILE)) {
            for key in ["lastLine", "firstLine"] {
                if let Some((_, at)) = value[key].as_u64().and_then(|line| self.origin(line as usize)) {
                    value[key] = at.line.into();
                    value["filename"] = at.file.into();
                }
            }
        } else if let Some(fields) = value.as_object_mut() {
            fields.values_mut().for_each(|field| self.rewrite_json(field));
        } else if let Some(elements) = value.as_array_mut() {
            elements.iter_mut().for_each(|element| self.rewrite_json(element));
        }
    }
}
