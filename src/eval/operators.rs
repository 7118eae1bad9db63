//! The common operators on fixed Booleans and numbers, for callers that hold values rather than expressions.

use crate::eval::arithmetic::{integer_operation, negate, satisfies};
use crate::eval::fault::Evaluated;
use crate::eval::value::Value;
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// `None` where the operand is not a Boolean or a number: [`Oracle::value`](crate::eval::Oracle::value) knows the rest.
pub fn unary(operator: UnaryOp, operand: &Value) -> Option<Value> {
    match (operator, operand) {
        (UnaryOp::Not, Value::Bool(value)) => Some(Value::Bool(!value)),
        (UnaryOp::Not, _) => None,
        (UnaryOp::Plus, Value::Float(value)) => Some(Value::Float(*value)),
        (UnaryOp::Minus, Value::Float(value)) => Some(Value::Float(-value)),
        (UnaryOp::Plus, _) => operand.as_int().map(Value::Int),
        (UnaryOp::Minus, _) => operand.as_int().map(negate).map(Value::Int),
    }
}

/// `None` unless it is logic, or the arithmetic or comparison of integers:
/// [`Oracle::value`](crate::eval::Oracle::value) knows the rest.
pub fn binary(operator: BinaryOp, left: &Value, right: &Value) -> Option<Evaluated<Value>> {
    use BinaryOp::*;
    let (a, b) = (left.as_int()?, right.as_int()?);
    let are_booleans = matches!((left, right), (Value::Bool(_), Value::Bool(_)));
    let truth = match operator {
        Add | Subtract | Multiply | Div | Mod | Power => {
            return Some(integer_operation(operator, a, b).map(Value::Int));
        }
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => satisfies(operator, a.cmp(&b)),
        And if are_booleans => a & b == 1,
        Or if are_booleans => a | b == 1,
        Xor if are_booleans => a != b,
        Equivalent if are_booleans => a == b,
        Implies if are_booleans => a <= b,
        ImpliedBy if are_booleans => a >= b,
        _ => return None,
    };
    Some(Ok(Value::Bool(truth)))
}
