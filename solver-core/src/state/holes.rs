//! The values missing from between the bounds of each variable.
//!
//! A variable has no storage here until its first hole. It then gets a bitset if it is narrow and a sorted list of gaps
//! if it is wide. Moving a bound touches neither, so nothing here means anything outside the bounds.

use super::bits::low_bits;

/// The widest range that is kept as a bitset.
const WIDEST_BITSET: i64 = 1 << 14;

#[derive(Clone, Copy)]
pub(crate) enum Layout {
    Interval,
    /// Value `v` is bit `v - base`, counted from word `first`. A spare word follows, so that a window may overhang.
    Bits {
        first: u32,
        base: i64,
    },
    Gaps {
        list: u32,
    },
}

/// Disjoint inclusive ranges, in order.
type GapList = Vec<(i64, i64)>;

#[derive(Default)]
pub(crate) struct Holes {
    layouts: Vec<Layout>,
    pub(crate) words: Vec<u64>,
    gaps: Vec<GapList>,
}

#[derive(Clone)]
pub(crate) struct HolesCopy {
    words: Vec<u64>,
    gaps: Vec<GapList>,
}

/// The word and the bit within it that stand for `value`.
#[inline]
pub(crate) fn locate(first: u32, base: i64, value: i64) -> (usize, u32) {
    let position = (value - base) as usize;
    (first as usize + position / 64, (position % 64) as u32)
}

impl Holes {
    pub(crate) fn add_variable(&mut self) {
        self.layouts.push(Layout::Interval);
    }

    #[inline]
    pub(crate) fn layout(&self, variable: usize) -> Layout {
        self.layouts[variable]
    }

    /// Gives storage to a variable that will never again reach outside `min..=max`.
    #[cold]
    pub(crate) fn allocate(&mut self, variable: usize, min: i64, max: i64) -> Layout {
        self.layouts[variable] = if max - min < WIDEST_BITSET {
            let first = self.words.len();
            self.words.resize(first + (max - min) as usize / 64 + 2, u64::MAX);
            Layout::Bits { first: first as u32, base: min }
        } else {
            self.gaps.push(Vec::new());
            Layout::Gaps { list: self.gaps.len() as u32 - 1 }
        };
        self.layouts[variable]
    }

    #[inline(always)]
    pub(crate) fn is_present(&self, variable: usize, value: i64) -> bool {
        match self.layouts[variable] {
            Layout::Interval => true,
            Layout::Bits { first, base } => {
                let (word, bit) = locate(first, base, value);
                self.words[word] >> bit & 1 == 1
            }
            Layout::Gaps { list } => !self.is_in_gap(list, value),
        }
    }

    /// The gaps that end at `value` or later.
    fn gaps_from(&self, list: u32, value: i64) -> &[(i64, i64)] {
        let gaps = &self.gaps[list as usize];
        &gaps[gaps.partition_point(|gap| gap.1 < value)..]
    }

    #[inline(never)]
    fn is_in_gap(&self, list: u32, value: i64) -> bool {
        self.gaps_from(list, value).first().is_some_and(|gap| gap.0 <= value)
    }

    #[inline(never)]
    fn past_gaps(&self, list: u32, mut value: i64) -> i64 {
        for gap in self.gaps_from(list, value) {
            if gap.0 > value {
                break;
            }
            value = gap.1 + 1;
        }
        value
    }

    #[inline(never)]
    fn before_gaps(&self, list: u32, mut value: i64) -> i64 {
        let gaps = &self.gaps[list as usize];
        for gap in gaps[..gaps.partition_point(|gap| gap.0 <= value)].iter().rev() {
            if gap.1 < value {
                break;
            }
            value = gap.0 - 1;
        }
        value
    }

    #[inline(never)]
    fn window_between_gaps(&self, list: u32, start: i64) -> u64 {
        let gaps = self.gaps_from(list, start).iter().take_while(|gap| gap.0 < start + 64);
        gaps.fold(u64::MAX, |present, gap| {
            let (low, high) = (gap.0.max(start), gap.1.min(start + 63));
            present & !(low_bits(high - low + 1) << (low - start))
        })
    }

    /// The least present value from `value` on, or something above `limit` if there is none up to there.
    #[inline(always)]
    pub(crate) fn next_present(&self, variable: usize, mut value: i64, limit: i64) -> i64 {
        match self.layouts[variable] {
            Layout::Interval => {}
            Layout::Bits { first, base } => {
                while value <= limit {
                    let (word, bit) = locate(first, base, value);
                    let above = self.words[word] >> bit;
                    if above != 0 {
                        return value + i64::from(above.trailing_zeros());
                    }
                    value += i64::from(64 - bit);
                }
            }
            Layout::Gaps { list } => return self.past_gaps(list, value),
        }
        value
    }

