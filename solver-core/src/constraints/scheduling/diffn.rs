//! Rectangles that do not overlap.
//!
//! Of any two, one lies left of, right of, below or above the other. When the bounds rule out three of those, the fourth
//! is enforced. Only the pairs of a rectangle that has changed are looked at.

use super::orders::Order;
use super::task::Rectangle;
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Domains, Explanation, Store, because};
use crate::variables::View;

/// Of any two rectangles, one ends where or before the other begins along some axis. No size is negative.
pub fn diffn(solver: &mut Solver, rectangles: &[Rectangle]) {
    rectangles.iter().flat_map(|rectangle| rectangle.size).for_each(|size| solver.require(size.at_least(0)));
    let count = rectangles.len();
    solver.post(Diffn {
        rectangles: rectangles.to_vec(),
        cores: vec![Core::default(); count],
        changed: Vec::with_capacity(count),
        is_changed: vec![false; count],
    });
}

/// Along each axis, the latest that a rectangle can begin and the earliest that it can end.
#[derive(Clone, Copy, Default)]
struct Core {
    begin: [i64; 2],
    end: [i64; 2],
}

impl Rectangle {
    #[inline]
    fn core(&self, domains: &Domains) -> Core {
        let end = |axis: usize| domains.min(self.origin[axis]) + domains.min(self.size[axis]);
        Core { begin: self.origin.map(|origin| domains.max(origin)), end: [end(0), end(1)] }
    }
}

fn add_impossible(order: Order, why: &mut Explanation<'_>) {
    let (size, latest) = (why.min(order.size), why.max(order.after));
    why.add(order.size.at_least(size));
    why.add(order.before.at_least(latest + 1 - size));
    why.add(order.after.at_most(latest));
}

struct Diffn {
    rectangles: Vec<Rectangle>,
    cores: Vec<Core>,
    changed: Vec<usize>,
    is_changed: Vec<bool>,
}

impl Diffn {
    /// Enforces order number `chosen` of a pair, since the other three are impossible.
    fn separate(&self, store: &mut Store, one: usize, other: usize, chosen: usize) -> Result<(), Conflict> {
        let order = |number| Order::between(&self.rectangles[one], &self.rectangles[other], number);
        let Order { before, size, after } = order(chosen);
        let reason = |minima: [View; 2]| {
            because(move |why| {
                (0..4).filter(|&number| number != chosen).for_each(|number| add_impossible(order(number), why));
                minima.into_iter().for_each(|view| why.add_min(view));
            })
        };
        store.set_min(after, store.min(before) + store.min(size), reason([before, size]))?;
        store.set_max(before, store.max(after) - store.min(size), reason([-after, size]))?;
        store.set_max(size, store.max(after) - store.min(before), reason([-after, before]))
    }
}

impl Propagator for Diffn {
    fn subscribe(&self, on: &mut Subscriptions) {
        for (index, rectangle) in self.rectangles.iter().enumerate() {
            rectangle.origin.into_iter().for_each(|origin| on.tagged(index).bounds(origin));
            rectangle.size.into_iter().for_each(|size| on.tagged(index).min(size));
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        self.changed.drain(..).for_each(|index| self.is_changed[index] = false);
        while let Some(index) = store.next_changed() {
            if !std::mem::replace(&mut self.is_changed[index], true) {
                self.changed.push(index);
            }
        }
        self.cores.iter_mut().zip(&self.rectangles).for_each(|(core, rectangle)| *core = rectangle.core(store));
        for &one in &self.changed {
            let own = self.cores[one];
            for (other, core) in self.cores.iter().enumerate() {
                let possible = u32::from(own.end[0] <= core.begin[0])
                    | u32::from(own.end[1] <= core.begin[1]) << 1
                    | u32::from(core.end[0] <= own.begin[0]) << 2
                    | u32::from(core.end[1] <= own.begin[1]) << 3;
                if possible & possible.wrapping_sub(1) == 0 && other != one {
                    self.separate(store, one, other, possible.trailing_zeros() as usize % 4)?;
                }
            }
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Linear
    }
}
