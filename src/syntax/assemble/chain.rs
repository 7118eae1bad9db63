//! Groups a run of operators and operands by precedence.

use std::rc::Rc;

use super::builder::Builder;
use crate::diagnostics::{Diagnostic, Span};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, GoalOp, LetItem, Name, UnaryOp};
use crate::syntax::operator::{Associativity, Precedence};

/// An operator that waits for the operand on its right.
pub enum Link {
    /// With the offset at which it starts.
    Prefix(u32, Prefix),
    /// With the operand on its left.
    Infix(Expr, Infix),
}

pub enum Prefix {
    Unary(UnaryOp),
    Range(BinaryOp),
    NotProvable,
    Let(Vec<LetItem>),
}

#[derive(Clone, Copy)]
pub enum Infix {
    Binary(BinaryOp),
    Goal(GoalOp),
    Call(Name),
    /// It binds more loosely than the `\/` with which clpfd joins the ranges of a domain.
    Ins,
}

impl Infix {
    fn precedence(self) -> Precedence {
        match self {
            Infix::Binary(operator) => operator.precedence(),
            Infix::Goal(operator) => operator.precedence(),
            Infix::Call(_) => Precedence::Backticks,
            Infix::Ins => Precedence::Equivalence,
        }
    }
}

impl Link {
    fn precedence(&self) -> Precedence {
        match self {
            Link::Prefix(_, Prefix::Unary(operator)) => operator.precedence(),
            Link::Prefix(_, Prefix::Range(_)) => Precedence::Range,
            Link::Prefix(_, Prefix::NotProvable | Prefix::Let(_)) => Precedence::Open,
            Link::Infix(_, operator) => operator.precedence(),
        }
    }
}

impl Builder {
    pub fn group(&mut self, mut chain: Vec<Link>, last: Expr) -> Expr {
        if !self.may_deepen(chain.len(), last.span) {
            return last;
        }
        if chain.len() > 1 {
            chain = self.settle(chain);
        }
        chain.into_iter().rev().fold(last, |right, link| self.apply(link, right))
    }

    /// A chain that ends in a range operator, as in `i + 1..` or `..`.
    pub fn open_range(&mut self, chain: Option<Vec<Link>>, low: Option<Expr>, operator: BinaryOp, end: Span) -> Expr {
        let chain = chain.unwrap_or_default();
        let mut waiting = if self.may_deepen(chain.len(), end) { self.settle(chain) } else { Vec::new() };
        let low = low.map(|low| self.left_operand(&mut waiting, low, Precedence::Range));
        let span = low.as_ref().map_or(end, |low| low.span.to(end));
        self.group(waiting, Expr::new(ExprKind::OpenRange(operator, Rc::new([low, None])), span))
    }

    /// Applies each operator that binds more tightly than the next. Those left take all that follows them.
    fn settle(&mut self, chain: Vec<Link>) -> Vec<Link> {
        let mut waiting = Vec::new();
        for link in chain {
            let link = match link {
                Link::Infix(left, operator) => {
                    Link::Infix(self.left_operand(&mut waiting, left, operator.precedence()), operator)
                }
                prefix => prefix,
            };
            waiting.push(link);
        }
        waiting
    }

    fn left_operand(&mut self, waiting: &mut Vec<Link>, mut operand: Expr, next: Precedence) -> Expr {
        let associativity = next.associativity();
        let binds_first = |own| own > next || (own == next && associativity != Associativity::Right);
        while let Some(link) = waiting.pop_if(|link| binds_first(link.precedence())) {
            let is_unclear = link.precedence() == next && associativity == Associativity::None;
            operand = self.apply(link, operand);
            if is_unclear {
                let error = Diagnostic::error(operand.span, "this operator cannot be followed by another of its kind");
                self.errors.push(error.with_help("add parentheses; for `a < b < c` write `a < b /\\ b < c`"));
            }
        }
        operand
    }

    fn apply(&mut self, link: Link, right: Expr) -> Expr {
        match link {
            Link::Prefix(start, prefix) => {
                let span = Span { start, ..right.span };
                match prefix {
                    Prefix::Unary(operator) => self.signed(operator, right, span),
                    Prefix::Range(operator) => {
                        Expr::new(ExprKind::OpenRange(operator, Rc::new([None, Some(right)])), span)
                    }
                    Prefix::NotProvable => Expr::new(ExprKind::NotProvable(Rc::new(right)), span),
                    Prefix::Let(items) => self.let_in(start, items, right),
                }
            }
            Link::Infix(left, operator) => {
                let span = left.span.to(right.span);
                match operator {
                    Infix::Binary(operator) => Expr::binary(operator, left, right, span),
                    Infix::Goal(operator) => Expr::new(ExprKind::Goal(operator, Rc::new([left, right])), span),
                    Infix::Call(name) => Expr::call(name, vec![left, right], span),
                    Infix::Ins => Expr::call(Name::new("ins"), vec![left, as_union(right)], span),
                }
            }
        }
    }

    fn signed(&mut self, operator: UnaryOp, operand: Expr, span: Span) -> Expr {
        match (operator, &operand.kind) {
            (UnaryOp::Minus, &ExprKind::Int(value)) if value >= 0 => Expr::int(-value, span),
            (UnaryOp::Minus, &ExprKind::Int(i64::MIN)) if self.forgive(operand.span) => Expr::int(i64::MIN, span),
            (UnaryOp::Minus, &ExprKind::Float(value)) => Expr::new(ExprKind::Float(-value), span),
            _ => Expr::unary(operator, operand, span),
        }
    }
}

fn as_union(domain: Expr) -> Expr {
    match &domain.kind {
        ExprKind::Binary(BinaryOp::Or, sides) => {
            Expr::binary(BinaryOp::Union, as_union(sides[0].clone()), as_union(sides[1].clone()), domain.span)
        }
        _ => domain,
    }
}
