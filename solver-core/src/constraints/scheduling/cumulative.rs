//! A resource that several tasks may use at once.

use super::disjunctive::disjunctive;
use super::energy::Overload;
use super::resource::Resource;
use super::task::Task;
use crate::constraints::linear::less_equal;
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store};
use crate::variables::View;

/// The tasks that run at any one time demand at most `capacity` together. No duration, demand or capacity is negative.
pub fn cumulative(solver: &mut Solver, tasks: &[Task], capacity: View) {
    for view in tasks.iter().flat_map(|task| [task.duration, task.demand]).chain([capacity]) {
        solver.require(view.at_least(0));
    }
    let uses_some = |task: &Task| solver.max(task.duration) > 0 && solver.max(task.demand) > 0;
    let tasks: Vec<Task> = tasks.iter().copied().filter(uses_some).collect();
    let mut demands: Vec<i64> = tasks.iter().map(|task| solver.min(task.demand)).collect();
    tiny_sort::stable::sort(&mut demands);
    if demands.len() < 2 || demands[0] + demands[1] > solver.max(capacity) {
        disjunctive(solver, &tasks.iter().map(|task| (task.start, task.duration)).collect::<Vec<_>>());
        for task in tasks {
            solver.when(task.duration.at_least(1), |solver| less_equal(solver, task.demand, capacity));
        }
        return;
    }
    let overload = Overload::new(solver, &tasks, capacity);
    solver.post(Cumulative { resource: Resource::new(solver, tasks, capacity), overload });
}

struct Cumulative {
    resource: Resource,
    overload: Option<Overload>,
}

impl Propagator for Cumulative {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.max(self.resource.capacity);
        for task in &self.resource.tasks {
            on.bounds(task.start);
            on.min(task.duration);
            on.min(task.demand);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        self.resource.refresh(store);
        // A start that has moved wakes this again, so the dearer check waits for the time table's fixpoint.
        if !self.resource.time_table(store)?
            && let Some(overload) = &mut self.overload
        {
            overload.check(&self.resource, store)?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Quadratic
    }
}
