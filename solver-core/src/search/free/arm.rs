//! The searches that take turns in a free search, and the share of the work that each deserves.

use std::cell::Cell;
use std::rc::Rc;

use super::relaxed::branch_on_relaxation;
use crate::View;
use crate::search::combinators::Cutoff;
use crate::search::protocol::Strategy;

/// The weight of the search on the relaxation if that closes none of the gap, and what it gains by closing all.
const LEAST_RELAXED_WEIGHT: f64 = 0.1;
const MOST_RELAXED_WEIGHT: f64 = 6.0;

/// One of the searches that take turns. It must leave out no solution.
pub struct Arm {
    pub(super) strategy: Strategy,
    pub(super) cutoff: Cutoff,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Plain,
    Greedy,
    /// With how much of the gap between the objective's bounds the relaxation closes.
    Relaxed(Rc<Cell<f64>>),
}

impl Arm {
    /// Its complete runs end at `cutoff`.
    pub fn new(strategy: Strategy, cutoff: Cutoff) -> Arm {
        Arm { strategy, cutoff, kind: Kind::Plain }
    }

    /// For a strategy that follows the saved phases: its rounds, and some of its runs, start from those that the objective asks for.
    pub fn greedy(strategy: Strategy, cutoff: Cutoff) -> Arm {
        Arm { strategy, cutoff, kind: Kind::Greedy }
    }

    /// Branch and bound on the linear relaxation. It fixes `variables` if there are learning and an objective, and
    /// otherwise does nothing.
    pub fn relaxed(variables: Vec<View>, cutoff: Cutoff) -> Arm {
        let closed_gap = Rc::new(Cell::new(0.0));
        let strategy = branch_on_relaxation(variables, Rc::clone(&closed_gap));
        Arm { strategy, cutoff, kind: Kind::Relaxed(closed_gap) }
    }
}

impl Kind {
    pub fn is_relaxed(&self) -> bool {
        matches!(self, Kind::Relaxed(_))
    }

    /// Its share of the work, where a plain search has 1.
    pub fn weight(&self) -> f64 {
        match self {
            Kind::Plain | Kind::Greedy => 1.0,
            Kind::Relaxed(closed_gap) => LEAST_RELAXED_WEIGHT + MOST_RELAXED_WEIGHT * closed_gap.get().powi(3),
        }
    }
}
