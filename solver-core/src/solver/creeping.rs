//! Bounds that creep round a cycle, as under `x < y` and `y < x`, would take as many steps to fail as their domains have
//! values. When a propagation has gone on for very long, such a cycle is looked for among the differences in force.
//!
//! Each difference raises one bound to another plus a gap, so the whole map from bounds to bounds is monotone, and commutes
//! with adding a constant. If it raises every bound of some set by means of that set alone, it does so for ever.

use rustc_hash::FxHashMap;

use super::core::Solver;
use crate::propagation::{Differences, Subscriber, Topic};

/// The latest events name the bounds among which to look.
const RECENT_EVENTS: usize = 1 << 12;
/// Bounds that creep have each moved at least so often in those, on average.
const LEAST_LAPS: usize = 8;

/// The search for a cycle applies at most so many rules for each event of the propagation.
const RULES_PER_EVENT: usize = 2;

/// No bound: one that is not in the set.
const NONE: i128 = i128::MIN / 2;

impl Solver {
    /// Whether the bounds that moved lately are proved to rise without end.
    pub(super) fn has_creeping_cycle(&self) -> bool {
        let mut differences = Differences { places: FxHashMap::default(), rules: Vec::new() };
        for event in self.store.trail.events.iter().rev().take(RECENT_EVENTS) {
            let next = differences.places.len();
            differences.places.entry(event.slot).or_insert(next);
        }
        let count = differences.places.len();
        if count * LEAST_LAPS > RECENT_EVENTS {
            return false;
        }
        self.collect(&mut differences);
        let mut passes = RULES_PER_EVENT.saturating_mul(self.patience.events) / differences.rules.len().max(1);
        creeps(&differences, &mut passes) == Some(true)
    }

    fn collect(&self, differences: &mut Differences) {
        let mut propagators = Vec::new();
        for slot in differences.places.keys().copied().collect::<Vec<_>>() {
            for &subscriber in &self.subscribers[Topic::bound(slot).index()] {
                match subscriber {
                    Subscriber::Push { other, offset } => differences.add_slots(slot, offset.into(), other),
                    Subscriber::PushIfGuarded { other, offset, precedence } => {
                        if self.is_true(self.precedences[precedence as usize].guard) {
                            differences.add_slots(slot, offset.into(), other);
                        }
                    }
                    Subscriber::Wake { propagator }
                    | Subscriber::Tell { propagator, .. }
                    | Subscriber::Spend { propagator, .. } => propagators.push(propagator),
                    Subscriber::Differ { .. } => {}
                }
            }
        }
        propagators.sort_unstable();
        propagators.dedup();
        let posted = propagators.into_iter().map(|number| &self.posted[number as usize]);
        posted.filter(|it| self.is_true(it.gate)).for_each(|it| it.propagator.differences(&self.store, differences));
    }
}

/// It gives nothing if it runs out of passes over the rules.
fn creeps(differences: &Differences, passes: &mut usize) -> Option<bool> {
    let mut start = raised(differences, vec![0; differences.places.len()], passes)?;
    loop {
        let end = raised(differences, start.clone(), passes)?;
        let stalled = |(start, end): (&i128, &i128)| *start != NONE && start == end;
        if !start.iter().zip(&end).any(stalled) {
            return Some(start.iter().any(|&bound| bound != NONE));
        }
        start.iter_mut().zip(end).filter(|(start, end)| **start == *end).for_each(|(start, _)| *start = NONE);
    }
}

/// The bounds after one pass over the rules for each of them.
fn raised(differences: &Differences, mut bounds: Vec<i128>, passes: &mut usize) -> Option<Vec<i128>> {
    for _ in 0..bounds.len() {
        *passes = passes.checked_sub(1)?;
        let mut has_risen = false;
        for (target, sources) in &differences.rules {
            let reach =
                |&(source, gap): &(usize, i128)| if bounds[source] == NONE { NONE } else { bounds[source] + gap };
            let least = sources.iter().map(reach).min().unwrap_or(NONE);
            if bounds[*target] != NONE && least > bounds[*target] {
                (bounds[*target], has_risen) = (least, true);
            }
        }
        if !has_risen {
            break;
        }
    }
    Some(bounds)
}
