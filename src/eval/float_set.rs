//! Fixed sets of floats.

/// Closed intervals, ascending and apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FloatSet {
    ranges: Vec<(f64, f64)>,
}

impl FloatSet {
    /// The union of intervals given in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (f64, f64)>) -> FloatSet {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        tiny_sort::stable::sort_by(&mut ranges, |a, b| a.0.total_cmp(&b.0));
        ranges.dedup_by(|next, kept| {
            let overlaps = next.0 <= kept.1;
            if overlaps {
                kept.1 = kept.1.max(next.1);
            }
            overlaps
        });
        FloatSet { ranges }
    }

    pub fn ranges(&self) -> &[(f64, f64)] {
        &self.ranges
    }

    /// Whether it is several single numbers.
    pub fn is_discrete(&self) -> bool {
        self.ranges.len() > 1 && self.ranges.iter().all(|(low, high)| low == high)
    }

    pub fn contains(&self, value: f64) -> bool {
        self.ranges.iter().any(|&(low, high)| low <= value && value <= high)
    }

    pub fn union(&self, other: &FloatSet) -> FloatSet {
        FloatSet::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    pub fn intersect(&self, other: &FloatSet) -> FloatSet {
        let overlaps = |a: (f64, f64)| other.ranges.iter().map(move |b| (a.0.max(b.0), a.1.min(b.1)));
        FloatSet::from_ranges(self.ranges.iter().copied().flat_map(overlaps))
    }

    pub fn difference(&self, other: &FloatSet) -> FloatSet {
        let starts = [f64::NEG_INFINITY].into_iter().chain(other.ranges.iter().map(|range| range.1.next_up()));
        let ends = other.ranges.iter().map(|range| range.0.next_down()).chain([f64::INFINITY]);
        self.intersect(&FloatSet::from_ranges(starts.zip(ends)))
    }
}
