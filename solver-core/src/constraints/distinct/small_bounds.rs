//! Hall intervals when the open variables span at most 128 values, with the values as the bits of one word.
//!
//! It is the greedy assignment of `bounds`, where the fixed variables have their values from the start.

use crate::state::{Conflict, Reason, Store};
use crate::variables::View;

const END: u8 = u8::MAX;

/// The open views, by their bounds counted from `base`.
pub(super) struct SmallSpan {
    open: Vec<Open>,
    fixed: u128,
    base: i64,
}

#[derive(Clone, Copy)]
struct Open {
    index: u32,
    min: i64,
    max: i64,
}

/// The bits `low..=high`.
#[inline]
fn span(low: u32, high: u32) -> u128 {
    u128::MAX << low & u128::MAX >> (127 - high)
}

/// The first of the consecutive bits that end at `bit`, which is set.
#[inline]
fn run_start(set: u128, bit: u32) -> u32 {
    bit + 1 - (set << (127 - bit)).leading_ones()
}

impl SmallSpan {
    pub(super) fn new(views: usize) -> SmallSpan {
        SmallSpan { open: Vec::with_capacity(views), fixed: 0, base: 0 }
    }

    /// Reads the bounds, and tells whether they are close enough.
    pub(super) fn read(&mut self, store: &Store, views: &[View]) -> bool {
        self.open.clear();
        self.open.extend((0..).zip(views).map(|(index, &view)| Open {
            index,
            min: store.min(view),
            max: store.max(view),
        }));
        let (mut low, mut high) = (i64::MAX, i64::MIN);
        for view in &self.open {
            low = low.min(if view.min < view.max { view.min } else { i64::MAX });
            high = high.max(if view.min < view.max { view.max } else { i64::MIN });
        }
        if low > high {
            self.open.clear();
            return true;
        }
        (self.base, self.fixed) = (low, 0);
        let mut count = 0;
        for place in 0..self.open.len() {
            let Open { index, min, max } = self.open[place];
            let bit = min - low;
            self.fixed |= u128::from((min == max) & (0..128).contains(&bit)) << (bit & 127);
            self.open[count] = Open { index, min: bit, max: max - low };
            count += usize::from(min < max);
        }
        self.open.truncate(count);
        high - low < 128 && count < usize::from(END)
    }

    /// Turns to the negated views.
    pub(super) fn mirror(&mut self) {
        self.open.iter_mut().for_each(|view| (view.min, view.max) = (127 - view.max, 127 - view.min));
        (self.base, self.fixed) = (-self.base - 127, self.fixed.reverse_bits());
    }

    /// Pushes lower bounds out of Hall intervals, and tells whether there are any.
    #[inline]
    pub(super) fn raise_minima<R: Reason>(
        &self,
        store: &mut Store,
        view: impl Fn(u32) -> View,
        reason: impl Fn(u32, (i64, i64)) -> R,
    ) -> Result<bool, Conflict> {
        // A list of the views for each upper bound.
        let (mut heads, mut links, mut maxima) = ([END; 128], [END; 256], 0_u128);
        for (place, open) in self.open.iter().enumerate() {
            links[place % 256] = std::mem::replace(&mut heads[open.max as usize % 128], place as u8);
            maxima |= 1 << open.max;
        }
        let (mut taken, mut hall) = (self.fixed, 0_u128);
        while maxima != 0 {
            let max = maxima.trailing_zeros();
            let below_max = maxima ^ (maxima - 1);
            maxima &= maxima - 1;
            let mut place = heads[max as usize % 128];
            while place != END {
                let Open { index, min, .. } = self.open[usize::from(place)];
                place = links[usize::from(place)];
                let (min, own) = (min as u32, 1_u128 << min);
                let free = taken.wrapping_add(own) & !taken & below_max;
                if free == 0 || hall & own != 0 {
                    let full = if free == 0 { taken & below_max } else { hall | self.fixed };
                    let (low, high) = (run_start(full, min), min + (full >> min).trailing_ones() - 1);
                    let interval = (self.base + i64::from(low), self.base + i64::from(high));
                    store.set_min(view(index), interval.1 + 1, reason(index, interval))?;
                }
                taken |= free;
            }
            if taken >> max & 1 == 1 {
                hall |= span(run_start(taken, max), max);
            }
        }
        Ok(hall != 0)
    }
}
