//! Sets of integers as sorted ranges: fixed sets, index sets and the domains of variables.

use smallvec::SmallVec;
use std::fmt;

/// The bound that stands for `-infinity`.
pub const NEG_INFINITY: i64 = i64::MIN;
/// The bound that stands for `infinity`.
pub const INFINITY: i64 = i64::MAX;

/// Inclusive ranges, ascending, with a gap between each two. Either end may be infinite.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct IntSet {
    ranges: SmallVec<[(i64, i64); 1]>,
}

impl IntSet {
    pub fn empty() -> Self {
        Self::default()
    }

    pub fn all() -> Self {
        Self::range(NEG_INFINITY, INFINITY)
    }

    /// `low..high`, which is empty if `low > high`.
    pub fn range(low: i64, high: i64) -> Self {
        if low > high { Self::empty() } else { Self { ranges: SmallVec::from_buf([(low, high)]) } }
    }

    pub fn singleton(value: i64) -> Self {
        Self::range(value, value)
    }

    /// The union of ranges given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let mut given: SmallVec<[(i64, i64); 16]> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        given.sort_unstable();
        let mut ranges: SmallVec<[(i64, i64); 1]> = SmallVec::new();
        for (low, high) in given {
            match ranges.last_mut() {
                Some(last) if low <= last.1.saturating_add(1) => last.1 = last.1.max(high),
                _ => ranges.push((low, high)),
            }
        }
        Self { ranges }
    }

    /// The same set without spare capacity.
    pub fn shrunk(mut self) -> Self {
        self.ranges.shrink_to_fit();
        self
    }

    pub fn ranges(&self) -> &[(i64, i64)] {
        &self.ranges
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether there are no holes. True of the empty set.
    pub fn is_range(&self) -> bool {
        self.ranges.len() <= 1
    }

    pub fn is_finite(&self) -> bool {
        self.min() != Some(NEG_INFINITY) && self.max() != Some(INFINITY)
    }

    pub fn min(&self) -> Option<i64> {
        self.ranges.first().map(|range| range.0)
    }

    pub fn max(&self) -> Option<i64> {
        self.ranges.last().map(|range| range.1)
    }

    /// The least and greatest members, or `(1, 0)` if there are none.
    pub fn bounds(&self) -> (i64, i64) {
        self.min().zip(self.max()).unwrap_or((1, 0))
    }

    /// The only member, if there is exactly one.
    pub fn single(&self) -> Option<i64> {
        match self.ranges[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// The number of members; `u64::MAX` if the set is infinite.
    pub fn card(&self) -> u64 {
        if !self.is_finite() {
            return u64::MAX;
        }
        self.ranges.iter().map(|&(low, high)| high.abs_diff(low) + 1).sum()
    }

    pub fn contains(&self, value: i64) -> bool {
        let position = self.ranges.partition_point(|range| range.1 < value);
        self.ranges.get(position).is_some_and(|range| range.0 <= value)
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = i64> + Clone + '_ {
        self.ranges.iter().flat_map(|&(low, high)| low..=high)
    }

    /// The member with `rank` smaller ones.
    pub fn nth(&self, mut rank: u64) -> Option<i64> {
        for &(low, high) in &self.ranges {
            if rank <= high.abs_diff(low) {
                return low.checked_add_unsigned(rank);
            }
            rank -= high.abs_diff(low) + 1;
        }
        None
    }

    /// The number of members smaller than `value`, if that is a member itself.
    pub fn rank(&self, value: i64) -> Option<u64> {
        let mut before = 0;
        for &(low, high) in &self.ranges {
            if value <= high {
                return (value >= low).then(|| before + value.abs_diff(low));
            }
            before += high.abs_diff(low) + 1;
        }
        None
    }

    /// Takes out one value, without a copy of the other ranges.
    pub fn remove(&mut self, value: i64) {
        let position = self.ranges.partition_point(|range| range.1 < value);
        let Some((low, high)) = self.ranges.get(position).copied().filter(|range| range.0 <= value) else { return };
        match (low < value, value < high) {
            (false, false) => _ = self.ranges.remove(position),
            (false, true) => self.ranges[position].0 = value + 1,
            (true, false) => self.ranges[position].1 = value - 1,
            (true, true) => {
                self.ranges[position].1 = value - 1;
                self.ranges.insert(position + 1, (value + 1, high));
            }
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    pub fn intersect(&self, other: &Self) -> Self {
        let mut ranges = SmallVec::new();
        let (mut left, mut right) = (self.ranges(), other.ranges());
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let (low, high) = (a.0.max(b.0), a.1.min(b.1));
            if low <= high {
                ranges.push((low, high));
            }
            if a.1 < b.1 { left = &left[1..] } else { right = &right[1..] }
        }
        Self { ranges }
    }

    pub fn complement(&self) -> Self {
        let mut ranges = SmallVec::new();
        let mut next = NEG_INFINITY;
        for &(low, high) in &self.ranges {
            if low > next {
                ranges.push((next, low - 1));
            }
            if high == INFINITY {
                return Self { ranges };
            }
            next = high + 1;
        }
        ranges.push((next, INFINITY));
        Self { ranges }
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.intersect(&other.complement())
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.ranges.iter().all(|&(low, high)| other.contains_range(low, high))
    }

    /// Whether all of the non-empty range `low..high` is in the set.
    pub fn contains_range(&self, low: i64, high: i64) -> bool {
        let position = self.ranges.partition_point(|range| range.1 < low);
        self.ranges.get(position).is_some_and(|range| range.0 <= low && high <= range.1)
    }
}

impl FromIterator<i64> for IntSet {
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Self {
        Self::from_ranges(values.into_iter().map(|value| (value, value)))
    }
}

/// Writes an integer, or the infinity that it stands for.
pub fn write_bound(out: &mut impl fmt::Write, value: i64) -> fmt::Result {
    match value {
        NEG_INFINITY => out.write_str("-infinity"),
        INFINITY => out.write_str("infinity"),
        _ => write!(out, "{value}"),
    }
}

/// A MiniZinc expression for the set: `{}`, `1..3` or `1..3 union 5..5`.
impl fmt::Display for IntSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_empty() {
            return out.write_str("{}");
        }
        for (position, &(low, high)) in self.ranges.iter().enumerate() {
            out.write_str(if position > 0 { " union " } else { "" })?;
            write_bound(out, low)?;
            out.write_str("..")?;
            write_bound(out, high)?;
        }
        Ok(())
    }
}

impl fmt::Debug for IntSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_mask(mask: u32) -> IntSet {
        (0..6).filter(|bit| mask >> bit & 1 == 1).map(|bit| bit - 3).collect()
    }

    #[test]
    fn operations_agree_with_bit_masks() {
        for a in 0..64 {
            let left = from_mask(a);
            assert_eq!(left.card(), u64::from(a.count_ones()));
            for (rank, value) in (0..).zip(left.iter()) {
                assert_eq!((left.nth(rank), left.rank(value)), (Some(value), Some(rank)));
            }
            for bit in 0..6 {
                let mut rest = left.clone();
                rest.remove(bit - 3);
                assert_eq!(rest, from_mask(a & !(1 << bit)));
            }
            for b in 0..64 {
                let right = from_mask(b);
                assert_eq!(left.union(&right), from_mask(a | b));
                assert_eq!(left.intersect(&right), from_mask(a & b));
                assert_eq!(left.difference(&right), from_mask(a & !b));
                assert_eq!(left.is_subset(&right), a & !b == 0);
            }
        }
    }

    #[test]
    fn infinite_ends_survive_a_complement() {
        assert!(IntSet::all().complement().is_empty());
        assert_eq!(IntSet::range(1, INFINITY).complement().to_string(), "-infinity..0");
    }
}
