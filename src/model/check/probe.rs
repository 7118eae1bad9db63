//! Tells the type of an expression that is taken out of its item, for an editor.

use crate::model::check::state::{Checker, Scope};
use crate::model::types::Type;
use crate::syntax::ast::{Declaration, Expr, Generator, Name};
use std::rc::Rc;

/// What brings local names into scope.
pub enum Binder {
    /// A parameter, or an item of a `let`.
    Declaration(Rc<Declaration>),
    Generator(Box<Generator>),
    /// It hides any outer name, but its type is not known.
    Unknown(Name),
}

impl Checker {
    /// The type of `expr` under `binders`, which come outermost first. A faulty one matters only if `expr` depends on it.
    pub fn probe(&mut self, binders: &[Binder], expr: &Expr) -> Option<Type> {
        let checked = self.within(Scope::new(false), |checker| {
            for binder in binders {
                for name in checker.names_left_unbound(binder) {
                    checker.scope.bind(name, Type::BOTTOM);
                }
            }
            checker.check(expr)
        });
        Some(checked.ok()?.0.ty).filter(|ty| ty.element().kind != Type::BOTTOM.kind)
    }

    /// Binds the names whose types can be worked out, and gives the others.
    fn names_left_unbound(&mut self, binder: &Binder) -> Vec<Name> {
        match binder {
            Binder::Declaration(written) => match self.declaration(written, written.value.as_ref()) {
                Ok(declaration) => {
                    self.scope.bind(written.name, declaration.ty);
                    Vec::new()
                }
                Err(_) => vec![written.name],
            },
            Binder::Generator(generator) => match self.generator(generator, &mut Vec::new(), &mut Vec::new()) {
                Ok(()) => Vec::new(),
                Err(_) => generator.names.clone(),
            },
            Binder::Unknown(name) => vec![*name],
        }
    }
}
