//! Resources and rectangles.

use crate::View;
use crate::constraints::harness::check::{Instance, check};
use crate::constraints::harness::draw::Draw;
use crate::constraints::{self, Rectangle, Task};

/// Mostly constant, so that there is room for several tasks.
fn amount(draw: &mut Draw, most: i64) -> View {
    if draw.one_in(4) { draw.view(0, most) } else { View::constant(draw.number(1, most)) }
}

fn all_pairs<T>(items: &[T], holds: impl Fn(&T, &T) -> bool) -> bool {
    items.iter().enumerate().all(|(place, one)| items[..place].iter().all(|other| holds(one, other)))
}

fn cumulative_instance(tasks: Vec<Task>, capacity: View) -> Instance {
    let posted = tasks.clone();
    Instance::new(
        move |solver| constraints::cumulative(solver, &posted, capacity),
        move |values| {
            let tasks: Vec<_> =
                tasks.iter().map(|it| [it.start, it.duration, it.demand].map(|view| values.of(view))).collect();
            let used =
                |time| tasks.iter().filter(|it| (it[0]..it[0] + it[1]).contains(&time)).map(|it| it[2]).sum::<i128>();
            let capacity = values.of(capacity);
            capacity >= 0 && tasks.iter().all(|task| task[1] >= 0 && task[2] >= 0 && used(task[0]) <= capacity)
        },
    )
}

#[test]
fn cumulative() {
    check(|draw| {
        let capacity = if draw.one_in(2) { draw.view(1, 5) } else { View::constant(draw.number(2, 4)) };
        let task =
            |draw: &mut Draw| Task { duration: amount(draw, 4), demand: amount(draw, 3), start: draw.view(-2, 4) };
        let tasks: Vec<Task> = (0..draw.size(0, 5)).map(|_| task(draw)).collect();
        cumulative_instance(tasks, capacity)
    });
}

/// Tasks that nearly fill their room, which the checks of energy are for.
#[test]
fn tight_cumulative() {
    check(|draw| {
        let (capacity, horizon) = (draw.number(4, 7), draw.number(3, 5));
        let mut room = capacity * horizon;
        let mut tasks = Vec::new();
        while room > 2 && tasks.len() < 5 {
            let (duration, demand) = (draw.number(1, 3), draw.number(1, 4));
            room -= duration * demand;
            let start = draw.view(0, horizon - duration);
            tasks.push(Task { start, duration: View::constant(duration), demand: View::constant(demand) });
        }
        cumulative_instance(tasks, View::constant(capacity))
    });
}

/// Each pair that is ordered has Booleans of its own, whose values the harness goes through too.
fn most_ordered() -> usize {
    if std::env::var_os("THOROUGH_TESTS").is_some() { 4 } else { 3 }
}

#[test]
fn ordered_tasks() {
    check(|draw| {
        let tasks: Vec<_> = (0..draw.size(0, most_ordered())).map(|_| (draw.view(-3, 6), amount(draw, 3))).collect();
        let posted = tasks.clone();
        Instance::new(
            move |solver| _ = constraints::order_tasks(solver, &posted),
            move |values| {
                let tasks: Vec<_> = tasks.iter().map(|task| (values.of(task.0), values.of(task.1))).collect();
                all_pairs(&tasks, |one, other| {
                    one.0 + one.1 <= other.0 || other.0 + other.1 <= one.0 || one.1.min(other.1) <= 0
                })
            },
        )
    });
}

#[test]
fn disjunctive() {
    check(|draw| {
        let tasks: Vec<_> = (0..draw.size(0, 5)).map(|_| (draw.view(-3, 6), amount(draw, 3))).collect();
        let (posted, is_strict) = (tasks.clone(), draw.one_in(2));
        let post = if is_strict { constraints::disjunctive_strict } else { constraints::disjunctive };
        Instance::new(
            move |solver| post(solver, &posted),
            move |values| {
                let tasks: Vec<_> =
                    tasks.iter().map(|&(start, duration)| (values.of(start), values.of(duration))).collect();
                tasks.iter().all(|task| task.1 >= 0)
                    && all_pairs(&tasks, |one, other| {
                        one.0 + one.1 <= other.0 || other.0 + other.1 <= one.0 || !is_strict && one.1.min(other.1) == 0
                    })
            },
        )
    });
}

#[test]
fn diffn() {
    check(|draw| {
        let rectangle = |draw: &mut Draw| Rectangle {
            size: [(); 2].map(|()| amount(draw, 3)),
            origin: [(); 2].map(|()| draw.view(-1, 2)),
        };
        let rectangles: Vec<Rectangle> = (0..draw.size(0, most_ordered())).map(|_| rectangle(draw)).collect();
        let (posted, is_by_orders) = (rectangles.clone(), draw.one_in(2));
        Instance::new(
            move |solver| {
                if !is_by_orders || constraints::order_rectangles(solver, &posted, 5) != Ok(true) {
                    constraints::diffn(solver, &posted);
                }
            },
            move |values| {
                let precedes = |one: &Rectangle, other: &Rectangle| {
                    (0..2).any(|axis| {
                        values.of(one.origin[axis]) + values.of(one.size[axis]) <= values.of(other.origin[axis])
                    })
                };
                rectangles.iter().flat_map(|rectangle| rectangle.size).all(|size| values.of(size) >= 0)
                    && all_pairs(&rectangles, |one, other| precedes(one, other) || precedes(other, one))
            },
        )
    });
}
