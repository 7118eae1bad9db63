//! Bounds that creep round a cycle of precedences, as under `x < y` and `y < x`, would take as many steps to fail as
//! their domains have values. When a propagation has gone on for very long, such a cycle is looked for.

use rustc_hash::FxHashMap;

use super::core::Solver;
use crate::propagation::{Subscriber, Topic};

/// The latest events name the bounds among which to look.
const RECENT_EVENTS: usize = 1 << 11;

impl Solver {
    /// Whether the precedences in force among the bounds that moved lately have a cycle of positive length.
    pub(super) fn has_creeping_cycle(&self) -> bool {
        let mut numbers = FxHashMap::default();
        for event in self.store.trail.events.iter().rev().take(RECENT_EVENTS) {
            let next = numbers.len();
            numbers.entry(event.slot).or_insert(next);
        }
        let mut edges = Vec::new();
        for (&slot, &from) in &numbers {
            for &subscriber in &self.subscribers[Topic::bound(slot).index()] {
                let (other, gap) = match subscriber {
                    Subscriber::Push { other, offset } => (other, offset),
                    Subscriber::PushIfGuarded { other, offset, precedence }
                        if self.is_true(self.precedences[precedence as usize].guard) =>
                    {
                        (other, offset.into())
                    }
                    _ => continue,
                };
                edges.extend(numbers.get(&other).map(|&to| (from, to, gap)));
            }
        }
        // Without such a cycle, the longest paths settle within one round for each node.
        let mut lengths = vec![0_i64; numbers.len()];
        (0..=numbers.len()).all(|_| {
            let mut has_grown = false;
            for &(from, to, gap) in &edges {
                let length = lengths[from].saturating_add(gap);
                has_grown |= length > lengths[to];
                lengths[to] = lengths[to].max(length);
            }
            has_grown
        })
    }
}
