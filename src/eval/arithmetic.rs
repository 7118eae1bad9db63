//! Arithmetic on fixed numbers. It never wraps: overflow, and any sum or product with an infinity, is an error.

use crate::eval::fault::{Evaluated, Fault};
use crate::int_set::{INFINITY, NEG_INFINITY};
use crate::syntax::ast::BinaryOp;
use std::cmp::Ordering;

#[inline]
pub fn is_finite(value: i64) -> bool {
    value != INFINITY && value != NEG_INFINITY
}

#[inline]
fn checked(left: i64, right: i64, result: Option<i64>) -> Evaluated<i64> {
    match result {
        Some(result) if is_finite(left) && is_finite(right) && is_finite(result) => Ok(result),
        _ if is_finite(left) && is_finite(right) => Err(overflow()),
        _ => Err(Fault::error("arithmetic on an infinite value")),
    }
}

pub fn overflow() -> Fault {
    Fault::error("integer overflow: the result does not fit in 64 bits")
}

#[inline]
pub fn add(left: i64, right: i64) -> Evaluated<i64> {
    checked(left, right, left.checked_add(right))
}

#[inline]
pub fn subtract(left: i64, right: i64) -> Evaluated<i64> {
    checked(left, right, left.checked_sub(right))
}

#[inline]
pub fn multiply(left: i64, right: i64) -> Evaluated<i64> {
    checked(left, right, left.checked_mul(right))
}

#[inline]
pub fn negate(value: i64) -> i64 {
    match value {
        INFINITY => NEG_INFINITY,
        NEG_INFINITY => INFINITY,
        _ => -value,
    }
}

/// With a negative exponent it is `1 div pow(base, -exponent)`.
pub fn power(base: i64, exponent: i64) -> Evaluated<i64> {
    match base {
        0 if exponent < 0 => Err(Fault::undefined("0 is raised to a negative power")),
        0 => Ok(i64::from(exponent == 0)),
        1 => Ok(1),
        -1 => Ok(if exponent % 2 == 0 { 1 } else { -1 }),
        _ if exponent < 0 => Ok(0),
        _ => checked(base, exponent, u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent))),
    }
}

#[inline]
pub fn integer_operation(operator: BinaryOp, left: i64, right: i64) -> Evaluated<i64> {
    match operator {
        BinaryOp::Add => add(left, right),
        BinaryOp::Subtract => subtract(left, right),
        BinaryOp::Multiply => multiply(left, right),
        BinaryOp::Div | BinaryOp::Mod if right == 0 => Err(Fault::undefined("division by zero")),
        BinaryOp::Div => checked(left, right, left.checked_div(right)),
        BinaryOp::Mod => checked(left, right, left.checked_rem(right)),
        BinaryOp::Power => power(left, right),
        _ => Err(Fault::error(format!("`{}` does not apply to integers", operator.symbol()))),
    }
}

pub fn float_operation(operator: BinaryOp, left: f64, right: f64) -> Evaluated<f64> {
    let result = match operator {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide if right == 0.0 => return Err(Fault::undefined("division by zero")),
        BinaryOp::Divide => left / right,
        BinaryOp::Power => left.powf(right),
        _ => return Err(Fault::error(format!("`{}` does not apply to floats", operator.symbol()))),
    };
    if result.is_finite() { Ok(result) } else { Err(Fault::error("the result is not a finite float")) }
}

pub fn to_float(value: i64) -> f64 {
    match value {
        INFINITY => f64::INFINITY,
        NEG_INFINITY => f64::NEG_INFINITY,
        _ => value as f64,
    }
}

/// Whether the comparison `operator` is true of two values that stand in the order `ordering`.
#[inline]
pub fn satisfies(operator: BinaryOp, ordering: Ordering) -> bool {
    match operator {
        BinaryOp::Equal => ordering.is_eq(),
        BinaryOp::NotEqual => ordering.is_ne(),
        BinaryOp::Less => ordering.is_lt(),
        BinaryOp::LessEqual => ordering.is_le(),
        BinaryOp::Greater => ordering.is_gt(),
        _ => ordering.is_ge(),
    }
}
