//! A task, and what is known of it at a node.

use crate::state::{Domains, Explanation};
use crate::variables::View;

/// Something that uses `demand` of a resource from `start` until just before `start + duration`.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// When it begins.
    pub start: View,
    /// How long it lasts.
    pub duration: View,
    /// How much it uses.
    pub demand: View,
}

/// The bounds of a task's start, with its least duration and demand.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) earliest: i64,
    pub(super) latest: i64,
    pub(super) duration: i64,
    pub(super) demand: i64,
}

impl Extent {
    #[inline]
    pub(super) fn earliest_end(&self) -> i64 {
        self.earliest + self.duration
    }

    #[inline]
    pub(super) fn latest_end(&self) -> i64 {
        self.latest + self.duration
    }

    #[inline]
    pub(super) fn has_compulsory_part(&self) -> bool {
        self.latest < self.earliest_end()
    }

    /// How long the task must run within `from..to`.
    pub(super) fn least_overlap(&self, from: i64, to: i64) -> i64 {
        let (left, right) = (self.earliest_end().saturating_sub(from), to.saturating_sub(self.latest));
        self.duration.min(to.saturating_sub(from)).min(left).min(right).max(0)
    }
}

impl Task {
    #[inline]
    pub(super) fn extent(&self, domains: &Domains) -> Extent {
        let (earliest, latest) = domains.bounds(self.start);
        Extent { earliest, latest, duration: domains.min(self.duration), demand: domains.min(self.demand) }
    }

    /// Explains that the task runs for at least `overlap` within `from..to`, at the demand of `extent`.
    pub(super) fn add_overlap(&self, why: &mut Explanation<'_>, extent: &Extent, (from, to): (i64, i64), overlap: i64) {
        why.add(self.start.at_least(from + overlap - extent.duration));
        why.add(self.start.at_most(to - overlap));
        why.add(self.duration.at_least(extent.duration));
        why.add(self.demand.at_least(extent.demand));
    }
}

/// A rectangle with its sides along the axes.
#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    /// The corner with the least coordinates.
    pub origin: [View; 2],
    /// The extent along each axis.
    pub size: [View; 2],
}
