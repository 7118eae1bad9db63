//! A Boolean for each order of two tasks or rectangles.
//!
//! They prune little. But a nogood that names an order holds wherever the two lie, and a search can branch on it or keep it.

use super::task::Rectangle;
use crate::constraints::linear::{Comparison, Overflow, linear_if, linear_iff};
use crate::solver::Solver;
use crate::state::Domains;
use crate::variables::{Atom, View};

/// `before + size <= after`.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub(super) before: View,
    pub(super) size: View,
    pub(super) after: View,
}

impl Order {
    /// One of the four ways to keep two rectangles apart: `one` comes first along each axis, and then `other` does.
    #[inline]
    pub(super) fn between(one: &Rectangle, other: &Rectangle, number: usize) -> Order {
        let ((first, second), axis) = (if number < 2 { (one, other) } else { (other, one) }, number % 2);
        Order { before: first.origin[axis], size: first.size[axis], after: second.origin[axis] }
    }

    fn terms(self) -> [(i64, View); 3] {
        [(1, self.before), (1, self.size), (-1, self.after)]
    }

    fn is_possible(self, domains: &Domains) -> bool {
        domains.min(self.before) + domains.min(self.size) <= domains.max(self.after)
    }

    fn is_certain(self, domains: &Domains) -> bool {
        domains.max(self.before) + domains.max(self.size) <= domains.min(self.after)
    }
}

/// Of any two of these pairs of a start and a duration, one comes first, unless a duration is not positive.
pub fn order_tasks(solver: &mut Solver, tasks: &[(View, View)]) -> Result<(), Overflow> {
    pairs(tasks).try_for_each(|(&one, &other)| {
        let orders = [(one, other), (other, one)].map(|((before, size), (after, _))| Order { before, size, after });
        require_one(solver, &orders, &[one.1.at_most(0), other.1.at_most(0)])
    })
}

/// The same as [`diffn`](super::diffn()). It posts nothing and gives `false` if more than so many pairs may overlap.
pub fn order_rectangles(solver: &mut Solver, rectangles: &[Rectangle], most_pairs: usize) -> Result<bool, Overflow> {
    let all = || pairs(rectangles).map(|(one, other)| [0, 1, 2, 3].map(|number| Order::between(one, other, number)));
    if all().filter(|orders| !orders.iter().any(|order| order.is_certain(solver))).nth(most_pairs).is_some() {
        return Ok(false);
    }
    rectangles.iter().flat_map(|rectangle| rectangle.size).for_each(|size| solver.require(size.at_least(0)));
    all().try_for_each(|orders| require_one(solver, &orders, &[])).map(|()| true)
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(place, one)| items[..place].iter().map(move |other| (one, other)))
}

fn require_one(solver: &mut Solver, orders: &[Order], excuses: &[Atom]) -> Result<(), Overflow> {
    if orders.iter().any(|order| order.is_certain(solver)) {
        return Ok(());
    }
    let orders: Vec<Order> = orders.iter().copied().filter(|order| order.is_possible(solver)).collect();
    let mut clause: Vec<Atom> = excuses.iter().copied().filter(|&excuse| !solver.is_false(excuse)).collect();
    if let ([one, other], []) = (&orders[..], &clause[..])
        && (one.before, one.after) == (other.after, other.before)
    {
        let is_first = solver.new_boolean();
        linear_if(solver, is_first, &one.terms(), Comparison::LessEqual, 0)?;
        return linear_if(solver, !is_first, &other.terms(), Comparison::LessEqual, 0);
    }
    for order in orders {
        let holds = solver.new_boolean();
        linear_iff(solver, holds, &order.terms(), Comparison::LessEqual, 0)?;
        clause.push(holds);
    }
    solver.add_clause(clause);
    Ok(())
}
