//! What is posted with a global only for a free search, which gains from more to learn about and to branch on.
//!
//! A model's own search keeps the propagation that its author counted on.

use clpzinc_solver_core::constraints::{self, Overflow, Rectangle, Task};
use clpzinc_solver_core::{MAX_VALUE, Solver, View};

/// The pairs of tasks or rectangles of one constraint that may get Booleans for their orders.
const MOST_PAIRS: usize = 10_000;

pub(super) fn post_task_orders(solver: &mut Solver, tasks: &[(View, View)]) -> Result<(), Overflow> {
    if tasks.len().pow(2) / 2 <= MOST_PAIRS { constraints::order_tasks(solver, tasks) } else { Ok(()) }
}

/// `diffn` by the orders of its pairs. If the rectangles fill half of their room, each axis is also a cumulative resource.
pub(super) fn post_packing(solver: &mut Solver, rectangles: &[Rectangle]) -> Result<(), Overflow> {
    if !constraints::order_rectangles(solver, rectangles, MOST_PAIRS)? {
        constraints::diffn(solver, rectangles);
    }
    let spans = [0, 1].map(|axis| {
        let end = rectangles.iter().map(|it| solver.max(it.origin[axis]) + solver.max(it.size[axis])).max();
        let begin = rectangles.iter().map(|it| solver.min(it.origin[axis])).min();
        end.unwrap_or(0).saturating_sub(begin.unwrap_or(0))
    });
    let area: f64 = rectangles.iter().map(|it| solver.min(it.size[0]) as f64 * solver.min(it.size[1]) as f64).sum();
    if spans.iter().all(|span| (1..MAX_VALUE).contains(span)) && 2.0 * area >= spans[0] as f64 * spans[1] as f64 {
        for (along, across) in [(0, 1), (1, 0)] {
            let task =
                |it: &Rectangle| Task { start: it.origin[along], duration: it.size[along], demand: it.size[across] };
            constraints::cumulative(
                solver,
                &rectangles.iter().map(task).collect::<Vec<_>>(),
                View::constant(spans[across]),
            );
        }
    }
    Ok(())
}
