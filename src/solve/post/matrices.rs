//! An access to a fixed matrix is an equation that computes an index, and an element constraint on that index. Where
//! nothing else needs the index, one propagator does the work of both.

use std::sync::Arc;

use clpzinc_solver_core::{Solver, View, constraints};
use rustc_hash::FxHashMap;

use super::owners::owned;
use super::survey::Survey;
use super::variables::Views;
use crate::diagnostics::Result;
use crate::flat::{Body, FlatModel, Operand, Role, Term, VarId};

/// Tells, for each constraint, whether it has been posted.
pub(super) fn post_matrix_accesses(
    model: &FlatModel,
    survey: &Survey,
    views: &Views,
    solver: &mut Solver,
) -> Result<Vec<bool>> {
    let is_private = |variable: VarId| {
        let usage = survey.usage(variable);
        usage.is_index
            && (usage.hole_readers, usage.arithmetic_uses) == (2, 1)
            && model.variable(variable).role == Role::Introduced
    };
    let mut equations = FxHashMap::default();
    for (place, constraint) in model.constraints.iter().enumerate().filter(|(_, it)| survey.is_by_domain(it)) {
        if let Body::Linear { terms, constant, .. } = &constraint.body
            && let (3, Some(index)) = (terms.len(), terms.iter().find(|term| is_private(term.var)))
        {
            equations.insert(index.var, (place, terms, index.coefficient, *constant));
        }
    }
    let mut is_posted = vec![false; model.constraints.len()];
    let mut matrices: FxHashMap<*const Operand, Option<Arc<[i64]>>> = FxHashMap::default();
    for (place, constraint) in model.constraints.iter().enumerate().filter(|(_, it)| it.guards.is_empty()) {
        if let Body::Element { index, first_index, array, result } = &constraint.body
            && let Some(&(equation, terms, sign @ (1 | -1), constant)) = equations.get(index)
            && !survey.are_holes_read(*result)
            && let Some(matrix) = matrices.entry(array.as_ptr()).or_insert_with(|| fixed_values(array))
            && let Some(offset) = constant.checked_mul(sign).and_then(|it| it.checked_sub(*first_index))
            && let Some(summands) =
                summands(solver, views, terms.iter().filter(|term| term.var != *index), -sign, offset)
            && let Some(position) = first_index.checked_neg().and_then(|it| solver.affine(views.view(*index), 1, it))
            && owned(model, &model.origins.constraints, place, solver, |solver| {
                Ok(constraints::element_at_sum(solver, matrix, summands, position, views.operand(*result)?))
            })?
        {
            (is_posted[place], is_posted[equation]) = (true, true);
        }
    }
    Ok(is_posted)
}

fn fixed_values(array: &[Operand]) -> Option<Arc<[i64]>> {
    array.iter().map(|operand| if let Operand::Const(value) = *operand { Some(value) } else { None }).collect()
}

/// Two views that add up to `sign` times the two terms, plus `offset`.
fn summands<'a>(
    solver: &Solver,
    views: &Views,
    mut terms: impl Iterator<Item = &'a Term>,
    sign: i64,
    offset: i64,
) -> Option<[View; 2]> {
    let mut next = |offset| {
        let term = terms.next()?;
        solver.affine(views.view(term.var), term.coefficient.checked_mul(sign)?, offset)
    };
    Some([next(offset)?, next(0)?])
}
