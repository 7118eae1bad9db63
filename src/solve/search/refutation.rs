//! Where a model fails that fails before any search.

use clpzinc_solver_core::Halt;

use crate::diagnostics::Result;
use crate::flat::{FlatModel, OriginId};
use crate::solve::post::post;
use crate::solve::search::free::searches_freely;
use crate::solve::search::settings::Settings;

/// The origin of the constraint that the first propagation finds violated. The model must have origins, so an error in
/// posting it has its place too.
pub(crate) fn first_failure(model: &FlatModel, settings: &Settings) -> Result<Option<OriginId>> {
    let is_free = searches_freely(model, settings);
    let propagate = |model: &FlatModel| {
        let mut solver = post(model, is_free)?.solver;
        solver.set_interrupt_flag(settings.options.limits.interrupt.clone());
        solver.set_deadline(settings.options.limits.deadline);
        Result::<_>::Ok((solver.propagate() == Err(Halt::Conflict)).then(|| solver.failed_owner()))
    };
    Ok(match propagate(model)? {
        None => None,
        Some(Some(owner)) => Some(OriginId::numbered(owner)),
        // No one constraint of a cycle is the one that fails, so it is laid at the one that closes the cycle.
        Some(None) => {
            let mut start = FlatModel { variables: model.variables.clone(), ..FlatModel::default() };
            let lengths: Vec<usize> = (1..model.constraints.len()).collect();
            model.origins.constraints.at(lengths.partition_point(|&length| {
                start.constraints = model.constraints[..length].to_vec();
                matches!(propagate(&start), Ok(None))
            }))
        }
    })
}
