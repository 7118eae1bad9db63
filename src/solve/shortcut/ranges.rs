//! Bounds on the results of formulas. There are none if a result could be undefined or leave the solver's range.

use clpzinc_solver_core::MAX_VALUE;

use crate::flat::{FlatModel, Function, Operand, Term};

type Bounds = (i64, i64);

pub(super) fn bounds(operand: Operand, model: &FlatModel) -> Option<Bounds> {
    let (low, high) = match operand {
        Operand::Const(value) => (value, value),
        Operand::Var(variable) => model.variable(variable).domain.bounds(),
    };
    (-MAX_VALUE <= low && high <= MAX_VALUE).then_some((low, high))
}

/// The terms can be added in any order.
pub(super) fn sum_bounds(terms: &[Term], constant: i64, model: &FlatModel) -> Option<Bounds> {
    let (mut low, mut high, mut magnitude) = (constant, constant, constant.checked_abs()?);
    for term in terms {
        let (least, most) =
            corners((term.coefficient, term.coefficient), bounds(Operand::Var(term.var), model)?, i64::checked_mul)?;
        let largest = least.checked_abs()?.max(most.checked_abs()?).max(term.coefficient.checked_abs()?);
        magnitude = magnitude.checked_add(largest).filter(|&total| total < MAX_VALUE)?;
        (low, high) = (low + least, high + most);
    }
    Some((low, high))
}

pub(super) fn function_bounds(function: Function, arguments: &[Operand], model: &FlatModel) -> Option<Bounds> {
    let all = arguments.iter().map(|&argument| bounds(argument, model)).collect::<Option<Vec<_>>>()?;
    match (function, &all[..]) {
        (Function::Times, &[left, right]) => {
            let (low, high) = corners(left, right, i64::checked_mul)?;
            Some((if arguments[0] == arguments[1] { low.max(0) } else { low }, high))
        }
        (Function::Div, &[dividend, divisor @ ((1.., _) | (_, ..0))]) => corners(dividend, divisor, i64::checked_div),
        (Function::Mod, &[(low, high), divisor @ ((1.., _) | (_, ..0))]) => {
            let largest = divisor.1.max(-divisor.0) - 1;
            Some((low.clamp(-largest, 0), high.clamp(0, largest)))
        }
        (Function::Abs, &[(low, high)]) => Some((0, high.max(-low))),
        (Function::Min, _) => all.into_iter().reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))),
        (Function::Max, _) => all.into_iter().reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))),
        _ => None,
    }
}

fn corners(left: Bounds, right: Bounds, operation: fn(i64, i64) -> Option<i64>) -> Option<Bounds> {
    let [a, b] = [operation(left.0, right.0)?, operation(left.0, right.1)?];
    let [c, d] = [operation(left.1, right.0)?, operation(left.1, right.1)?];
    Some((a.min(b).min(c).min(d), a.max(b).max(c).max(d)))
}
