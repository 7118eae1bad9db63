//! Which variable to branch on.

use std::cmp::Reverse;

use rand::{Rng, RngExt};

use crate::{Solver, View};

/// Which of the variables that are not fixed is branched on. Ties go to the first in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VariableOrder {
    /// The first.
    Input,
    /// The one with the fewest values.
    FirstFail,
    /// The one with the most values.
    AntiFirstFail,
    /// The one with the least lower bound.
    Smallest,
    /// The one with the greatest upper bound.
    Largest,
    /// The one with the least upper bound.
    SmallestLargest,
    /// The one with the greatest lower bound.
    LargestSmallest,
    /// The one in the most constraints.
    Occurrence,
    /// The one with the fewest values, and of those the one in the most constraints.
    MostConstrained,
    /// The one with the widest gap between its two least values.
    MaxRegret,
    /// The one with the fewest values in proportion to its constraints and their failures.
    DomWDeg,
    /// The one whose branches have shrunk the domains of the list most, on average.
    Impact,
    /// Any.
    Random,
}

impl VariableOrder {
    /// Whether the choice depends on more than the domains.
    pub(crate) fn is_adaptive(self) -> bool {
        matches!(self, Self::DomWDeg | Self::Impact | Self::Random)
    }

    /// The index of the choice. The first of `variables` is not fixed, and `impacts` lines up with them if needed.
    #[inline]
    pub(crate) fn select(self, variables: &[View], impacts: &[f64], solver: &Solver, random: &mut impl Rng) -> usize {
        let open = variables.iter().copied().enumerate().filter(|&(_, variable)| !solver.is_fixed(variable));
        self.select_among(open, 2, impacts, solver, random)
    }

    /// The index of the choice among `open`, whose first has index 0 and of which none has fewer than `least_size` values.
    #[inline]
    pub(crate) fn select_among(
        self,
        open: impl Iterator<Item = (usize, View)> + Clone,
        least_size: u64,
        impacts: &[f64],
        solver: &Solver,
        random: &mut impl Rng,
    ) -> usize {
        match self {
            Self::Input => 0,
            Self::FirstFail => least(open, Some(least_size), |_, variable| solver.size(variable)),
            Self::AntiFirstFail => least(open, None, |_, variable| Reverse(solver.size(variable))),
            Self::Smallest => least(open, None, |_, variable| solver.min(variable)),
            Self::Largest => least(open, None, |_, variable| Reverse(solver.max(variable))),
            Self::SmallestLargest => least(open, None, |_, variable| solver.max(variable)),
            Self::LargestSmallest => least(open, None, |_, variable| Reverse(solver.min(variable))),
            Self::Occurrence => least(open, None, |_, variable| Reverse(solver.degree(variable))),
            Self::MostConstrained => {
                least(open, None, |_, variable| (solver.size(variable), Reverse(solver.degree(variable))))
            }
            Self::MaxRegret => least(open, None, |_, variable| {
                let min = solver.min(variable);
                Reverse(solver.next_value(variable, min + 1).map(|second| second - min))
            }),
            Self::DomWDeg => {
                least(open, None, |_, variable| solver.size(variable) as f64 / solver.weighted_degree(variable) as f64)
            }
            Self::Impact => least(open, None, |index, variable| (-impacts[index], solver.size(variable))),
            Self::Random => {
                let chosen = random.random_range(0..open.clone().count());
                open.map(|(index, _)| index).nth(chosen).unwrap_or(0)
            }
        }
    }
}

/// The first index with the least key. The scan stops early at a key that none can beat.
#[inline]
fn least<Key: PartialOrd>(
    mut candidates: impl Iterator<Item = (usize, View)>,
    unbeatable: Option<Key>,
    key: impl Fn(usize, View) -> Key,
) -> usize {
    let Some((mut best, first)) = candidates.next() else { return 0 };
    let mut best_key = key(best, first);
    while unbeatable.as_ref() != Some(&best_key)
        && let Some((index, variable)) = candidates.next()
    {
        let candidate_key = key(index, variable);
        if candidate_key < best_key {
            (best, best_key) = (index, candidate_key);
        }
    }
    best
}
