//! The use of a resource that is certain: the sum of the tasks' compulsory parts.

use super::task::Extent;

/// The height holds from `start` until the start of the next step.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) start: i64,
    pub(super) height: i64,
}

/// An end of a compulsory part.
#[derive(Clone, Copy)]
struct Edge {
    time: i64,
    demand: i64,
    task: u32,
}

pub(super) struct Profile {
    /// The first starts before all time, and the last after it.
    pub(super) steps: Vec<Step>,
    /// The first step of the greatest height.
    pub(super) peak: Step,
    /// The edges of all compulsory parts by time. At one time, those that end a part come first.
    edges: Vec<Edge>,
}

impl Edge {
    #[inline]
    fn both(task: u32, extent: &Extent) -> Option<[Edge; 2]> {
        let edges = [(extent.latest, extent.demand), (extent.earliest_end(), -extent.demand)];
        (extent.has_compulsory_part() && extent.demand > 0)
            .then(|| edges.map(|(time, demand)| Edge { time, demand, task }))
    }

    #[inline]
    fn key(&self) -> (i64, bool) {
        (self.time, self.demand > 0)
    }
}

impl Profile {
    pub(super) fn new(extents: &[Extent]) -> Profile {
        let mut edges = Vec::with_capacity(2 * extents.len());
        edges.extend((0..).zip(extents).flat_map(|(task, extent)| Edge::both(task, extent)).flatten());
        edges.sort_unstable_by_key(Edge::key);
        Profile { steps: Vec::with_capacity(2 * extents.len() + 2), peak: Step { start: 0, height: 0 }, edges }
    }

    /// Replaces the compulsory part of a task. The steps stay as they are until the next `build`.
    pub(super) fn replace(&mut self, task: usize, old: &Extent, new: &Extent) {
        let task = task as u32;
        if old.has_compulsory_part() {
            self.edges.retain(|edge| edge.task != task);
        }
        for edge in Edge::both(task, new).into_iter().flatten() {
            self.edges.insert(self.edges.partition_point(|other| other.key() < edge.key()), edge);
        }
    }

    /// Builds the steps, unless they rise above `capacity`: the peak is then where they first do.
    pub(super) fn build(&mut self, capacity: i64) {
        self.steps.clear();
        let mut step = Step { start: i64::MIN, height: 0 };
        self.peak = Step { start: 0, height: 0 };
        for edge in &self.edges {
            if edge.time != step.start {
                self.steps.push(step);
            }
            step = Step { start: edge.time, height: step.height + edge.demand };
            if step.height > self.peak.height {
                self.peak = step;
                if step.height > capacity {
                    return;
                }
            }
        }
        self.steps.extend([step, Step { start: i64::MAX, height: 0 }]);
    }

    /// The number of the step that holds `time`.
    #[inline]
    pub(super) fn step_at(&self, time: i64) -> usize {
        self.steps.partition_point(|step| step.start <= time) - 1
    }
}
