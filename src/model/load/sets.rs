//! Writes the sets of a file that is not MiniZinc as expressions.

use crate::diagnostics::Span;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind};

pub fn range(low: Expr, high: Expr) -> Expr {
    let span = low.span.to(high.span);
    Expr::binary(BinaryOp::Range, low, high, span)
}

/// The set of all that is in one of `sets` or among `members`.
pub fn union(mut sets: Vec<Expr>, members: Vec<Expr>, span: Span) -> Expr {
    if sets.is_empty() || !members.is_empty() {
        sets.push(Expr::new(ExprKind::Set(members.into()), span));
    }
    joined(BinaryOp::Union, &sets, span)
}

/// Balanced, so that the tree is shallow. There is at least one operand.
pub fn joined(operator: BinaryOp, operands: &[Expr], span: Span) -> Expr {
    match operands.split_at(operands.len() / 2) {
        ([], only) => only[0].clone(),
        (left, right) => Expr::binary(operator, joined(operator, left, span), joined(operator, right, span), span),
    }
}
