//! What a data file gives to the enums of a model of which nothing else is known.

use std::rc::Rc;

use super::files::assignments;
use super::values::Given;
use crate::diagnostics::{Result, SourceMap, Span};
use crate::model::load::input::Input;
use crate::model::load::program::Program;
use crate::syntax::ast::{Enum, Item, ItemKind, Name};

/// The assignments that JSON or a spreadsheet makes to `enums`. Their spans count in `text`.
pub fn enum_assignments(enums: &[&str], file: &Input, text: &str) -> Result<Vec<Item>> {
    let declaration = |name: &&str| {
        let declared = Enum { name: Name::new(name), annotations: Vec::new(), cases: None };
        Item { kind: ItemKind::Enum(Rc::new(declared)), span: Span::NONE }
    };
    let model = Program { items: enums.iter().map(declaration).collect(), ..Program::default() };
    let mut sources = SourceMap::default();
    let files = [(sources.add(file.name(), text), file.format())];
    assignments(&files, &Given::default(), &model, &sources).map(|(items, _)| items)
}
