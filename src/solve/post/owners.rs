//! Ties what is posted to its origin.

use clpzinc_solver_core::Solver;

use crate::diagnostics::Result;
use crate::flat::{FlatModel, OriginId, Runs};

/// Runs `post` for the constraint or variable at `place`, whose origin is in `origins` if the model has any.
#[inline]
pub(super) fn owned<T>(
    model: &FlatModel,
    origins: &Runs,
    place: usize,
    solver: &mut Solver,
    post: impl FnOnce(&mut Solver) -> Result<T>,
) -> Result<T> {
    let origin = origins.at(place);
    if origin.is_some() {
        solver.set_owner(origin.map(OriginId::number));
    }
    let outcome = post(solver);
    if origin.is_some() {
        solver.set_owner(None);
    }
    outcome.map_err(|error| model.origins.place(error, origin))
}
