//! A view for each flat variable.

use clpzinc_solver_core::{Atom, MAX_VALUE, Solver, View, constraints};

use super::images::images;
use super::owners::owned;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::{Comparison, FlatModel, Literal, Operand, VarId};

pub(super) struct Views(Vec<View>);

impl Views {
    pub(super) fn make(model: &FlatModel, solver: &mut Solver) -> Result<Views> {
        let images = images(model);
        let mut views: Vec<Option<View>> = vec![None; model.variables.len()];
        let mut waiting = Vec::new();
        for first in 0..views.len() {
            waiting.push(first);
            while let Some(&index) = waiting.last() {
                if let Some(image) = images[index].filter(|image| views[image.source.index()].is_none()) {
                    waiting.push(image.source.index());
                    continue;
                }
                waiting.pop();
                if views[index].is_none() {
                    let view =
                        images[index].and_then(|it| solver.affine(views[it.source.index()]?, it.scale, it.offset));
                    let make = |solver: &mut Solver| with_domain(solver, view, model.variables[index].domain.ranges());
                    views[index] = Some(owned(model, &model.origins.variables, index, solver, make)?);
                }
            }
        }
        Ok(Views(views.into_iter().flatten().collect()))
    }

    pub(super) fn into_vec(self) -> Vec<View> {
        self.0
    }

    pub(super) fn view(&self, variable: VarId) -> View {
        self.0[variable.index()]
    }

    pub(super) fn operand(&self, operand: Operand) -> Result<View> {
        match operand {
            Operand::Const(value) => constant(value),
            Operand::Var(variable) => Ok(self.view(variable)),
        }
    }

    pub(super) fn atom(&self, literal: Literal) -> Atom {
        let atom = match literal {
            Literal::Const(truth) => return Atom::constant(truth),
            Literal::Atom(atom) => atom,
        };
        let view = self.view(atom.var);
        match atom.comparison {
            Comparison::Eq => view.equals(atom.value),
            Comparison::Ne => view.differs_from(atom.value),
            Comparison::Le => view.at_most(atom.value),
            Comparison::Ge => view.at_least(atom.value),
        }
    }
}

/// A fault of what is being posted. It gets its place from the origin of that.
pub(super) fn refusal(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Span::NONE, message)
}

pub(super) fn constant(value: i64) -> Result<View> {
    if value.unsigned_abs() > MAX_VALUE as u64 {
        return Err(refusal(format!("{value} is outside the solver's range of ±{MAX_VALUE}")));
    }
    Ok(View::constant(value))
}

/// Confines `view` to the ranges, or makes a variable of them.
fn with_domain(solver: &mut Solver, view: Option<View>, ranges: &[(i64, i64)]) -> Result<View> {
    let finite_ends =
        ranges.iter().flat_map(|&(low, high)| [low, high]).filter(|&end| end != i64::MIN && end != i64::MAX);
    finite_ends.map(constant).try_for_each(|view| view.map(drop))?;
    match (view, ranges) {
        (Some(view), _) => {
            constraints::member(solver, view, ranges);
            Ok(view)
        }
        (None, &[(low, high)]) if low == high => constant(low),
        (None, _) => Ok(solver.new_variable_in(ranges)),
    }
}
