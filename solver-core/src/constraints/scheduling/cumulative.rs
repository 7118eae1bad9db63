//! A resource that several tasks may use at once.

use super::disjunctive::disjunctive;
use super::energy::Overload;
use super::task::Task;
use super::time_table::TimeTable;
use crate::constraints::linear::less_equal;
use crate::solver::Solver;
use crate::variables::View;

/// The tasks that run at any one time demand at most `capacity` together. No duration, demand or capacity is negative.
pub fn cumulative(solver: &mut Solver, tasks: &[Task], capacity: View) {
    for view in tasks.iter().flat_map(|task| [task.duration, task.demand]).chain([capacity]) {
        solver.require(view.at_least(0));
    }
    let uses_some = |task: &Task| solver.max(task.duration) > 0 && solver.max(task.demand) > 0;
    let tasks: Vec<Task> = tasks.iter().copied().filter(uses_some).collect();
    let mut demands: Vec<i64> = tasks.iter().map(|task| solver.min(task.demand)).collect();
    demands.sort_unstable();
    if demands.len() < 2 || demands[0] + demands[1] > solver.max(capacity) {
        disjunctive(solver, &tasks.iter().map(|task| (task.start, task.duration)).collect::<Vec<_>>());
        for task in tasks {
            solver.when(task.duration.at_least(1), |solver| less_equal(solver, task.demand, capacity));
        }
        return;
    }
    if let Some(overload) = Overload::new(solver, tasks.clone(), capacity) {
        solver.post(overload);
    }
    solver.post(TimeTable::new(tasks, capacity));
}
