//! Two permutations, each the inverse of the other.

use super::consistency::Consistency;
use super::distinct::all_different;
use super::support::LiveBits;
use crate::propagation::{Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Store, ones};
use crate::variables::{Atom, View};

/// `forward[i] = j` exactly when `backward[j] = i`, counting from 0, and each has a value that is a position of the
/// other. The consistency is that of the [`all_different`] that this implies.
pub fn inverse(solver: &mut Solver, forward: &[View], backward: &[View], consistency: Consistency) {
    let size = forward.len();
    if backward.len() != size {
        return solver.require(Atom::FALSE);
    }
    let views = [forward, backward].concat();
    for view in &views {
        solver.require(view.at_least(0));
        solver.require(view.at_most(size as i64 - 1));
    }
    let known = views.iter().map(|_| LiveBits::new(solver, size)).collect();
    solver.post(Inverse { views, known });
    if consistency != Consistency::Value {
        all_different(solver, forward, consistency);
    }
}

struct Inverse {
    /// The forward views, then the backward ones.
    views: Vec<View>,
    /// The domain of each when it was last mirrored.
    known: Vec<LiveBits>,
}

impl Propagator for Inverse {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.views.iter().enumerate().for_each(|(place, &view)| on.tagged(place).domain(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let size = self.views.len() / 2;
        while let Some(place) = store.next_changed() {
            let (view, known) = (self.views[place], self.known[place]);
            let (position, others) =
                if place < size { (place, &self.views[size..]) } else { (place - size, &self.views[..size]) };
            if let Some(value) = store.value(view) {
                store.fix(others[value as usize], position as i64, view.equals(value))?;
            }
            for word in 0..known.words {
                let (before, now) = (known.word(store, word), store.window(view, 64 * word as i64));
                if before != now {
                    known.set_word(store, word, now);
                    for value in ones(before & !now).map(|bit| 64 * word + bit) {
                        store.remove(others[value], position as i64, view.differs_from(value as i64))?;
                    }
                }
            }
        }
        Ok(Status::Active)
    }
}
