//! What the search has to know of a model's floats, and the annotations on them.

use clpzinc_solver_core::floats::{System, rank};
use clpzinc_solver_core::search::program::Mode;
use clpzinc_solver_core::search::{Floats, Strategy, split_floats};
use clpzinc_solver_core::{Atom, View};

use crate::annotations::{legacy_mode, mode};
use crate::diagnostics::Result;
use crate::flat::{Annotation, FlatModel, Role};
use crate::solve::search::arguments::{Given, exactly};
use crate::solve::search::labelling::orders;

pub(super) fn floats_of(model: &FlatModel, views: &[View], system: System) -> Floats {
    let decisions = model.variables.iter().zip(views).filter(|(it, _)| it.is_float && it.role == Role::Decision);
    // Otherwise the strength of propagation may decide which solutions there are.
    let bounds_strategy =
        mode(model) <= Some(Mode::Complete) && model.search.iter().all(|it| legacy_mode(it).is_none());
    Floats { system, decisions: decisions.map(|(_, &view)| view).collect(), bounds_strategy }
}

/// The variable of a float, unless it is fixed.
fn open_float(model: &FlatModel, views: &[View], given: Given) -> Result<Option<View>> {
    match given.variable() {
        Some(variable) if model.variable(variable).is_float => Ok(Some(views[variable.index()])),
        _ => given.float().map(|_| None),
    }
}

pub(super) fn float_search(model: &FlatModel, views: &[View], annotation: &Annotation) -> Result<Strategy> {
    let [variables, precision, selection, choice, exploration] = exactly(annotation)?;
    let (variable_order, value_order) = orders([selection, choice, exploration].into_iter())?;
    let variables = variables.elements()?.filter_map(|given| open_float(model, views, given).transpose());
    Ok(split_floats(variables.collect::<Result<_>>()?, precision.float()?, variable_order, value_order))
}

/// A float is guessed by its two bounds, since its domain has no holes.
pub(super) fn float_guesses(model: &FlatModel, views: &[View], variable: Given, value: f64) -> Result<Vec<Atom>> {
    let bounds =
        open_float(model, views, variable)?.map(|view| [view.at_least(rank(value)), view.at_most(rank(value))]);
    Ok(bounds.into_iter().flatten().collect())
}
