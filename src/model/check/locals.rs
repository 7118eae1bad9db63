//! The local names in scope. A generated model may have very many, so finding one takes constant time.

use crate::model::ir::Slot;
use crate::model::types::Type;
use crate::syntax::ast::Name;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Locals {
    /// Outermost first.
    declared: Vec<Local>,
    /// The position of the innermost local of each name.
    innermost: FxHashMap<Name, usize>,
}

struct Local {
    name: Name,
    slot: Slot,
    ty: Type,
    /// The position of the local of the same name that this one hides.
    shadowed: Option<usize>,
}

impl Locals {
    pub fn len(&self) -> usize {
        self.declared.len()
    }

    pub fn push(&mut self, name: Name, slot: Slot, ty: Type) {
        let shadowed = self.innermost.insert(name, self.declared.len());
        self.declared.push(Local { name, slot, ty, shadowed });
    }

    /// Ends the scope of all but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        for Local { name, shadowed, .. } in self.declared.drain(count..).rev() {
            match shadowed {
                Some(position) => self.innermost.insert(name, position),
                None => self.innermost.remove(&name),
            };
        }
    }

    /// The innermost local of a name, unless it is among the first `skipped`.
    pub fn find(&self, name: Name, skipped: usize) -> Option<(Slot, &Type)> {
        let position = *self.innermost.get(&name).filter(|position| **position >= skipped)?;
        let local = &self.declared[position];
        Some((local.slot, &local.ty))
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.declared.iter().map(|local| local.name)
    }
}
