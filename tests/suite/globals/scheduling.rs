//! Tasks that share resources.

use crate::globals::harness::check;
use crate::globals::inputs::{Inputs, Kind, at, every_pair};

const TIMES: std::ops::Range<i64> = -2..5;

#[derive(Clone, Copy)]
struct Task {
    number: usize,
    start: i64,
    end: i64,
}

/// The tasks that are present, or `None` if a duration is negative.
fn tasks(inputs: &mut Inputs, kind: Kind, count: usize) -> Option<Vec<Task>> {
    let shortest = inputs.draw(-1..=3).min(1);
    let (starts, durations) = (inputs.array(kind, count, -1..=1), inputs.ints(count, shortest..=shortest + 1));
    let task =
        |number: usize| starts[number].first().map(|&start| Task { number, start, end: start + durations[number] });
    durations.iter().all(|&duration| duration >= 0).then(|| (0..count).filter_map(task).collect())
}

fn running(tasks: &[Task], time: i64) -> impl Iterator<Item = usize> {
    tasks.iter().filter(move |task| (task.start..task.end).contains(&time)).map(|task| task.number)
}

#[test]
fn disjunctive() {
    for kind in [Kind::Int, Kind::Optional] {
        check("disjunctive($*)", |inputs| {
            let count = inputs.length(3);
            tasks(inputs, kind, count)
                .is_some_and(|tasks| TIMES.into_iter().all(|time| running(&tasks, time).count() <= 1))
        });
        check("disjunctive_strict($*)", |inputs| {
            let count = inputs.length(3);
            tasks(inputs, kind, count).is_some_and(|tasks| {
                every_pair(tasks.len(), |i, j| tasks[i].end <= tasks[j].start || tasks[j].end <= tasks[i].start)
            })
        });
    }
}

#[test]
fn cumulative() {
    for (kind, uses) in [(Kind::Int, 0..=2), (Kind::Int, 2..=2), (Kind::Int, 1..=1), (Kind::Optional, 1..=2)] {
        check("cumulative($*)", |inputs| {
            let count = inputs.length(3);
            let (tasks, uses, capacity) =
                (tasks(inputs, kind, count), inputs.ints(count, uses.clone()), inputs.int(-1..=3));
            let fits = |tasks: &[Task], time| running(tasks, time).map(|task| uses[task]).sum::<i64>() <= capacity;
            count == 0 || tasks.is_some_and(|tasks| TIMES.into_iter().all(|time| fits(&tasks, time)))
        });
    }
}

#[test]
fn cumulatives() {
    for (kind, values) in [(Kind::Int, -1..=1), (Kind::Int, 1..=2), (Kind::Optional, 0..=1)] {
        check("cumulatives($*)", |inputs| {
            let (first, count) = (inputs.new_first_index(), inputs.length(2));
            let (tasks, uses) = (tasks(inputs, kind, count), inputs.fixed_ints(count, values.clone()));
            let (machines, bounds) = (inputs.ints(count, first..=first + 2), inputs.ints(2, values.clone()));
            let upper = inputs.fixed(Kind::Bool, &[], 0..=1)[0][0] == 1;
            let fits = |tasks: &[Task], time, (machine, &bound): (i64, &i64)| {
                let on_machine = running(tasks, time).filter(|&task| machines[task] == machine);
                let load = on_machine.map(|task| uses[task]).reduce(|sum, more| sum + more);
                load.is_none_or(|load| if upper { load <= bound } else { load >= bound })
            };
            machines.iter().all(|&machine| at(&bounds, first, machine).is_some())
                && tasks.is_some_and(|tasks| {
                    TIMES.into_iter().all(|time| (first..).zip(&bounds).all(|machine| fits(&tasks, time, machine)))
                })
        });
    }
}

#[test]
fn spanning_tasks() {
    for (call, most_present) in [("span($*)", 2), ("alternative($*)", 1)] {
        check(call, |inputs| {
            let (start, duration, count) = (inputs.scalar(Kind::Optional, -1..=0), inputs.int(0..=3), inputs.length(2));
            let (starts, durations) = (inputs.array(Kind::Optional, count, -1..=0), inputs.ints(count, 0..=2));
            let present =
                starts.iter().zip(durations).filter_map(|(start, duration)| Some((*start.first()?, duration)));
            let first = present.clone().map(|(start, _)| start).min();
            let last = present.clone().map(|(start, duration)| start + duration).max();
            start.first().copied() == first
                && duration == last.unwrap_or(0) - first.unwrap_or(0)
                && present.count() <= most_present
        });
    }
}
