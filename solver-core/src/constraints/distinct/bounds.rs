//! Bounds consistency by Hall intervals, after López-Ortiz, Quimper, Tromp and van Beek (2003).
//!
//! Taken by increasing upper bound, each variable gets the least free value from its lower bound on. When that fills a
//! run of values up to an upper bound, the run is a Hall interval, and later variables that start in it are pushed past
//! it. The upper bounds are narrowed by doing the same to the negated views.

use super::small_bounds::SmallSpan;
use crate::constraints::support::resort;
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::state::{Conflict, Reason, Store, because};
use crate::variables::View;

#[derive(Clone, Copy)]
struct Key {
    bound: i64,
    view: u32,
}

/// The values from one lower bound up to the next.
#[derive(Clone, Copy, Default)]
struct Bucket {
    start: i64,
    next_free: i64,
    /// Itself if it has a free value, and otherwise a later bucket.
    onward: u32,
    /// For a bucket with a free value, the first of the full buckets just before it, or itself.
    run_start: u32,
}

pub(super) struct HallIntervals {
    views: Vec<View>,
    /// The lower bounds of the views and of their negations, each in increasing order.
    sorted: [Vec<Key>; 2],
    bucket_of: Vec<u32>,
    buckets: Vec<Bucket>,
    /// The maximal Hall intervals so far, in increasing order.
    intervals: Vec<(i64, i64)>,
    small: SmallSpan,
}

#[inline]
fn oriented(view: View, side: usize) -> View {
    if side == 0 { view } else { -view }
}

/// The reason that view number `index` lies past `low..=high`: it starts there, and the others fill it.
fn left_out(views: &[View], side: usize, index: u32, (low, high): (i64, i64)) -> impl Reason {
    because(move |why| {
        for (other, view) in (0..).zip(views.iter().map(|&view| oriented(view, side))) {
            if other == index {
                why.add(view.at_least(low));
            } else if low <= why.min(view) && why.max(view) <= high {
                why.add(view.at_least(low));
                why.add(view.at_most(high));
            }
        }
    })
}

impl HallIntervals {
    pub(super) fn new(views: &[View]) -> HallIntervals {
        let keys: Vec<Key> = (0..views.len() as u32).map(|view| Key { bound: 0, view }).collect();
        HallIntervals {
            views: views.to_vec(),
            sorted: [keys.clone(), keys],
            bucket_of: vec![0; views.len()],
            buckets: Vec::with_capacity(views.len() + 1),
            small: SmallSpan::new(views.len()),
            intervals: Vec::with_capacity(views.len()),
        }
    }

    fn raise_minima(&mut self, store: &mut Store, side: usize) -> Result<(), Conflict> {
        self.buckets.clear();
        self.intervals.clear();
        let bucket = |start, place| Bucket { start, next_free: start, onward: place, run_start: place };
        for key in &self.sorted[side] {
            if self.buckets.last().is_none_or(|last| last.start != key.bound) {
                self.buckets.push(bucket(key.bound, self.buckets.len() as u32));
            }
            self.bucket_of[key.view as usize] = self.buckets.len() as u32 - 1;
        }
        self.buckets.push(bucket(i64::MAX, self.buckets.len() as u32));
        for key in self.sorted[1 - side].iter().rev() {
            let (max, home) = (-key.bound, self.bucket_of[key.view as usize] as usize);
            let buckets = &mut self.buckets[..];
            let min = buckets[home].start;
            let mut place = home;
            while buckets[place].onward as usize != place {
                let onward = buckets[place].onward as usize;
                buckets[place].onward = buckets[onward].onward;
                place = onward;
            }
            let (value, run_start) = (buckets[place].next_free, buckets[place].run_start);
            buckets[place].next_free += 1;
            // The run of taken values that `value` joins ends just before `free`.
            let mut free = place;
            if value + 1 == buckets[place + 1].start {
                buckets[place].onward += 1;
                while buckets[free].onward as usize != free {
                    free = buckets[free].onward as usize;
                }
                buckets[free].run_start = run_start;
            }
            let run = (buckets[run_start as usize].start, buckets[free].next_free - 1);
            if value > min {
                let later = self.intervals.iter().rev().take_while(|interval| interval.1 >= min);
                if let Some(&interval) = later.last().filter(|interval| interval.0 <= min) {
                    let reason = left_out(&self.views, side, key.view, interval);
                    store.set_min(oriented(self.views[key.view as usize], side), interval.1 + 1, reason)?;
                }
            }
            if run.1 == max {
                while self.intervals.pop_if(|interval| interval.0 >= run.0).is_some() {}
                self.intervals.push(run);
            }
        }
        Ok(())
    }
}

impl Propagator for HallIntervals {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.views.iter().for_each(|&view| on.bounds(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        // Fixed values have the higher priority, so they are distinct and no open view has one as a bound.
        if self.small.read(store, &self.views) {
            for side in 0..2 {
                let view = |index: u32| oriented(self.views[index as usize], side);
                if !self
                    .small
                    .raise_minima(store, view, |index, interval| left_out(&self.views, side, index, interval))?
                {
                    break;
                }
                self.small.mirror();
            }
            return Ok(Status::Active);
        }
        self.sorted[0].iter_mut().for_each(|key| key.bound = store.min(self.views[key.view as usize]));
        self.sorted[1].iter_mut().for_each(|key| key.bound = -store.max(self.views[key.view as usize]));
        self.sorted.iter_mut().for_each(|keys| resort(keys, |key| key.bound));
        self.raise_minima(store, 0)?;
        if !self.intervals.is_empty() {
            self.raise_minima(store, 1)?;
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Quadratic
    }
}
