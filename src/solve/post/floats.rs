//! The float variables and constraints of the flat model on the kernel.

use clpzinc_solver_core::floats::{FloatConstraint, Linear, Real, System, float_of_rank, rank};
use clpzinc_solver_core::{Atom, Solver};

use super::arguments::shifted;
use super::variables::{Views, refusal};
use crate::diagnostics::Result;
use crate::flat::{Argument, FlatModel, FloatBody, FloatOperand, VarId};

/// A system with each float variable that is not fixed.
pub(super) fn declare_floats(model: &FlatModel, views: &Views, solver: &Solver) -> System {
    let mut system = System::default();
    for (index, variable) in (0..).zip(&model.variables) {
        if variable.is_float && variable.domain.single().is_none() {
            system.declare(views.view(VarId(index)), solver);
        }
    }
    system
}

/// Only a linear one has a guard other than [`Atom::TRUE`].
pub(super) fn float_constraint(
    model: &FlatModel,
    views: &Views,
    solver: &mut Solver,
    guard: Atom,
    body: &FloatBody,
) -> Result<FloatConstraint> {
    let real = |var: VarId| match (model.variable(var).is_float, model.variable(var).domain.single()) {
        (false, _) => Real::Integer(views.view(var)),
        (true, None) => Real::Float(views.view(var)),
        (true, Some(held)) => Real::Constant(float_of_rank(held)),
    };
    let operand = |operand: FloatOperand| match operand {
        FloatOperand::Const(value) => Real::Constant(value),
        FloatOperand::Var(var) => real(var),
    };
    Ok(match *body {
        FloatBody::Linear { ref terms, relation, constant } => {
            let terms = terms.iter().map(|&(coefficient, var)| (coefficient, real(var))).collect();
            FloatConstraint::Linear(Linear { guard, terms, relation, constant })
        }
        FloatBody::Product { factors, result } => {
            FloatConstraint::Product { factors: factors.map(real), result: real(result) }
        }
        FloatBody::Quotient { dividend, divisor, result } => {
            FloatConstraint::Quotient { dividend: operand(dividend), divisor: real(divisor), result: real(result) }
        }
        FloatBody::Curve { curve, argument, result } => {
            FloatConstraint::Curve { curve, argument: real(argument), result: real(result) }
        }
        FloatBody::Element { index, first_index, ref items, result } => {
            let (index, items) =
                (shifted(solver, views.view(index), first_index)?, items.iter().copied().map(operand).collect());
            FloatConstraint::Element { index, items, result: real(result) }
        }
    })
}

/// The rank of a float variable is a view of that variable already.
pub(super) fn post_rank(solver: &mut Solver, views: &Views, sides: [&Argument; 2]) -> Result<()> {
    match sides {
        [&Argument::Float(value), &Argument::Var(held)] => solver.require(views.view(held).equals(rank(value))),
        [&Argument::Var(float), &Argument::Var(held)] if views.view(float) == views.view(held) => {}
        _ => return Err(refusal("`clpzinc_has_rank` needs a float, and an integer variable of its own")),
    }
    Ok(())
}
