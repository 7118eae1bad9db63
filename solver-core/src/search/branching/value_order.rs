//! How to split the domain of the chosen variable.

use rand::{Rng, RngExt};

use crate::{Atom, Domains, View};

/// A range wider than this is halved by `SplitThenMin`.
const WIDE: i64 = 256;

/// What the left branch says of the chosen variable. The right branch says the opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueOrder {
    /// It is its least value.
    Min,
    /// It is its greatest value.
    Max,
    /// As `Min`, but the right branch stays with the same variable.
    Ascending,
    /// It is the value nearest to the mean of its bounds; the lesser if two are as near.
    Middle,
    /// It is the value in the middle of its domain; the lesser if two are.
    Median,
    /// It is a random value.
    Random,
    /// It is in the lower half of its range.
    Split,
    /// It is in the upper half of its range.
    ReverseSplit,
    /// It is in a random half of its range.
    RandomSplit,
    /// It is below its first hole; as `Split` if it has none.
    FirstInterval,
    /// It is not its least value.
    NotMin,
    /// It is not its greatest value.
    NotMax,
    /// It is not the value in the middle of its domain.
    NotMedian,
    /// It is not a random value.
    NotRandom,
    /// As `Split` while its range is wide, and then as `Min`, so that a huge domain is not walked value by value.
    SplitThenMin,
    /// It is not negative if that is open, and otherwise as `SplitThenMin` from the end nearer to zero.
    NearZero,
}

impl ValueOrder {
    pub(crate) fn is_random(self) -> bool {
        matches!(self, Self::Random | Self::RandomSplit | Self::NotRandom)
    }

    /// Whether two values come in the same order whatever else the domain holds.
    pub(crate) fn is_static(self) -> bool {
        !self.is_random() && !matches!(self, Self::Middle | Self::Median | Self::NotMedian)
    }

    /// The left branch, for a variable that is not fixed.
    #[inline]
    pub(crate) fn decide(self, variable: View, domains: &Domains, random: &mut impl Rng) -> Atom {
        let (min, max) = domains.bounds(variable);
        let equals_nth = |index| variable.equals(domains.nth_value(variable, index).unwrap_or(min));
        let last_index = || domains.size(variable) - 1;
        match self {
            // A bound says the same as an equality here, and is cheaper to set and to negate.
            Self::Min | Self::Ascending => variable.at_most(min),
            Self::Max => variable.at_least(max),
            Self::NotMin => !variable.at_most(min),
            Self::NotMax => !variable.at_least(max),
            Self::Middle => variable.equals(nearest_to_mean(variable, domains)),
            Self::Median => equals_nth(last_index() / 2),
            Self::NotMedian => !equals_nth(last_index() / 2),
            Self::Random => equals_nth(random.random_range(0..=last_index())),
            Self::NotRandom => !equals_nth(random.random_range(0..=last_index())),
            Self::Split => variable.at_most(split_point(min, max)),
            Self::RandomSplit if random.random() => variable.at_most(split_point(min, max)),
            Self::ReverseSplit | Self::RandomSplit => !variable.at_most(split_point(min, max)),
            Self::NearZero if min < 0 && max >= 0 => variable.at_least(0),
            Self::NearZero if max < 0 => split_then_min(-variable, domains),
            Self::NearZero | Self::SplitThenMin => split_then_min(variable, domains),
            Self::FirstInterval => match domains.run_end(variable, min) {
                end if end < max => variable.at_most(end),
                _ => variable.at_most(min + (max - min) / 2),
            },
        }
    }
}

/// The mean of the bounds, rounded towards zero as MiniZinc's `div` does, but always below `max`.
fn split_point(min: i64, max: i64) -> i64 {
    ((min + max) / 2).min(max - 1)
}

pub(crate) fn split_then_min(variable: View, domains: &Domains) -> Atom {
    let (min, max) = domains.bounds(variable);
    variable.at_most(if max - min > WIDE { split_point(min, max) } else { min })
}

fn nearest_to_mean(variable: View, domains: &Domains) -> i64 {
    let (min, max) = domains.bounds(variable);
    let mean = (min + max).div_euclid(2);
    let below = domains.previous_value(variable, mean).unwrap_or(min);
    let above = domains.next_value(variable, mean + 1).unwrap_or(max);
    // The nearer to the mean is the farther from its own bound.
    if below - min >= max - above { below } else { above }
}
