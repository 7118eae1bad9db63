//! What makes one solution better than another.

use crate::{Atom, Domains, View};

/// The variable to optimise, and in which direction.
#[derive(Clone, Copy, Debug)]
pub enum Objective {
    /// Each solution must give it a smaller value than the last.
    Minimize(View),
    /// Each solution must give it a greater value than the last.
    Maximize(View),
}

impl Objective {
    pub(crate) fn variable(self) -> View {
        match self {
            Self::Minimize(variable) | Self::Maximize(variable) => variable,
        }
    }

    /// The objective on a scale where less is better.
    pub(crate) fn cost(self) -> View {
        match self {
            Self::Minimize(variable) => variable,
            Self::Maximize(variable) => -variable,
        }
    }

    pub(crate) fn better_than(self, value: i64) -> Atom {
        match self {
            Self::Minimize(variable) => !variable.at_least(value),
            Self::Maximize(variable) => !variable.at_most(value),
        }
    }

    /// Whether `value` is strictly better than `other`.
    pub(crate) fn prefers(self, value: i64, other: i64) -> bool {
        match self {
            Self::Minimize(_) => value < other,
            Self::Maximize(_) => value > other,
        }
    }

    /// The best that the domains still allow, on a scale where less is better.
    pub(crate) fn least_cost(self, domains: &Domains) -> i64 {
        match self {
            Self::Minimize(variable) => domains.min(variable),
            Self::Maximize(variable) => domains.max(variable).saturating_neg(),
        }
    }
}
