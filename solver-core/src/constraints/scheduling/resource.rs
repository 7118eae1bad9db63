//! What the rules of a cumulative resource know of it, and what has changed since they last looked.
//!
//! All of this is a memo of the domains that were seen last, wherever in the tree that was. So it needs no trail.

use super::profile::Profile;
use super::task::{Extent, Task};
use crate::state::Domains;
use crate::variables::View;

pub(super) struct Resource {
    pub(super) tasks: Vec<Task>,
    pub(super) capacity: View,
    pub(super) extents: Vec<Extent>,
    pub(super) profile: Profile,
    /// The greatest capacity.
    pub(super) room: i64,
    /// For each task, whether it may not fit at its earliest start, and at its latest.
    pub(super) doubts: Vec<[bool; 2]>,
    /// Whether every duration and demand was fixed from the start.
    pub(super) is_rigid: bool,
}

impl Resource {
    pub(super) fn new(domains: &Domains, tasks: Vec<Task>, capacity: View) -> Resource {
        let count = tasks.len();
        let extents: Vec<Extent> = tasks.iter().map(|task| task.extent(domains)).collect();
        let is_rigid = tasks.iter().all(|task| domains.is_fixed(task.duration) && domains.is_fixed(task.demand));
        let (profile, doubts) = (Profile::new(&extents), vec![[true; 2]; count]);
        Resource { tasks, capacity, extents, profile, room: i64::MAX, doubts, is_rigid }
    }

    /// Reads the domains. A task that fitted still does, unless it has changed or the profile has risen where it lies.
    pub(super) fn refresh(&mut self, domains: &Domains) {
        let room = domains.max(self.capacity);
        let (mut from, mut to) = if room < self.room { (i64::MIN, i64::MAX) } else { (i64::MAX, i64::MIN) };
        let mut is_stale = room != self.room;
        self.room = room;
        for (index, (known, doubts)) in self.extents.iter_mut().zip(&mut self.doubts).enumerate() {
            let task = &self.tasks[index];
            let (earliest, latest) = domains.bounds(task.start);
            let extent = if self.is_rigid { Extent { earliest, latest, ..*known } } else { task.extent(domains) };
            if extent == *known {
                continue;
            }
            let is_resized = (extent.duration, extent.demand) != (known.duration, known.demand);
            doubts[0] |= is_resized | (extent.earliest != known.earliest);
            doubts[1] |= is_resized | (extent.latest != known.latest);
            is_stale |= extent.has_compulsory_part() | known.has_compulsory_part();
            if extent.has_compulsory_part() {
                (from, to) = (from.min(extent.latest), to.max(extent.earliest_end()));
            }
            self.profile.replace(index, known, &extent);
            *known = extent;
        }
        if from < to {
            for (extent, doubts) in self.extents.iter().zip(&mut self.doubts) {
                doubts[0] |= (extent.earliest < to) & (from < extent.earliest_end());
                doubts[1] |= (extent.latest < to) & (from < extent.latest_end());
            }
        }
        if is_stale {
            self.profile.build(room);
        }
    }
}
