//! JSON values with their places. Each is taken apart only when it is asked for, so a long list needs no tree.

use std::fmt;

use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::diagnostics::{Diagnostic, ErrorKind, FileId, Result, Span, check_stack};
use crate::syntax::disguise_in;

/// Each level reads the text of those within it again.
const DEEPEST_NESTING: u32 = 128;

/// Whether a text without a telling name is JSON. No MiniZinc item starts with a set of strings.
pub fn looks_like_json(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// A value whose text is sound JSON.
#[derive(Clone, Copy)]
pub struct Json<'t> {
    pub text: &'t str,
    pub span: Span,
    depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Null,
    Bool(bool),
    Number,
    String,
    List,
    Object,
}

pub struct Entry<'t> {
    pub key: String,
    pub key_span: Span,
    pub value: Json<'t>,
}

impl<'t> Json<'t> {
    pub fn parse(text: &'t str, file: FileId) -> Result<Json<'t>> {
        let whole = Json { text, span: Span::new(file, 0..text.len()), depth: 0 };
        serde_json::from_str(text).map(|raw| whole.part(raw)).map_err(|error| whole.malformed(&error))
    }

    pub fn kind(self) -> Kind {
        match self.text.as_bytes().first() {
            Some(b'n') => Kind::Null,
            Some(b't') => Kind::Bool(true),
            Some(b'f') => Kind::Bool(false),
            Some(b'"') => Kind::String,
            Some(b'[') => Kind::List,
            Some(b'{') => Kind::Object,
            _ => Kind::Number,
        }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, message).or_kind(ErrorKind::Json)
    }

    pub fn string(self) -> Result<String> {
        self.expect(Kind::String, "a string")?;
        serde_json::from_str(self.text).map_err(|error| self.malformed(&error))
    }

    /// A number that is written as an integer, if it fits.
    pub fn integer(self) -> Option<i64> {
        self.text.parse().ok()
    }

    pub fn float(self) -> Result<f64> {
        self.expect(Kind::Number, "a number")?;
        let value = self.text.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| self.error("this number is too large for a float"))
    }

    pub fn is_written_as_float(self) -> bool {
        self.text.contains(['.', 'e', 'E'])
    }

    pub fn for_each_element(self, mut visit: impl FnMut(Json<'t>) -> Result<()>) -> Result<()> {
        self.expect(Kind::List, "a list")?;
        self.for_each_part(&mut visit)
    }

    pub fn elements(self) -> Result<Vec<Json<'t>>> {
        self.expect(Kind::List, "a list")?;
        self.parts()
    }

    /// In the order written. A key that comes twice is there twice.
    pub fn entries(self) -> Result<Vec<Entry<'t>>> {
        self.expect(Kind::Object, "an object")?;
        let entry = |&[key, value]: &[Json<'t>; 2]| Ok(Entry { key: key.string()?, key_span: key.span, value });
        self.parts()?.as_chunks().0.iter().map(entry).collect()
    }

    fn expect(self, kind: Kind, words: &str) -> Result<()> {
        if self.kind() == kind { Ok(()) } else { Err(self.error(format!("expected {words} here"))) }
    }

    fn parts(self) -> Result<Vec<Json<'t>>> {
        let mut parts = Vec::new();
        self.for_each_part(&mut |part| {
            parts.push(part);
            Ok(())
        })?;
        Ok(parts)
    }

    fn for_each_part(self, visit: &mut dyn FnMut(Json<'t>) -> Result<()>) -> Result<()> {
        check_stack(self.span)?;
        if self.depth > DEEPEST_NESTING {
            return Err(self.error(format!("JSON is nested more than {DEEPEST_NESTING} deep here")));
        }
        let mut outcome = Ok(());
        let parts = Parts(&mut |raw| {
            outcome = visit(self.part(raw));
            outcome.is_ok()
        });
        let read = serde_json::Deserializer::from_str(self.text).deserialize_any(parts);
        outcome.and_then(|()| read.map_err(|error| self.malformed(&error)))
    }

    fn part(self, raw: &'t RawValue) -> Json<'t> {
        let text = raw.get();
        let start = self.span.start as usize + (text.as_ptr().addr() - self.text.as_ptr().addr());
        Json { text, span: Span::new(self.span.file, start..start + text.len()), depth: self.depth + 1 }
    }

    fn malformed(self, error: &serde_json::Error) -> Diagnostic {
        let lines_before = self.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let line_start = lines_before.map(str::len).sum::<usize>();
        let start = self.text.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let (end, origin) = (self.text.ceil_char_boundary(start + 1), self.span.start as usize);
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
        Diagnostic::error(Span::new(self.span.file, origin + start..origin + end), format!("this is not JSON: {cause}"))
            .or_kind(ErrorKind::Json)
            .with_optional_help(disguise_in(&self.text[start..end]))
    }
}

/// Passes on the elements of a list, or the keys and values of an object in turn, for as long as it is told to go on.
struct Parts<'a, 't>(&'a mut dyn FnMut(&'t RawValue) -> bool);

impl<'t> Visitor<'t> for Parts<'_, 't> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut list: A) -> Result<(), A::Error> {
        while list.next_element()?.is_some_and(&mut *self.0) {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'t>>(self, mut object: A) -> Result<(), A::Error> {
        while object.next_entry()?.is_some_and(|(key, value)| self.0(key) && self.0(value)) {}
        Ok(())
    }
}
