//! Writes terms as expressions, for the oracle, for the compiled model and for messages.

use std::rc::Rc;

use clpzinc_solver_core::search::program::Op;

use super::functions::{operation_name, statistic_name};
use super::term::{Compound, Functor, Scope, SymbolKind, Term};
use super::traits::GeneratedId;
use crate::diagnostics::{Result, Span, check_stack};
use crate::eval::Value;
use crate::syntax::ast::{BinaryOp, Comprehension, Cons, Expr, ExprKind, Generator, If, Name};

impl Term {
    /// What the library wrote, or nobody did, gets the span `site`: the user's goal that led to it.
    pub fn to_expr(&self, site: Span) -> Result<Expr> {
        check_stack(site)?;
        Ok(match self {
            Term::Variable(_) => Expr::new(ExprKind::Anonymous, site),
            Term::Int(number) => Value::Int(*number).to_expr(site),
            Term::Bool(truth) => Expr::bool(*truth, site),
            Term::Value(value) => value.to_expr(site),
            Term::Symbol(symbol) => Expr::new(symbol.expr.kind.clone(), site),
            Term::Array(array, 0) => Expr::new(array.expr.kind.clone(), site),
            Term::Compound(compound) if compound.functor != Functor::Cons => compound.to_expr(site)?,
            Term::Nil | Term::Array(..) | Term::Compound(_) => self.list_to_expr(site)?,
        })
    }

    fn list_to_expr(&self, site: Span) -> Result<Expr> {
        let (mut heads, mut rest) = (Vec::new(), self.clone());
        while let Some((head, tail)) = rest.uncons() {
            heads.push(head.to_expr(site)?);
            rest = tail;
        }
        if rest.is_list() {
            return Ok(Expr::array(heads, site));
        }
        Ok(Expr::new(ExprKind::Cons(Rc::new(Cons { heads, tail: rest.to_expr(site)? })), site))
    }

    /// Two evaluated terms with the same text mean the same.
    pub fn text(&self) -> Result<String> {
        Ok(self.to_expr(Span::NONE)?.to_string())
    }

    /// Visits each generated variable that an evaluated term names.
    pub fn for_each_generated(&self, visit: &mut dyn FnMut(GeneratedId)) {
        let mut pending: smallvec::SmallVec<[&Term; 8]> = smallvec::smallvec![self];
        while let Some(term) = pending.pop() {
            match term {
                Term::Symbol(symbol) => match symbol.kind {
                    SymbolKind::Generated(generated) => visit(generated),
                    _ => pending.extend(&symbol.parts),
                },
                Term::Array(array, _) => pending.extend(&array.parts),
                Term::Compound(compound) => pending.extend(&compound.arguments),
                _ => {}
            }
        }
    }
}

impl Compound {
    /// Its own span if the user wrote it, or else `site`.
    pub fn span_or(&self, site: Span) -> Span {
        if self.scope == Scope::Program && !self.span.is_none() { self.span } else { site }
    }

    fn to_expr(&self, site: Span) -> Result<Expr> {
        let span = self.span_or(site);
        let part = |position: usize| self.arguments[position].to_expr(span);
        let from = |first: usize| self.arguments[first..].iter().map(|it| it.to_expr(span)).collect::<Result<Vec<_>>>();
        Ok(match self.functor {
            Functor::Named(name) if self.arguments.is_empty() => Expr::identifier(name, span),
            Functor::Named(name) => Expr::call(name, from(0)?, span),
            Functor::Unary(operator) => Expr::unary(operator, part(0)?, span),
            Functor::Binary(operator) => Expr::binary(operator, part(0)?, part(1)?, span),
            Functor::Goal(operator) => Expr::new(ExprKind::Goal(operator, Rc::new([part(0)?, part(1)?])), span),
            Functor::NotProvable => Expr::new(ExprKind::NotProvable(Rc::new(part(0)?)), span),
            Functor::Access => Expr::access(part(0)?, from(1)?, span),
            Functor::If => {
                let choice = If { branches: vec![(part(0)?, part(1)?)], otherwise: Some(part(2)?) };
                Expr::new(ExprKind::If(Rc::new(choice)), span)
            }
            Functor::Run(Op::Entry) => Expr::access(part(0)?, from(1)?, span),
            Functor::Run(Op::Compare(_)) => Expr::binary(BinaryOp::NotEqual, part(0)?, part(1)?, span),
            Functor::Run(Op::Concat) => Expr::binary(BinaryOp::Concat, part(0)?, part(1)?, span),
            Functor::Run(Op::Statistic(statistic)) => match statistic_name(statistic) {
                Some(name) => Expr::call("stat", vec![Expr::identifier(name, span)], span),
                None => Expr::identifier("has_sol", span),
            },
            Functor::Run(Op::Tail) => Expr::call("tail", from(0)?, span),
            Functor::Run(op) => match operation_name(op) {
                Some(name) => Expr::call(name, from(0)?, span),
                None => part(0)?,
            },
            Functor::Stored(name) if self.arguments.len() == 1 => {
                Expr::call("stored", vec![Expr::identifier(name, span)], span)
            }
            Functor::Stored(name) => {
                let stem = name.split('(').next().unwrap_or_default();
                Expr::call("stored", vec![Expr::call(stem, from(1)?, span)], span)
            }
            Functor::Loop => self.comprehension(span)?,
            // Only a message can hold these: a list has its own method, and evaluation removes closures.
            Functor::Cons | Functor::Closure(_) | Functor::Branch(_) => {
                Expr::new(ExprKind::LogicalVariable(Name::new("...")), span)
            }
        })
    }

    fn comprehension(&self, span: Span) -> Result<Expr> {
        let mut generators = Vec::new();
        for [iterator, source, filter] in self.arguments[1..].as_chunks().0 {
            let ExprKind::Identifier(name) = iterator.to_expr(span)?.kind else { continue };
            let condition = (!matches!(filter, Term::Bool(true))).then(|| filter.to_expr(span)).transpose()?;
            generators.push(Generator {
                names: vec![name],
                is_assignment: false,
                source: source.to_expr(span)?,
                condition,
            });
        }
        let list = Comprehension { is_set: false, index: None, body: self.arguments[0].to_expr(span)?, generators };
        Ok(Expr::new(ExprKind::Comprehension(Rc::new(list)), span))
    }
}
