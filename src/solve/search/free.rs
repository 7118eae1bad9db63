//! Free search: runs of the model's own search alternate with runs that follow the conflicts.

use clpzinc_solver_core::search::{
    Cutoff, Objective, Strategy, ValueOrder, VariableOrder, alternate, label, label_by_activity, sequence,
};
use clpzinc_solver_core::{Learning, View};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use crate::flat::{FlatModel, Role};
use crate::solve::search::labelling::{default_search, remaining_decisions, with_role};
use crate::solve::search::settings::Settings;

/// The first run is the model's own, and is long enough to settle an easy model. Other threads restart sooner.
pub(super) fn free_cutoff(settings: &Settings) -> Cutoff {
    Cutoff::Luby(if settings.variant == 0 { 300 } else { 100 })
}

fn can_learn(settings: &Settings) -> bool {
    let options = &settings.options;
    options.learning != Learning::Off && (options.exploration, options.restoration) == Default::default()
}

/// Whether to search freely where the model names no search and the user did not ask for it. Shards cannot restart.
pub(super) fn is_free_by_default(settings: &Settings) -> bool {
    can_learn(settings) && settings.options.optimisation == Default::default() && settings.shard.is_none()
}

/// What a neighbourhood keeps: the variables of the model's own search, which the modeller took to decide the others.
pub(super) fn kept_variables(
    mut labelled: Vec<View>,
    objective: Objective,
    model: &FlatModel,
    views: &[View],
) -> Vec<View> {
    let (Objective::Minimize(cost) | Objective::Maximize(cost)) = objective;
    let mut seen = FxHashSet::from_iter([cost]);
    labelled.retain(|&view| seen.insert(view));
    if labelled.is_empty() {
        labelled.extend(with_role(model, Role::Decision).map(|variable| views[variable.index()]));
    }
    labelled
}

/// `own` in every other run. Both fix the decisions. Other variants have another search in its place, or none.
///
/// If it `keeps_to_decisions`, it never branches on an introduced variable.
pub(super) fn alternate_with_free(
    own: Strategy,
    model: &FlatModel,
    views: &[View],
    settings: &Settings,
    keeps_to_decisions: bool,
) -> Strategy {
    let variant = settings.variant;
    let at_random = || {
        let decisions: Vec<View> = with_role(model, Role::Decision).map(|variable| views[variable.index()]).collect();
        label(decisions, VariableOrder::Random, ValueOrder::NearZero)
    };
    if !can_learn(settings) {
        return alternate(if variant == 0 { own } else { at_random() }, default_search(model, views));
    }
    let introduced = with_role(model, Role::Introduced).filter(|_| !keeps_to_decisions);
    let mut variables: Vec<View> =
        with_role(model, Role::Decision).chain(introduced).map(|variable| views[variable.index()]).collect();
    if variant > 0 {
        variables.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(settings.options.seed.wrapping_add(variant as u64)));
    }
    let by_activity = sequence([label_by_activity(variables), remaining_decisions(model, views)]);
    match variant % 3 {
        _ if variant == 0 => alternate(own, by_activity),
        1 => by_activity,
        2 => alternate(default_search(model, views), by_activity),
        _ => alternate(at_random(), by_activity),
    }
}
