//! Equality and order, on data of every type.

use crate::eval::arithmetic::{is_finite, satisfies};
use crate::eval::{Evaluated, Fault};
use crate::flat::Literal;
use crate::flatten::datum::Datum;
use crate::flatten::goal::Goal;
use crate::flatten::lower::builder::Builder;
use crate::flatten::lower::logic::Literals;
use crate::flatten::sum::Sum;
use crate::syntax::ast::BinaryOp;
use std::cmp::Ordering;

fn is_integral(datum: &Datum) -> bool {
    matches!(datum, Datum::Int(_) | Datum::Var(..) | Datum::Sum(_) | Datum::Bool(_) | Datum::Atom(_))
}

/// The order of two data, where it can be seen at once.
fn plain_order(left: &Datum, right: &Datum) -> Evaluated<Option<Ordering>> {
    Ok(match (left, right) {
        (Datum::Int(a), Datum::Int(b)) => Some(a.cmp(b)),
        (Datum::String(a), Datum::String(b)) => Some(a.cmp(b)),
        (Datum::Set(a), Datum::Set(b)) if a == b => Some(Ordering::Equal),
        (Datum::Set(a), Datum::Set(b)) => {
            // At the least number that only one has, that one is the smaller unless the other has ended.
            let (only_a, only_b) = (a.difference(b).min(), b.difference(a).min());
            let is_in_a = only_b.is_none_or(|only_b| only_a.is_some_and(|only_a| only_a < only_b));
            let other_goes_on = if is_in_a { b.max() > only_a } else { a.max() > only_b };
            Some(if is_in_a == other_goes_on { Ordering::Less } else { Ordering::Greater })
        }
        (Datum::FloatSet(_), Datum::FloatSet(_) | Datum::Set(_)) | (Datum::Set(_), Datum::FloatSet(_)) => {
            left.as_float_set()?.ranges().partial_cmp(right.as_float_set()?.ranges())
        }
        (Datum::Absent | Datum::Optional(_), _) | (_, Datum::Absent | Datum::Optional(_)) => None,
        _ if left.is_float() || right.is_float() => left.as_float()?.partial_cmp(&right.as_float()?),
        (Datum::Int(infinite), _) if !is_finite(*infinite) => Some(infinite.cmp(&0)),
        (_, Datum::Int(infinite)) if !is_finite(*infinite) => Some(0.cmp(infinite)),
        _ => None,
    })
}

impl Builder {
    /// Meets `goal` for `left operator right`.
    pub fn compare(&mut self, operator: BinaryOp, left: &Datum, right: &Datum, goal: Goal) -> Evaluated<Literal> {
        let is_optional = |side: &Datum| matches!(side, Datum::Absent | Datum::Optional(_));
        if (left.is_open_float() || right.is_open_float()) && !is_optional(left) && !is_optional(right) {
            return self.compare_floats(operator, [left, right], goal);
        }
        if let Some(ordering) = plain_order(left, right)? {
            return Ok(Literal::Const(satisfies(operator, ordering) == goal.sign));
        }
        if is_integral(left) && is_integral(right) && !(left.is_boolean() && right.is_boolean()) {
            let mut difference = Sum::default();
            self.add_to(&mut difference, 1, left)?;
            self.add_to(&mut difference, -1, right)?;
            return self.linear(difference, operator, goal, None);
        }
        // The order is total, so a negated comparison is the opposite one.
        let positive = goal.with_sign(true);
        match (operator, goal.sign) {
            (BinaryOp::Equal, _) => self.equal(left, right, goal),
            (BinaryOp::NotEqual, _) => self.equal(left, right, goal.negated()),
            (BinaryOp::Less, true) | (BinaryOp::GreaterEqual, false) => self.precedes(left, right, true, positive),
            (BinaryOp::LessEqual, true) | (BinaryOp::Greater, false) => self.precedes(left, right, false, positive),
            (BinaryOp::Greater, true) | (BinaryOp::LessEqual, false) => self.precedes(right, left, true, positive),
            _ => self.precedes(right, left, false, positive),
        }
    }

    fn equal(&mut self, left: &Datum, right: &Datum, goal: Goal) -> Evaluated<Literal> {
        let part = goal.part(true);
        let mut literals = Literals::new();
        match (left, right) {
            (Datum::Anonymous, _) | (_, Datum::Anonymous) => return Ok(Literal::Const(goal.sign)),
            (Datum::Absent | Datum::Optional(_), _) | (_, Datum::Absent | Datum::Optional(_)) => {
                let ((left_occurs, left), (right_occurs, right)) = (left.split_optional(), right.split_optional());
                literals.push(self.equivalence(left_occurs, right_occurs, part));
                if let (Some(left), Some(right)) = (left, right) {
                    let always_occurs = left_occurs == Literal::TRUE || right_occurs == Literal::TRUE;
                    let agree =
                        self.compare(BinaryOp::Equal, left, right, if always_occurs { part } else { part.weakened() })?;
                    let absent = if goal.sign { !left_occurs } else { left_occurs };
                    literals.push(if always_occurs {
                        agree
                    } else {
                        self.combine(false, Literals::from_slice(&[absent, agree]), part)
                    });
                }
            }
            (Datum::Set(_) | Datum::VarSet(_), _) => return self.equal_sets(left, right, goal),
            (Datum::Annotation(a), Datum::Annotation(b)) if a.0 != b.0 => return Ok(Literal::Const(!goal.sign)),
            _ => match (left.parts(), right.parts()) {
                (Some(left), Some(right)) if left.len() != right.len() => return Ok(Literal::Const(!goal.sign)),
                (Some(left), Some(right)) => {
                    for (left, right) in left.iter().zip(right) {
                        literals.push(self.compare(BinaryOp::Equal, left, right, part)?);
                    }
                }
                _ => return Ok(self.equivalence(left.as_literal()?, right.as_literal()?, goal)),
            },
        }
        Ok(self.combine(true, literals, goal))
    }

    /// The goal's sign is true. Arrays, tuples, records and sets are ordered lexicographically.
    fn precedes(&mut self, left: &Datum, right: &Datum, is_strict: bool, goal: Goal) -> Evaluated<Literal> {
        if let (Ok(left), Ok(right)) = (left.as_literal(), right.as_literal()) {
            return Ok(self.combine(is_strict, Literals::from_slice(&[!left, right]), goal));
        }
        if matches!(left, Datum::Set(_) | Datum::VarSet(_)) {
            return self.set_precedes(left, right, is_strict);
        }
        let (Some(left), Some(right)) = (left.parts(), right.parts()) else {
            return Err(Fault::error("optional values inside arrays, tuples and records have no order"));
        };
        let inner = goal.weakened();
        let mut rest = Literal::Const(if is_strict { left.len() < right.len() } else { left.len() <= right.len() });
        for (position, (left, right)) in left.iter().zip(right).enumerate().rev() {
            let own = if position == 0 { goal } else { inner };
            let at_most = self.compare(BinaryOp::LessEqual, left, right, own)?;
            let less = if rest == Literal::TRUE { rest } else { self.compare(BinaryOp::Less, left, right, inner)? };
            let decided_or_rest = self.either(less, rest, own.mode);
            rest = self.all(Literals::from_slice(&[at_most, decided_or_rest]), own.mode);
        }
        Ok(rest)
    }
}
