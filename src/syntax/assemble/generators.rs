//! The forms that bind names: comprehensions, generator calls and `let`.

use std::rc::Rc;

use super::builder::Builder;
use super::list::{List, Separator};
use crate::diagnostics::{Span, check_stack};
use crate::syntax::ast::{BinaryOp, Comprehension, Cons, Expr, ExprKind, Generator, Let, LetItem, Name};
use crate::syntax::operator::Precedence;

fn binder(expr: &Expr) -> Option<Name> {
    match expr.kind {
        ExprKind::Identifier(name) | ExprKind::LogicalVariable(name) => Some(name),
        ExprKind::Anonymous => Some(Name::new("_")),
        _ => None,
    }
}

impl Builder {
    /// `[e | i in S]`, or in a clause also `[A, B | Tail]`.
    pub fn comprehension_or_cons(&mut self, heads: List, tail: List) -> ExprKind {
        match &tail.elements[..] {
            [only] if self.in_clause && tail.marks.is_empty() && self.take_binder(&mut only.clone()).is_none() => {
                ExprKind::Cons(Rc::new(Cons { heads: self.plain(heads), tail: only.clone() }))
            }
            _ => self.comprehension(false, heads, tail),
        }
    }

    pub fn comprehension(&mut self, is_set: bool, body: List, generators: List) -> ExprKind {
        let separator = if body.has(Separator::Colon) && !is_set { Some(Separator::Colon) } else { None };
        let mut parts = match separator {
            Some(colon) => self.pairs(body, colon),
            None => self.plain(body).into_iter().map(|body| (body, None)).collect(),
        };
        if let Some((extra, _)) = parts.get(1) {
            self.error(extra.span, "syntax error: a comprehension has one expression before its `|`");
        }
        let (index, body) = match parts.swap_remove(0) {
            (index, Some(body)) => (Some(index), body),
            (body, None) => (None, body),
        };
        self.generate(Comprehension { is_set, index, body, generators: Vec::new() }, generators)
    }

    pub fn generator_call(&mut self, name: Name, generators: List, body: Expr, span: Span) -> ExprKind {
        let argument =
            self.generate(Comprehension { is_set: false, index: None, body, generators: Vec::new() }, generators);
        Expr::call(name, vec![Expr::new(argument, span)], span).kind
    }

    fn generate(&mut self, mut comprehension: Comprehension, generators: List) -> ExprKind {
        let mut names = Vec::new();
        let mut start = None;
        let mut bound = Vec::new();
        for (mut source, mut condition) in self.pairs(generators, Separator::Where) {
            let span = start.get_or_insert(source.span).to(source.span);
            if let (Some(name), None) = (binder(&source), &condition) {
                names.push(name);
                continue;
            }
            start = None;
            match self.take_binder(&mut source) {
                Some((name, is_assignment)) if names.is_empty() || !is_assignment => {
                    names.push(name);
                    self.bind(&mut source, &bound);
                    bound.extend(&names);
                    condition.iter_mut().for_each(|condition| self.bind(condition, &bound));
                    let names = std::mem::take(&mut names);
                    comprehension.generators.push(Generator { names, is_assignment, source, condition });
                }
                _ => self.error(span, "syntax error: expected a generator, such as `i in 1..n`"),
            }
        }
        if let Some(span) = start {
            self.error(span, "syntax error: expected a generator, such as `i in 1..n`");
        }
        comprehension.index.iter_mut().chain([&mut comprehension.body]).for_each(|part| self.bind(part, &bound));
        ExprKind::Comprehension(Rc::new(comprehension))
    }

    /// Takes `name in` or `name =` off the front of an expression, and says whether it was the second.
    fn take_binder(&mut self, expr: &mut Expr) -> Option<(Name, bool)> {
        check_stack(expr.span).ok()?;
        let ExprKind::Binary(operator, operands) = &mut expr.kind else { return None };
        let operator = *operator;
        if let (Some(name), BinaryOp::In | BinaryOp::Equal) = (binder(&operands[0]), operator) {
            *expr = operands[1].clone();
            return Some((name, operator == BinaryOp::Equal));
        }
        if operator.precedence() > Precedence::Membership {
            return None;
        }
        // `b = i > 2` was read as `(b = i) > 2`.
        let left = &mut Rc::make_mut(operands)[0];
        let span = left.span;
        let found = self.take_binder(left)?;
        self.forgive(span);
        expr.span.start = left.span.start;
        Some(found)
    }

    pub fn let_in(&mut self, start: u32, mut items: Vec<LetItem>, mut body: Expr) -> Expr {
        let mut bound = Vec::new();
        if self.in_clause {
            for item in &mut items {
                item.for_each_child_mut(&mut |child| self.bind(child, &bound));
                if let LetItem::Declaration(declaration) = item {
                    bound.push(declaration.name);
                }
            }
        }
        self.bind(&mut body, &bound);
        let span = Span { start, ..body.span };
        Expr::new(ExprKind::Let(Rc::new(Let { items, body })), span)
    }

    /// Makes plain identifiers of the logical variables in `expr` that have one of the `bound` names.
    fn bind(&mut self, expr: &mut Expr, bound: &[Name]) {
        if !self.in_clause || bound.is_empty() {
            return;
        }
        match expr.kind {
            ExprKind::LogicalVariable(name) if bound.contains(&name) => expr.kind = ExprKind::Identifier(name),
            _ => match check_stack(expr.span) {
                Ok(()) => expr.for_each_child_mut(&mut |child| self.bind(child, bound)),
                Err(error) => self.errors.push(error),
            },
        }
    }
}
