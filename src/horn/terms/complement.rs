//! Recognises a constraint and its negation.

use super::term::{Functor, Term};
use super::traits::Sort;
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// Whether exactly one of two constraints holds, whatever the values.
pub fn are_complements(first: &Term, second: &Term) -> bool {
    let denies = |a: &Term, b: &Term| matches!(a.parts(), Some((Functor::Unary(UnaryOp::Not), [inner])) if inner.is_identical(b));
    if denies(first, second) || denies(second, first) {
        return true;
    }
    let (Some((left, relation, right)), Some((other_left, other, other_right))) =
        (comparison(first), comparison(second))
    else {
        return false;
    };
    let denial = opposite(relation);
    if left.is_identical(other_left) {
        let bound = |relation, value: &Term| Some(inclusive(relation, value.number()?));
        (other == denial && right.is_identical(other_right))
            || bound(denial, right).is_some_and(|denial| bound(other, other_right) == Some(denial))
    } else {
        other == mirrored(denial) && left.is_identical(other_right) && right.is_identical(other_left)
    }
}

/// A comparison of two integers that are always defined. If one was not, it and its opposite could both be false.
pub fn comparison(constraint: &Term) -> Option<(&Term, BinaryOp, &Term)> {
    use BinaryOp::*;
    let is_total = |side: &Term| matches!(side.traits().sort, Sort::Int | Sort::Bool) && !side.traits().is_partial;
    match constraint.parts()? {
        (Functor::Binary(relation @ (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)), [left, right]) => {
            (is_total(left) && is_total(right)).then_some((left, relation, right))
        }
        _ => None,
    }
}

pub fn opposite(relation: BinaryOp) -> BinaryOp {
    use BinaryOp::*;
    match relation {
        Equal => NotEqual,
        NotEqual => Equal,
        Less => GreaterEqual,
        LessEqual => Greater,
        Greater => LessEqual,
        _ => Less,
    }
}

/// The relation with its sides exchanged.
pub fn mirrored(relation: BinaryOp) -> BinaryOp {
    use BinaryOp::*;
    match relation {
        Less => Greater,
        LessEqual => GreaterEqual,
        Greater => Less,
        GreaterEqual => LessEqual,
        symmetric => symmetric,
    }
}

fn inclusive(relation: BinaryOp, bound: i64) -> (BinaryOp, i128) {
    match relation {
        BinaryOp::Less => (BinaryOp::LessEqual, i128::from(bound) - 1),
        BinaryOp::Greater => (BinaryOp::GreaterEqual, i128::from(bound) + 1),
        _ => (relation, bound.into()),
    }
}
