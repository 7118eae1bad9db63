//! The declarations and constraints made so far.

use super::build::{self, name};
use crate::diagnostics::{Result, Span, check_stack};
use crate::eval::Oracle;
use crate::horn::{FreshNames, Generated, GeneratedId, Role, Term};
use crate::syntax::ast::{Expr, Item, ItemKind, Name, TypeKind};

pub struct Output<'a> {
    pub oracle: &'a mut dyn Oracle,
    pub generated: &'a [Generated],
    /// A variable that is first met in a term belongs to the search program.
    pub is_for_program: bool,
    is_declared: Vec<bool>,
    names: FreshNames,
    declarations: Vec<Item>,
    constraints: Vec<Item>,
}

impl<'a> Output<'a> {
    pub fn new(oracle: &'a mut dyn Oracle, generated: &'a [Generated]) -> Self {
        let is_declared = vec![false; generated.len()];
        Output {
            oracle,
            generated,
            is_for_program: false,
            is_declared,
            names: FreshNames::default(),
            declarations: Vec::new(),
            constraints: Vec::new(),
        }
    }

    pub fn constrain(&mut self, constraint: Expr, span: Span) {
        self.constraints.push(Item { kind: ItemKind::Constraint(constraint), span });
    }

    /// A new variable that only the search and the constraints fix.
    pub fn variable(&mut self, stem: &'static str, kind: TypeKind, span: Span) -> Expr {
        let name = self.names.next(stem, self.oracle);
        self.declare(name, kind, false, span)
    }

    /// The same for the bundled solver, which finds just one value for it if the search leaves it open.
    pub fn introduced(&mut self, stem: &'static str, kind: TypeKind, span: Span) -> Expr {
        let name = self.names.next(stem, self.oracle);
        self.declare(name, kind, true, span)
    }

    /// A new name for an expression that is always defined.
    pub fn definition(&mut self, stem: &'static str, kind: TypeKind, value: Expr) -> Expr {
        let (name, span) = (self.names.next(stem, self.oracle), value.span);
        self.declarations.push(build::variable(kind, name, Vec::new(), Some(value), span));
        Expr::identifier(name, span)
    }

    fn declare(&mut self, name: Name, kind: TypeKind, is_introduced: bool, span: Span) -> Expr {
        let marks = [name!("no_output")].into_iter().chain(is_introduced.then(|| name!("var_is_introduced")));
        self.declarations.push(build::variable(
            kind,
            name,
            marks.map(|mark| Expr::identifier(mark, span)).collect(),
            None,
            span,
        ));
        Expr::identifier(name, span)
    }

    /// The term as an expression, with every generated variable in it declared.
    pub fn expr(&mut self, term: &Term, span: Span) -> Result<Expr> {
        let mut missing = Vec::new();
        term.for_each_generated(&mut |id| missing.extend((!self.is_declared[id.index()]).then_some(id)));
        for id in missing {
            self.declare_as(id, self.is_for_program)?;
        }
        term.to_expr(span)
    }

    /// Declares a variable that the partial evaluator made, unless that is done.
    pub fn declare_generated(&mut self, id: GeneratedId) -> Result<Expr> {
        self.declare_as(id, false)
    }

    pub fn declare_introduced(&mut self, id: GeneratedId) -> Result<Expr> {
        self.declare_as(id, true)
    }

    fn declare_as(&mut self, id: GeneratedId, is_introduced: bool) -> Result<Expr> {
        let Generated { name, role, domain, span } = &self.generated[id.index()];
        if !std::mem::replace(&mut self.is_declared[id.index()], true) {
            check_stack(*span)?;
            if let Role::Definition(value) = role {
                let value = self.expr(value, *span)?;
                self.declarations.push(build::variable(TypeKind::Int, *name, Vec::new(), Some(value), *span));
            } else {
                self.declare(*name, build::integers(domain, *span), is_introduced, *span);
            }
        }
        Ok(Expr::identifier(*name, *span))
    }

    /// Declares a variable that the partial evaluator made as equal to an expression.
    pub fn define_generated(&mut self, id: GeneratedId, value: Expr) {
        let Generated { name, domain, span, .. } = &self.generated[id.index()];
        self.is_declared[id.index()] = true;
        self.declarations.push(build::variable(build::integers(domain, *span), *name, Vec::new(), Some(value), *span));
    }

    pub fn into_items(mut self) -> Vec<Item> {
        self.declarations.append(&mut self.constraints);
        self.declarations
    }
}
