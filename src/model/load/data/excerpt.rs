//! What a data file gives to a few declarations, apart from the rest of their model.

use super::files::assignments;
use super::values::Given;
use crate::diagnostics::{Result, SourceMap};
use crate::model::load::input::Input;
use crate::model::load::program::Program;
use crate::syntax::ast::Item;
use crate::syntax::parse;

/// The assignments that JSON or a spreadsheet makes to `declarations`, which are in MiniZinc. Their spans count in `text`.
pub fn assignments_to(declarations: &str, file: &Input, text: &str) -> Result<Vec<Item>> {
    let mut sources = SourceMap::default();
    let model = Program { items: parse(declarations, sources.add("", declarations))?.items, ..Program::default() };
    let files = [(sources.add(file.name(), text), file.format())];
    assignments(&files, &Given::default(), &model, &sources).map(|(items, _)| items)
}