    /// The greatest present value up to `value`, or something below `limit` if there is none down to there.
    #[inline(always)]
    pub(crate) fn previous_present(&self, variable: usize, mut value: i64, limit: i64) -> i64 {
        match self.layouts[variable] {
            Layout::Interval => {}
            Layout::Bits { first, base } => {
                while value >= limit {
                    let (word, bit) = locate(first, base, value);
                    let below = self.words[word] << (63 - bit);
                    if below != 0 {
                        return value - i64::from(below.leading_zeros());
                    }
                    value -= i64::from(bit + 1);
                }
            }
            Layout::Gaps { list } => return self.before_gaps(list, value),
        }
        value
    }

    /// The first hole met on the way from the present value `from` to `to`, in either direction.
    pub(crate) fn first_hole(&self, variable: usize, from: i64, to: i64) -> Option<i64> {
        let upwards = from <= to;
        match self.layouts[variable] {
            Layout::Interval => None,
            Layout::Bits { .. } => {
                let mut value = from;
                while if upwards { value <= to } else { value >= to } {
                    let count = ((to - value).abs() + 1).min(64);
                    let start = if upwards { value } else { value - count + 1 };
                    let missing = !self.window(variable, start) & low_bits(count);
                    if missing != 0 {
                        return Some(
                            start + i64::from(if upwards { missing.trailing_zeros() } else { missing.ilog2() }),
                        );
                    }
                    value += if upwards { count } else { -count };
                }
                None
            }
            Layout::Gaps { list } if upwards => {
                self.gaps_from(list, from).first().map(|gap| gap.0).filter(|&hole| hole <= to)
            }
            Layout::Gaps { list } => {
                let gaps = &self.gaps[list as usize];
                gaps[..gaps.partition_point(|gap| gap.1 < from)].last().map(|gap| gap.1).filter(|&hole| hole >= to)
            }
        }
    }

    /// Bit `i` tells whether `start + i` is present.
    #[inline(always)]
    pub(crate) fn window(&self, variable: usize, start: i64) -> u64 {
        match self.layouts[variable] {
            Layout::Interval => u64::MAX,
            Layout::Bits { first, base } => {
                let (word, bit) = locate(first, base, start);
                ((u128::from(self.words[word + 1]) << 64 | u128::from(self.words[word])) >> bit) as u64
            }
            Layout::Gaps { list } => self.window_between_gaps(list, start),
        }
    }

    /// How many values of `min..=max` are present. Both ends are.
    #[inline]
    pub(crate) fn count(&self, variable: usize, min: i64, max: i64) -> u64 {
        match self.layouts[variable] {
            Layout::Interval => (max - min) as u64 + 1,
            Layout::Bits { first, base } => {
                let ((low_word, low_bit), (high_word, high_bit)) = (locate(first, base, min), locate(first, base, max));
                let last = self.words[high_word] & low_bits(i64::from(high_bit) + 1);
                if low_word == high_word {
                    return u64::from((last >> low_bit).count_ones());
                }
                let middle: u32 = self.words[low_word + 1..high_word].iter().map(|word| word.count_ones()).sum();
                u64::from((self.words[low_word] >> low_bit).count_ones() + middle + last.count_ones())
            }
            Layout::Gaps { list } => {
                let gaps = self.gaps_from(list, min).iter().take_while(|gap| gap.0 < max);
                (max - min + 1 - gaps.map(|gap| gap.1 - gap.0 + 1).sum::<i64>()) as u64
            }
        }
    }

    /// Adds a gap of values that are all present.
    pub(crate) fn open_gap(&mut self, list: u32, low: i64, high: i64) {
        let gaps = &mut self.gaps[list as usize];
        gaps.insert(gaps.partition_point(|gap| gap.0 < low), (low, high));
    }

    #[cold]
    pub(crate) fn close_gap(&mut self, variable: usize, low: i64) {
        if let Layout::Gaps { list } = self.layouts[variable] {
            let gaps = &mut self.gaps[list as usize];
            gaps.remove(gaps.partition_point(|gap| gap.0 < low));
        }
    }

    /// Undoes the removal of the values `start + i` for each bit `i` of `mask`, which lie in one word.
    #[inline]
    pub(crate) fn put_back(&mut self, variable: usize, start: i64, mask: u64) {
        if let Layout::Bits { first, base } = self.layouts[variable] {
            self.words[locate(first, base, start).0] |= mask;
        }
    }

    pub(crate) fn copy(&self) -> HolesCopy {
        HolesCopy { words: self.words.clone(), gaps: self.gaps.clone() }
    }

    /// Variables that were given storage since the copy had no holes then.
    pub(crate) fn restore(&mut self, copy: &HolesCopy) {
        let (known, newer) = self.words.split_at_mut(copy.words.len());
        known.copy_from_slice(&copy.words);
        newer.fill(u64::MAX);
        let (known, newer) = self.gaps.split_at_mut(copy.gaps.len());
        known.clone_from_slice(&copy.gaps);
        newer.iter_mut().for_each(Vec::clear);
    }
}
