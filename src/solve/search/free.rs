//! Free search: runs of the model's own search alternate with runs that follow the conflicts.

use clpzinc_solver_core::search::program::Mode;
use clpzinc_solver_core::search::{
    Arm, Cutoff, Objective, Polarity, Strategy, ValueOrder, VariableOrder, alternate, branch_by_activity,
    complete_by_activity, free_search, label, label_objective, sequence,
};
use clpzinc_solver_core::{Learning, View};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use crate::annotations::mode;
use crate::flat::{FlatModel, Role};
use crate::solve::search::labelling::{default_search, with_role};
use crate::solve::search::settings::Settings;

const SHORT_RUNS: Cutoff = Cutoff::Luby(100);

/// The first run is the model's own, and is long enough to settle an easy model. Other threads restart sooner.
pub(super) fn free_cutoff(settings: &Settings) -> Cutoff {
    Cutoff::Luby(if settings.variant == 0 { 300 } else { 100 })
}

fn can_learn(settings: &Settings) -> bool {
    let options = &settings.options;
    options.learning != Learning::Off && (options.exploration, options.restoration) == Default::default()
}

/// A search is free if the user asks for that or the model names none. Shards cannot restart, so they have to ask.
pub(super) fn searches_freely(model: &FlatModel, settings: &Settings) -> bool {
    let is_default =
        can_learn(settings) && settings.options.optimisation == Default::default() && settings.shard.is_none();
    (settings.free_search || model.search.is_empty() && is_default)
        && mode(model) <= Some(Mode::Complete)
        && !model.has_floats()
}

/// What the searches that take turns are made from.
pub(super) struct Free<'a> {
    pub model: &'a FlatModel,
    pub views: &'a [View],
    pub settings: &'a Settings,
    pub objective: Option<Objective>,
    /// The variables of the model's own search, which the modeller took to decide the others.
    pub labelled: Vec<View>,
    /// All those of the kernel.
    pub variables: Vec<View>,
}

impl Free<'_> {
    /// `own` in turn with searches that follow the conflicts. Other variants have another search in its place, or none.
    ///
    /// `cutoff` and `kept` are what the model's annotations say of restarts and neighbourhoods.
    pub fn portfolio(&self, own: Strategy, cutoff: Option<Cutoff>, kept: Vec<View>) -> Strategy {
        let mut arms =
            Vec::from_iter(self.first(own).map(|it| Arm::new(it, cutoff.unwrap_or(free_cutoff(self.settings)))));
        if can_learn(self.settings) {
            arms.push(Arm::greedy(self.by_activity(Polarity::Saved), SHORT_RUNS));
            if self.objective.is_some() {
                arms.push(Arm::new(self.by_activity(Polarity::Solution), SHORT_RUNS));
                arms.push(Arm::relaxed([self.with_role(Role::Decision), self.auxiliary()].concat(), SHORT_RUNS));
            }
        } else {
            arms.push(Arm::new(default_search(self.model, self.views), free_cutoff(self.settings)));
        }
        let (decisions, kept) = match self.objective {
            None => (self.with_role(Role::Decision), Vec::new()),
            Some(_) if !kept.is_empty() => (Vec::new(), kept),
            Some(objective) => (Vec::new(), self.kept_variables(objective)),
        };
        let completion = can_learn(self.settings).then(|| complete_by_activity(self.auxiliary()));
        free_search(arms, sequence(self.objective.map(label_objective).into_iter().chain(completion)), decisions, kept)
    }

    /// `own` in every other run of a model that makes its own restarts.
    ///
    /// If it `keeps_to_decisions`, it never branches on an introduced variable.
    pub fn alternation(&self, own: Strategy, keeps_to_decisions: bool) -> Strategy {
        if can_learn(self.settings) {
            let completion = (!keeps_to_decisions).then(|| complete_by_activity(self.auxiliary()));
            alternate(own, sequence([self.by_activity(Polarity::Solution)].into_iter().chain(completion)))
        } else {
            alternate(own, default_search(self.model, self.views))
        }
    }

    fn with_role(&self, role: Role) -> Vec<View> {
        with_role(self.model, role).map(|variable| self.views[variable.index()]).collect()
    }

    /// The variables that are neither decisions nor the objective.
    fn auxiliary(&self) -> Vec<View> {
        let objective = self.objective.map(|(Objective::Minimize(view) | Objective::Maximize(view))| view);
        let others: FxHashSet<usize> =
            self.with_role(Role::Decision).into_iter().chain(objective).map(View::variable).collect();
        self.variables.iter().copied().filter(|view| !others.contains(&view.variable())).collect()
    }

    fn first(&self, own: Strategy) -> Option<Strategy> {
        match self.settings.variant {
            0 => Some(own),
            variant if variant % 3 == 1 && can_learn(self.settings) => None,
            variant if variant % 3 == 2 && can_learn(self.settings) => Some(default_search(self.model, self.views)),
            _ => Some(label(self.with_role(Role::Decision), VariableOrder::Random, ValueOrder::NearZero)),
        }
    }

    fn by_activity(&self, polarity: Polarity) -> Strategy {
        let (mut decisions, Settings { variant, options, .. }) = (self.with_role(Role::Decision), self.settings);
        if *variant > 0 {
            decisions.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(options.seed.wrapping_add(*variant as u64)));
        }
        branch_by_activity(decisions, polarity)
    }

    fn kept_variables(&self, objective: Objective) -> Vec<View> {
        let (Objective::Minimize(cost) | Objective::Maximize(cost)) = objective;
        let mut seen = FxHashSet::from_iter([cost]);
        let labelled: Vec<View> = self.labelled.iter().copied().filter(|&view| seen.insert(view)).collect();
        if labelled.is_empty() { self.with_role(Role::Decision) } else { labelled }
    }
}
