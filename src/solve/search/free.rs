//! Free search: runs of the model's own search alternate with runs that follow the conflicts.

use clpzinc_solver_core::search::{Cutoff, Strategy, alternate, label_by_activity, sequence};
use clpzinc_solver_core::{Learning, View};

use crate::flat::{Argument, FlatModel, Objective, Role};
use crate::solve::search::labelling::{default_search, remaining_decisions, with_role};
use crate::solve::search::settings::Settings;

/// The first run is the model's own, and is long enough to settle an easy model.
pub(super) const FREE_CUTOFF: Cutoff = Cutoff::Luby(300);

fn can_learn(settings: &Settings) -> bool {
    let options = &settings.options;
    options.learning != Learning::Off && (options.exploration, options.restoration) == Default::default()
}

/// Whether to search freely where the model names no search and the user did not ask for it.
pub(super) fn is_free_by_default(settings: &Settings) -> bool {
    can_learn(settings) && settings.options.optimisation == Default::default()
}

/// Whether the annotations do more than order the search, so that leaving them out would change the solutions.
pub(super) fn search_has_meaning(model: &FlatModel) -> bool {
    let mut waiting: Vec<(&str, &[Argument])> = model.search.iter().map(|it| (&*it.name, &it.arguments[..])).collect();
    while let Some((name, arguments)) = waiting.pop() {
        if name.starts_with("clpzinc_") || name.starts_with("indexical_") {
            return true;
        }
        waiting.extend(arguments.iter().filter_map(|argument| match argument {
            Argument::Array(elements) => Some((name, &elements[..])),
            Argument::Annotation(inner) => Some((&*inner.name, &inner.arguments[..])),
            _ => None,
        }));
    }
    false
}

/// `own` in every other run. Both fix the decisions.
pub(super) fn alternate_with_free(own: Strategy, model: &FlatModel, views: &[View], settings: &Settings) -> Strategy {
    if !can_learn(settings) {
        return alternate(own, default_search(model, views));
    }
    // Branching on an introduced variable could repeat a solution, unless the objective's bound prevents that.
    let introduced = with_role(model, Role::Introduced).filter(|_| model.objective != Objective::Satisfy);
    let variables = with_role(model, Role::Decision).chain(introduced).map(|variable| views[variable.index()]);
    alternate(own, sequence([label_by_activity(variables.collect::<Vec<_>>()), remaining_decisions(model, views)]))
}
