//! A model whose types have been checked.

use crate::diagnostics::Result;
use crate::model::check::{Checker, Meaning};
use crate::model::default_output::declaration_order;
use crate::model::ir::GlobalId;
use crate::model::tables::Items;
use crate::syntax::UnparsedFunction;
use crate::syntax::ast::{Item, Name};

pub struct Model {
    pub checker: Checker,
    pub items: Items,
    /// The items as written, from which the order of the default output follows.
    written: Vec<Item>,
    /// How many of the declarations are among those.
    written_declarations: usize,
}

impl Model {
    /// Checks all of `items`, and as much of the library as they use. Missing data is no fault yet.
    pub fn check(items: &[Item], library_items: &[Item], library_functions: &[UnparsedFunction]) -> Result<Model> {
        let mut model = Model {
            checker: Checker::default(),
            items: Items::default(),
            written: items.to_vec(),
            written_declarations: 0,
        };
        model.checker.enter_library_functions(library_functions);
        model.checker.enter(library_items, true)?;
        model.add_items(items)?;
        model.written_declarations = model.items.declarations.len();
        Ok(model)
    }

    /// Checks further items. A solve item among them replaces the model's.
    pub fn add_items(&mut self, items: &[Item]) -> Result<()> {
        let declarations = self.checker.enter(items, false)?;
        self.checker.check_items(items, &declarations, &mut self.items)
    }

    /// Those that the user wrote, and no goal has added.
    pub fn written_declarations(&self) -> &[GlobalId] {
        &self.items.declarations[..self.written_declarations]
    }

    /// The declarations that a solution shows when the model has no output item.
    pub fn default_output(&self) -> Vec<(Name, GlobalId)> {
        let tables = self.checker.tables.borrow();
        let declarations =
            declaration_order(&self.written).into_iter().filter_map(|name| match self.checker.meaning(name) {
                Some((Meaning::Global(id), _)) => Some((name, *id, tables.globals[id.0 as usize].as_deref()?)),
                _ => None,
            });
        let mut declarations: Vec<_> = declarations.collect();
        if declarations.iter().any(|(_, _, global)| global.marks.add_to_output) {
            declarations.retain(|(_, _, global)| global.marks.add_to_output);
        } else {
            declarations.retain(|(_, _, global)| {
                let is_open = global.declaration.value.is_none() || global.marks.assigned || global.marks.has_blanks;
                let is_decision = global.declaration.ty.is_var && is_open;
                global.declaration.is_output || (is_decision && !global.marks.no_output)
            });
        }
        declarations.into_iter().map(|(name, id, _)| (name, id)).collect()
    }
}
