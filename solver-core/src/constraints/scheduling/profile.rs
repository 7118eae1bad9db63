//! The use of a resource that is certain: the sum of the tasks' compulsory parts.

use super::task::Extent;
use crate::constraints::support::resort;

/// The height holds from `start` until the start of the next step.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) start: i64,
    pub(super) height: i64,
}

#[derive(Clone, Copy)]
struct Edge {
    time: i64,
    /// The demand of the compulsory part, or 0 if the task has none.
    demand: i64,
    task: u32,
}

pub(super) struct Profile {
    /// The first starts before all time, and the last after it.
    pub(super) steps: Vec<Step>,
    /// The first step of the greatest height.
    pub(super) peak: Step,
    /// The latest starts and the earliest ends, each in order and closed by one that is never reached.
    rises: Vec<Edge>,
    falls: Vec<Edge>,
}

impl Profile {
    pub(super) fn new(tasks: usize) -> Profile {
        let edges: Vec<Edge> = (0..=tasks as u32).map(|task| Edge { time: i64::MAX, demand: 0, task }).collect();
        let peak = Step { start: 0, height: 0 };
        Profile { steps: Vec::with_capacity(2 * tasks + 2), peak, rises: edges.clone(), falls: edges }
    }

    /// Builds the profile, unless it rises above `capacity`: the peak is then where it first does.
    pub(super) fn build(&mut self, extents: &[Extent], capacity: i64) {
        let count = extents.len();
        let demand = |extent: &Extent| if extent.latest < extent.earliest_end() { extent.demand } else { 0 };
        for (rise, fall) in self.rises[..count].iter_mut().zip(&mut self.falls) {
            let (rising, falling) = (&extents[rise.task as usize], &extents[fall.task as usize]);
            (rise.time, rise.demand) = (rising.latest, demand(rising));
            (fall.time, fall.demand) = (falling.earliest_end(), demand(falling));
        }
        resort(&mut self.rises[..count], |edge| edge.time);
        resort(&mut self.falls[..count], |edge| edge.time);
        self.steps.clear();
        let mut step = Step { start: i64::MIN, height: 0 };
        self.peak = Step { start: 0, height: 0 };
        let (mut rise, mut fall) = (0, 0);
        while fall < count {
            let edge = if self.rises[rise].time < self.falls[fall].time {
                rise += 1;
                self.rises[rise - 1]
            } else {
                fall += 1;
                Edge { demand: -self.falls[fall - 1].demand, ..self.falls[fall - 1] }
            };
            if edge.demand == 0 {
                continue;
            }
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
