//! Time-tabling: no task may overlap a part of the profile that leaves it too little room.
//!
//! Each inference is explained by the tasks that run at one point in time (Schutt, Feydy, Stuckey and Wallace 2011).

use super::resource::Resource;
use super::task::Extent;
use crate::state::{Conflict, Explanation, Store, because};

impl Resource {
    /// Applies the rules once, and tells whether that has moved a start.
    pub(super) fn time_table(&mut self, store: &mut Store) -> Result<bool, Conflict> {
        let (capacity, peak, mut has_moved) = (self.room, self.profile.peak, false);
        let needed = peak.height.min(capacity + 1);
        store.set_min(self.capacity, needed, because(|why| self.add_height(why, peak.start, needed, usize::MAX)))?;
        for index in 0..self.tasks.len() {
            if self.is_rigid && self.doubts[index] == [false; 2] {
                continue;
            }
            let (task, extent) = (&self.tasks[index], &self.extents[index]);
            let room = capacity - extent.demand;
            if room < 0 {
                let reason = [task.demand.at_least(capacity + 1), self.capacity.at_most(capacity)];
                store.set_max(task.duration, 0, reason)?;
                continue;
            }
            let mut moves = [false; 2];
            if peak.height > room {
                if extent.earliest < extent.latest && extent.duration > 0 {
                    let [at_earliest, at_latest] = self.doubts[index];
                    moves[0] = at_earliest && self.push_right(store, index, room)?;
                    moves[1] = at_latest && self.push_left(store, index, room)?;
                }
                if !store.is_fixed(task.duration) {
                    self.limit_duration(store, index, room)?;
                }
            }
            if !store.is_fixed(task.demand) && extent.duration > 0 && store.max(task.demand) > room - peak.height {
                self.limit_demand(store, index, capacity)?;
            }
            self.doubts[index] = moves;
            has_moved |= moves[0] | moves[1];
        }
        Ok(has_moved)
    }

    /// Explains that tasks other than `except` use at least `height` at `time`.
    fn add_height(&self, why: &mut Explanation<'_>, time: i64, mut height: i64, except: usize) {
        for (index, (task, extent)) in self.tasks.iter().zip(&self.extents).enumerate() {
            if height > 0
                && index != except
                && extent.demand > 0
                && (extent.latest..extent.earliest_end()).contains(&time)
            {
                task.add_overlap(why, extent, (time, time + 1), 1);
                height -= extent.demand;
            }
        }
    }

    /// Explains that a task cannot run at `time`.
    fn add_no_room(&self, why: &mut Explanation<'_>, index: usize, time: i64) {
        let demand = self.extents[index].demand;
        why.add_max(self.capacity);
        why.add(self.tasks[index].demand.at_least(demand));
        self.add_height(why, time, why.max(self.capacity) - demand + 1, index);
    }

    /// Whether a step leaves a task too little room. Its own compulsory part is already counted.
    #[inline]
    fn blocks(&self, step: usize, extent: &Extent, room: i64) -> bool {
        let step = self.profile.steps[step];
        step.height > room && !(extent.latest <= step.start && step.start < extent.earliest_end())
    }

    fn push_right(&self, store: &mut Store, index: usize, room: i64) -> Result<bool, Conflict> {
        let (task, extent, steps) = (&self.tasks[index], &self.extents[index], &self.profile.steps);
        let mut earliest = extent.earliest;
        let mut step = self.profile.step_at(earliest);
        while steps[step].start < earliest + extent.duration {
            let end = steps[step + 1].start;
            while earliest < end && self.blocks(step, extent, room) {
                // One point explains a jump of at most the duration.
                let time = if store.is_recording { end.min(earliest + extent.duration) - 1 } else { end - 1 };
                let reason = because(|why| {
                    why.add(task.start.at_least(time + 1 - extent.duration));
                    why.add(task.duration.at_least(extent.duration));
                    self.add_no_room(why, index, time);
                });
                store.set_min(task.start, time + 1, reason)?;
                earliest = store.min(task.start);
            }
            step += 1;
        }
        Ok(earliest > extent.earliest)
    }

    fn push_left(&self, store: &mut Store, index: usize, room: i64) -> Result<bool, Conflict> {
        let (task, extent, steps) = (&self.tasks[index], &self.extents[index], &self.profile.steps);
        let mut latest = extent.latest;
        let mut step = self.profile.step_at(latest + extent.duration - 1);
        while step > 0 && steps[step + 1].start > latest {
            let start = steps[step].start;
            while latest + extent.duration > start && self.blocks(step, extent, room) {
                let time = if store.is_recording { start.max(latest) } else { start };
                let reason = because(|why| {
                    why.add(task.start.at_most(time));
                    why.add(task.duration.at_least(extent.duration));
                    self.add_no_room(why, index, time);
                });
                store.set_max(task.start, time - extent.duration, reason)?;
                latest = store.max(task.start);
            }
            step -= 1;
        }
        Ok(latest < extent.latest)
    }

    /// A task ends before the first step after its latest start that has no room for it.
    fn limit_duration(&self, store: &mut Store, index: usize, room: i64) -> Result<(), Conflict> {
        let (task, extent, steps) = (&self.tasks[index], &self.extents[index], &self.profile.steps);
        let reach = extent.earliest + store.max(task.duration);
        let mut later = (self.profile.step_at(extent.latest)..).take_while(|&step| steps[step].start < reach);
        let Some(step) = later.find(|&step| self.blocks(step, extent, room)) else { return Ok(()) };
        let time = steps[step].start.max(extent.latest);
        let reason = because(|why| {
            why.add(task.start.at_least(extent.earliest));
            why.add(task.start.at_most(time));
            self.add_no_room(why, index, time);
        });
        store.set_max(task.duration, time - extent.earliest, reason)
    }

    /// A task uses no more than the others leave wherever it may be.
    fn limit_demand(&self, store: &mut Store, index: usize, capacity: i64) -> Result<(), Conflict> {
        let (task, extent, steps) = (&self.tasks[index], &self.extents[index], &self.profile.steps);
        store.set_max(task.demand, capacity, [task.duration.at_least(1), self.capacity.at_most(capacity)])?;
        if !extent.has_compulsory_part() {
            return Ok(());
        }
        for step in
            steps[self.profile.step_at(extent.latest)..].iter().take_while(|it| it.start < extent.earliest_end())
        {
            let (time, others) = (step.start.max(extent.latest), step.height - extent.demand);
            let reason = because(|why| {
                why.add(self.capacity.at_most(capacity));
                task.add_overlap(why, &Extent { demand: 0, ..*extent }, (time, time + 1), 1);
                self.add_height(why, time, others, index);
            });
            store.set_max(task.demand, capacity - others, reason)?;
        }
        Ok(())
    }
}
