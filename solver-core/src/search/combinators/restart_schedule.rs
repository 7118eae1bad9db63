//! Restarts after so many failures, each optionally in a neighbourhood of the last solution.

use crate::View;
use crate::search::combinators::keep::keep;
use crate::search::combinators::sequence::sequence;
use crate::search::operator::luby;
use crate::search::protocol::{Address, Demand, Flow, Node, Release, Step, Stop, Strategy};

/// After this many runs in a row without a solution, one is made outside any neighbourhood. Only such a run can prove
/// that the last solution is the best.
const RUNS_BETWEEN_PROOFS: u64 = 32;

/// How many failures each run is allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cutoff {
    /// The same number every time.
    Constant(u64),
    /// This number times 1, 2, 3, ...
    Linear(u64),
    /// This number times 1, 1, 2, 1, 1, 2, 4, ...
    Luby(u64),
    /// `scale` times 1, `base`, `base` squared, ...
    Geometric {
        /// The cutoff of the first run.
        scale: u64,
        /// The ratio of each cutoff to the one before.
        base: f64,
    },
}

impl Cutoff {
    /// `run` counts from 0.
    pub(crate) fn of_run(self, run: u32) -> u64 {
        let number = u64::from(run) + 1;
        match self {
            Self::Constant(scale) => scale,
            Self::Linear(scale) => scale.saturating_mul(number),
            Self::Luby(scale) => scale.saturating_mul(luby(number)),
            Self::Geometric { scale, base } => (scale as f64 * base.powf(run.into())) as u64,
        }
    }
}

/// Variables to [`keep`] at their last values in each run.
#[derive(Clone, Debug)]
pub struct Neighbourhood {
    variables: Vec<View>,
    percent: u32,
}

impl Neighbourhood {
    /// Each variable is kept with a chance of `percent` in 100.
    pub fn new(variables: impl Into<Vec<View>>, percent: u32) -> Self {
        Neighbourhood { variables: variables.into(), percent }
    }

    /// The variables that it may keep.
    pub fn variables(&self) -> &[View] {
        &self.variables
    }
}

/// Runs `body` again from the same node whenever its failures exceed the cutoff, or it exhausts its neighbourhood.
///
/// Without an objective, the run that finds the first solution is left to finish, so that no solution is lost or
/// repeated. Prunes within `body` are not made up for.
pub fn restart_on_schedule(
    cutoff: Cutoff,
    neighbourhoods: impl IntoIterator<Item = Neighbourhood>,
    body: Strategy,
) -> Strategy {
    let keeps = sequence(neighbourhoods.into_iter().map(|kept| keep(kept.variables, kept.percent)));
    Strategy::new(move |layout, next| {
        let body = layout.lay_out_in_scope(body, next);
        let release = layout.add(Release, body);
        let neighbourhood = layout.lay_out(keeps, release);
        let repeats_itself = !layout.is_adaptive && matches!(cutoff, Cutoff::Constant(_));
        // The schedule loses no solution, however its runs are cut, so it has nothing against learning.
        let is_stateful = layout.is_stateful;
        layout.demand(Demand::SinglePass("a restart schedule"));
        layout.is_stateful = is_stateful;
        let run = Run::default();
        layout.add(RestartOnSchedule { cutoff, neighbourhood, body, repeats_itself, run }, next)
    })
}

struct RestartOnSchedule {
    cutoff: Cutoff,
    neighbourhood: Address,
    body: Address,
    /// Whether a run that follows one without a solution would be the same run again.
    repeats_itself: bool,
    run: Run,
}

#[derive(Default)]
struct Run {
    /// The failures of the whole search past which this run ends.
    failure_limit: u64,
    solutions_before: u64,
    /// How many runs just before this one found nothing.
    fruitless: u64,
}

impl Step for RestartOnSchedule {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let number = node.position.cursor;
        if number == 0 {
            node.open_scope();
        }
        let solutions_before = node.statistics.solutions;
        let fruitless =
            if number > 0 && solutions_before == self.run.solutions_before { self.run.fruitless + 1 } else { 0 };
        let allowed = if self.repeats_itself && fruitless > 0 { u64::MAX } else { self.cutoff.of_run(number) };
        self.run = Run { failure_limit: node.statistics.failures.saturating_add(allowed), solutions_before, fruitless };

        let is_proof = fruitless > 0 && fruitless % RUNS_BETWEEN_PROOFS == 0;
        let catches = !is_proof && node.objective.is_some();
        let body = if catches { self.neighbourhood } else { self.body };
        Ok(Flow::Attempt { body, scope: node.position.scope, catches })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let is_enumerating = node.objective.is_none() && node.statistics.solutions > self.run.solutions_before;
        let is_over = node.statistics.failures > self.run.failure_limit && !is_enumerating;
        Ok(if is_over { Flow::Abandon(node.position.scope) } else { Flow::Next })
    }
}
