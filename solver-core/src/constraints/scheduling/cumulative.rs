//! A resource that several tasks may use at once.

use super::disjunctive::disjunctive;
use super::energy::Overload;
use super::task::Task;
use super::time_table::TimeTable;
use crate::solver::Solver;
use crate::variables::View;

/// The tasks that run at any one time demand at most `capacity` together. No duration, demand or capacity is negative.
pub fn cumulative(solver: &mut Solver, tasks: &[Task], capacity: View) {
    for view in tasks.iter().flat_map(|task| [task.duration, task.demand]).chain([capacity]) {
        solver.require(view.at_least(0));
    }
    let uses_some = |task: &Task| solver.max(task.duration) > 0 && solver.max(task.demand) > 0;
    let tasks: Vec<Task> = tasks.iter().copied().filter(uses_some).collect();
    let is_large = |task: &&Task| 2 * solver.min(task.demand) > solver.max(capacity);
    let large: Vec<_> = tasks.iter().filter(is_large).map(|task| (task.start, task.duration)).collect();
    if large.len() == tasks.len() {
        disjunctive(solver, &large);
        if tasks.iter().all(|task| solver.max(task.demand) <= solver.min(capacity)) {
            return;
        }
    } else if let Some(overload) = Overload::new(solver, tasks.clone(), capacity) {
        solver.post(overload);
    }
    solver.post(TimeTable::new(tasks, capacity));
}
