//! Checks a run of binary operators by a loop, since a generated model may have a very long one.

use crate::diagnostics::{Result, Span};
use crate::model::check::state::{Checker, Typed};
use crate::model::ir::Node;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind};
use smallvec::SmallVec;

/// A longer run of `++` or `union` is regrouped, or each step would copy the result so far.
const LONGEST_AS_WRITTEN: usize = 32;

fn is_flat(operator: BinaryOp) -> bool {
    matches!(operator, BinaryOp::And | BinaryOp::Or | BinaryOp::Union | BinaryOp::Concat)
}

/// The operands of a run of one operator, in the order written. Only `++` groups to the right.
fn operands_of_run(operator: BinaryOp, mut operands: &[Expr; 2]) -> Vec<&Expr> {
    let inner = usize::from(operator == BinaryOp::Concat);
    let mut found = vec![&operands[1 - inner]];
    while let ExprKind::Binary(next, next_operands) = &operands[inner].kind
        && *next == operator
    {
        operands = next_operands;
        found.push(&operands[1 - inner]);
    }
    found.push(&operands[inner]);
    if inner == 0 {
        found.reverse();
    }
    found
}

/// Whether the operator has its own meaning, which is associative, for any two of the operands.
fn is_associative(operator: BinaryOp, operands: &[Typed]) -> bool {
    let joined = operands.iter().try_fold(Type::BOTTOM, |joined, operand| joined.join(&operand.ty));
    joined.is_some_and(|joined| match joined.kind {
        _ if joined.is_optional => false,
        Kind::Set(_) => operator == BinaryOp::Union,
        Kind::String | Kind::Array(_) => operator == BinaryOp::Concat,
        _ => false,
    })
}

impl Checker {
    pub(super) fn binary(&mut self, operator: BinaryOp, operands: &[Expr; 2], span: Span) -> Result<Typed> {
        if is_flat(operator) {
            return self.run_of(operator, operands, span);
        }
        let mut later: SmallVec<[_; 2]> = smallvec::smallvec![(operator, &operands[1], span)];
        let mut first = &operands[0];
        while let ExprKind::Binary(operator, operands) = &first.kind
            && !is_flat(*operator)
        {
            later.push((*operator, &operands[1], first.span));
            first = &operands[0];
        }
        let mut left = self.check(first)?;
        for (operator, right, span) in later.into_iter().rev() {
            let right = self.check(right)?;
            left = self.combine(operator, left, right, span)?;
        }
        Ok(left)
    }

    fn run_of(&mut self, operator: BinaryOp, operands: &[Expr; 2], span: Span) -> Result<Typed> {
        let written = operands_of_run(operator, operands);
        let mut operands = written.into_iter().map(|operand| self.check(operand)).collect::<Result<Vec<_>>>()?;
        if matches!(operator, BinaryOp::And | BinaryOp::Or) && operands.iter().all(|it| it.ty.is_plain_bool()) {
            let node = Node::junction(operator == BinaryOp::And, operands.into_iter().map(|it| it.node), span);
            return Ok(Typed { ty: Type::new(!node.is_fixed, Kind::Bool), node });
        }
        if operands.len() > LONGEST_AS_WRITTEN && is_associative(operator, &operands) {
            while operands.len() > 2 {
                operands = self.paired(operator, operands, span)?;
            }
        }
        let to_the_right = operator == BinaryOp::Concat;
        if to_the_right {
            operands.reverse();
        }
        let first = operands.remove(0);
        operands.into_iter().try_fold(first, |whole, next| {
            let (left, right) = if to_the_right { (next, whole) } else { (whole, next) };
            self.combine(operator, left, right, span)
        })
    }

    /// Joins the first operand with the second, the third with the fourth, and so on.
    fn paired(&mut self, operator: BinaryOp, operands: Vec<Typed>, span: Span) -> Result<Vec<Typed>> {
        let (mut operands, mut pairs) = (operands.into_iter(), Vec::new());
        while let Some(left) = operands.next() {
            pairs.push(match operands.next() {
                Some(right) => self.combine(operator, left, right, span)?,
                None => left,
            });
        }
        Ok(pairs)
    }
}
