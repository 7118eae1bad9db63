//! Spreads three masts along a road, under a constraint that the library does not have.
//!
//! It shows how to write a propagator: what wakes it, what it infers and why, and when it is done.

use clpzinc_solver_core::search::{Options, Search, SearchError, ValueOrder, VariableOrder, label};
use clpzinc_solver_core::{Conflict, Propagator, Solver, Status, Store, Subscriptions, View};

/// `left` and `right` are at least `gap` apart, in either order.
struct Apart {
    left: View,
    right: View,
    gap: i64,
}

impl Propagator for Apart {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.bounds(self.left);
        on.bounds(self.right);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        for (first, second) in [(self.left, self.right), (self.right, self.left)] {
            let (first_min, second_max) = (store.min(first), store.max(second));
            if store.max(first) + self.gap <= store.min(second) {
                return Ok(Status::Entailed);
            }
            if first_min + self.gap > second_max {
                // There is no room for `second` after `first`, so it comes before. A reason lists the facts used.
                let no_room = [first.at_least(first_min), second.at_most(second_max)];
                let (first_max, second_min) = (store.max(first), store.min(second));
                store.set_min(first, second_min + self.gap, [no_room[0], no_room[1], second.at_least(second_min)])?;
                store.set_max(second, first_max - self.gap, [no_room[0], no_room[1], first.at_most(first_max)])?;
            }
        }
        Ok(Status::Active)
    }
}

/// Every way to put three masts on the posts `0..=last_post`.
fn spreads(last_post: i64, gap: i64) -> Result<Vec<Vec<i64>>, SearchError> {
    let mut solver = Solver::new();
    let masts @ [a, b, c] = [(); 3].map(|()| solver.new_variable(0, last_post));
    for (left, right) in [(a, b), (a, c), (b, c)] {
        solver.post(Apart { left, right, gap });
    }
    Search::new(&mut solver, label(masts, VariableOrder::Input, ValueOrder::Min), Options::default())?.all(&masts)
}

fn main() -> Result<(), SearchError> {
    spreads(9, 4)?.iter().for_each(|masts| println!("{masts:?}"));
    Ok(())
}

#[test]
fn agrees_with_the_definition() {
    for gap in 0..5 {
        let every = (0..512_i64).map(|code| vec![code / 64, code / 8 % 8, code % 8]);
        let is_spread = |masts: &Vec<i64>| (0..3).all(|i| (masts[i] - masts[(i + 1) % 3]).abs() >= gap);
        assert_eq!(spreads(7, gap).unwrap(), every.filter(is_spread).collect::<Vec<_>>());
    }
}
