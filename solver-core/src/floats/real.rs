//! The numbers that a float constraint speaks of.

use super::interval::Interval;
use super::rank::{float_of_rank, rank};
use crate::{Atom, Domains, MAX_VALUE, View};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Real {
    Constant(f64),
    Integer(View),
    /// The view is a plain variable, which holds the rank.
    Float(View),
}

impl Real {
    pub(crate) fn view(self) -> Option<View> {
        match self {
            Real::Constant(_) => None,
            Real::Integer(view) | Real::Float(view) => Some(view),
        }
    }

    pub(crate) fn bounds(self, domains: &Domains) -> Interval {
        let whole = |end: i64| if end.abs() >= MAX_VALUE { end as f64 * f64::INFINITY } else { end as f64 };
        match self {
            Real::Constant(value) => Interval::new(value, value),
            Real::Integer(view) => Interval::new(whole(domains.min(view)), whole(domains.max(view))),
            Real::Float(view) => Interval::new(float_of_rank(domains.min(view)), float_of_rank(domains.max(view))),
        }
    }

    /// The bounds, and the real numbers up to the next floats: a branch between two neighbours must lose none of those.
    pub(crate) fn enclosure(self, domains: &Domains) -> Interval {
        self.bounds(domains).outwards(1)
    }

    pub(crate) fn at_least(self, value: f64) -> Atom {
        match self {
            Real::Constant(own) => Atom::constant(own >= value),
            Real::Integer(view) => view.at_least(value.ceil() as i64),
            Real::Float(view) => view.at_least(rank(value)),
        }
    }

    pub(crate) fn at_most(self, value: f64) -> Atom {
        match self {
            Real::Constant(own) => Atom::constant(own <= value),
            Real::Integer(view) => view.at_most(value.floor() as i64),
            Real::Float(view) => view.at_most(rank(value)),
        }
    }

    /// The bound that makes `coefficient` times it as small as it can be.
    pub(crate) fn least_bound(self, coefficient: f64, domains: &Domains) -> Atom {
        let facing = |view: View| if coefficient > 0.0 { view } else { -view };
        self.view().map(facing).map_or(Atom::TRUE, |view| view.at_least(domains.min(view)))
    }

    /// Narrows it towards `limit`, which bounds it from above if `is_upper`. There is no atom if the gain on a float is too
    /// small to be worth propagating, since bounds could creep for ever. It never empties a float's domain.
    pub(crate) fn tightening(self, is_upper: bool, limit: f64, least_gain: f64, domains: &Domains) -> Option<Atom> {
        let bounds = self.bounds(domains);
        let limit = if let Real::Integer(_) = self { limit } else { bounds.nearest(limit) };
        let (old, gain) = if is_upper { (bounds.high, bounds.high - limit) } else { (bounds.low, limit - bounds.low) };
        let is_worthwhile = match self {
            Real::Constant(_) => false,
            Real::Integer(_) => gain > 0.0,
            Real::Float(_) if old.is_infinite() => true,
            Real::Float(_) => gain > least_gain * bounds.width().min(old.abs().max(1.0)),
        };
        // Infinity is no value, so a bound stops short of it.
        let limit = limit.clamp(-LARGEST_BOUND, LARGEST_BOUND);
        let is_inside =
            if is_upper { limit < bounds.high.min(LARGEST_BOUND) } else { limit > bounds.low.max(-LARGEST_BOUND) };
        (is_worthwhile && is_inside).then(|| if is_upper { self.at_most(limit) } else { self.at_least(limit) })
    }
}

const LARGEST_BOUND: f64 = 1e150;

/// The share of its width that a float's domain must lose for a bound to move.
pub(super) const LEAST_GAIN: f64 = 0.02;
