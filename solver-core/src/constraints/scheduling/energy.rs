//! Overload checking, strengthened by the time table (Vilím 2011).
//!
//! A window from an earliest start to a latest end must hold the compulsory parts that cross it, and the rest of each
//! task that lies wholly inside it.

use super::profile::Profile;
use super::resource::Resource;
use super::task::{Extent, Task};
use crate::constraints::support::resort;
use crate::state::{Conflict, Domains, Explanation, Store, because};
use crate::variables::{MAX_VALUE, View};

/// The part of a task that the profile does not count.
#[derive(Clone, Copy)]
struct Free {
    earliest: i64,
    latest_end: i64,
    energy: i64,
    /// The room that the profile leaves from the origin until `earliest`.
    room_before: i64,
}

pub(super) struct Overload {
    /// The earliest that any task could ever start.
    origin: i64,
    /// The tasks by earliest start.
    order: Vec<u32>,
    free: Vec<Free>,
    /// The room that the profile leaves from the origin until each of its steps.
    room_before: Vec<i64>,
}

impl Overload {
    /// The check, unless an energy could go beyond the solver's range.
    pub(super) fn new(domains: &Domains, tasks: &[Task], capacity: View) -> Option<Overload> {
        let origin = tasks.iter().map(|task| domains.min(task.start)).min()?;
        let end = tasks.iter().map(|task| domains.max(task.start) + domains.max(task.duration)).max()?;
        let area = end.checked_sub(origin)?.checked_mul(domains.max(capacity))?;
        area.checked_mul(tasks.len() as i64 + 1).filter(|&total| total < MAX_VALUE)?;
        Some(Overload {
            origin,
            order: (0..tasks.len() as u32).collect(),
            free: Vec::with_capacity(tasks.len()),
            room_before: Vec::with_capacity(2 * tasks.len() + 2),
        })
    }

    /// The time table must have run, so that the profile and each task that lasts fit under the capacity.
    pub(super) fn check(&mut self, resource: &Resource, store: &mut Store) -> Result<(), Conflict> {
        let Resource { extents, profile, room: capacity, .. } = resource;
        self.room_before.clear();
        let mut room = 0;
        for pair in profile.steps.windows(2) {
            self.room_before.push(room);
            let length = pair[1].start.saturating_sub(pair[0].start.max(self.origin));
            room = room.saturating_add(length.saturating_mul(capacity - pair[0].height));
        }
        resort(&mut self.order, |&task| extents[task as usize].earliest);
        self.free.clear();
        for extent in self.order.iter().map(|&task| &extents[task as usize]) {
            let energy = extent.duration.min(extent.latest - extent.earliest) * extent.demand;
            if energy > 0 {
                let room_before = self.room_until(extent.earliest, profile, *capacity);
                self.free.push(Free {
                    earliest: extent.earliest,
                    latest_end: extent.latest_end(),
                    energy,
                    room_before,
                });
            }
        }
        let mut last_end = i64::MIN;
        for end in self.free.iter().map(|free| free.latest_end) {
            if std::mem::replace(&mut last_end, end) == end {
                continue;
            }
            let mut room = self.room_until(end, profile, *capacity);
            for free in self.free.iter().rev().filter(|free| free.latest_end <= end) {
                room -= free.energy;
                if room < free.room_before {
                    return store.fail(because(|why| add_overload(why, resource, free.earliest, end)));
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn room_until(&self, time: i64, profile: &Profile, capacity: i64) -> i64 {
        let number = profile.step_at(time);
        let step = profile.steps[number];
        self.room_before[number] + (time - step.start.max(self.origin)) * (capacity - step.height)
    }
}

/// Explains that the tasks need more than `from..to` holds, leaving out those that are not needed for that.
fn add_overload(why: &mut Explanation<'_>, resource: &Resource, from: i64, to: i64) {
    let energy = |extent: &Extent| extent.least_overlap(from, to) * extent.demand;
    let mut excess = resource.extents.iter().map(energy).sum::<i64>() - why.max(resource.capacity) * (to - from) - 1;
    why.add_max(resource.capacity);
    for (task, extent) in resource.tasks.iter().zip(&resource.extents).filter(|(_, extent)| energy(extent) > 0) {
        let overlap = extent.least_overlap(from, to);
        let spared = (excess / extent.demand).min(overlap);
        excess -= spared * extent.demand;
        if spared < overlap {
            task.add_overlap(why, extent, (from, to), overlap - spared);
        }
    }
}
