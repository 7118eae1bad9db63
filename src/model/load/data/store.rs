//! Collects the assignments that the data files make.

use super::form::Index;
use super::schema::Schema;
use crate::diagnostics::{Diagnostic, FileId, Span};
use crate::syntax::ast::{Expr, Item, ItemKind, Name};

pub struct Store {
    pub schema: Schema,
    pub warnings: Vec<Diagnostic>,
    items: Vec<Item>,
    /// What the sizes of the arrays make of parameters that may get no other value.
    sizes: Vec<(Name, usize, Span)>,
}

impl Store {
    pub fn new(schema: Schema) -> Store {
        Store { schema, warnings: Vec::new(), items: Vec::new(), sizes: Vec::new() }
    }

    pub fn assign(&mut self, name: Name, value: Expr, span: Span) {
        self.schema.give(name, &value);
        self.items.push(Item { kind: ItemKind::Assignment { name, value }, span });
    }

    /// A table has no place for the `n` of `1..n`, and only one value fits.
    pub fn note_size(&mut self, index: &Index, size: usize, span: Span) {
        self.sizes.extend(self.schema.open_size(index).map(|name| (name, size, span)));
    }

    pub fn has_value_from(&self, file: FileId) -> bool {
        self.items.iter().any(|item| item.span.file == file)
    }

    pub fn give_sizes(&mut self) {
        for (name, size, span) in std::mem::take(&mut self.sizes) {
            if !self.schema.is_given(name) {
                self.assign(name, Expr::int(size as i64, span), span);
            }
        }
    }

    pub fn finish(self) -> (Vec<Item>, Vec<Diagnostic>) {
        (self.items, self.warnings)
    }
}
