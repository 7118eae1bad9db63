//! The values of a program as assignments.

use std::sync::Arc;

use super::reader::Reader;
use crate::diagnostics::{Diagnostic, ErrorKind, FileId, Result, SourceMap, Span, did_you_mean};
use crate::model::load::data::schema::Schema;
use crate::model::load::data::store::Store;
use crate::syntax::ast::Name;
use crate::value::Value;

/// The values, each with a place that messages can point at.
#[derive(Default)]
pub struct Given<'v> {
    /// It has a line `name = ...` for each value, and is never parsed.
    pub file: Option<FileId>,
    values: Vec<(Name, Span, &'v Value)>,
}

impl<'v> Given<'v> {
    pub fn new(values: &'v [(String, Arc<Value>)], sources: &mut SourceMap) -> Given<'v> {
        if values.is_empty() {
            return Given::default();
        }
        let lines: Vec<String> = values.iter().map(|(name, _)| format!("{} = ...\n", name.escape_debug())).collect();
        let (file, mut start) = (sources.add("<data>", lines.concat()), 0);
        let placed = values.iter().zip(&lines).map(|((name, value), line)| {
            start += line.len();
            (Name::new(name), Span::new(file, start - line.len()..start - 1), &**value)
        });
        Given { file: Some(file), values: placed.collect() }
    }

    /// This comes first, because other values are read by the members of the enums.
    pub fn give_members(&self, store: &mut Store) -> Result<()> {
        for &(name, span, value) in &self.values {
            if store.schema.is_enum(name) {
                let cases = Reader::new(&store.schema, span).enum_cases(value).map_err(|error| about(name, error))?;
                store.assign(name, cases, span);
            }
            store.schema.promise(name);
        }
        Ok(())
    }

    pub fn give_values(&self, store: &mut Store) -> Result<()> {
        for &(name, span, value) in &self.values {
            if !store.schema.is_declared(name) {
                store.warnings.push(unused(name, span, &store.schema));
            } else if !store.schema.is_enum(name) {
                let form = store.schema.form(name)?;
                let value = Reader::new(&store.schema, span).value(value, &form).map_err(|error| about(name, error))?;
                store.assign(name, value, span);
            }
        }
        Ok(())
    }
}

fn unused(name: Name, span: Span, schema: &Schema) -> Diagnostic {
    Diagnostic::warning(span, format!("the model does not declare `{name}`, so its value is not used"))
        .with_optional_help(did_you_mean(&name, schema.missing()))
}

fn about(name: Name, error: Diagnostic) -> Diagnostic {
    error.with_prefix(&format!("in the data for `{name}`: ")).or_kind(ErrorKind::Type)
}
