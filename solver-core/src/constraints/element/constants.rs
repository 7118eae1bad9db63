//! Element over an array of constants.
//!
//! Each distinct value has the set of its positions, as the words of it that are not empty. A value stays while that set
//! meets the domain of the index.

use crate::constraints::member::{member, ranges_of};
use crate::constraints::support::LiveBits;
use crate::propagation::{MOST_VALUE_COLUMNS, Propagator, Rows, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Deferred, Explanation, Store, WholeScope, ones};
use crate::variables::{Atom, View};

/// The reasons for the result's bounds. That for a value between them is the value's number.
const LOWER_ONES_GONE: Deferred = Deferred(u32::MAX);
const HIGHER_ONES_GONE: Deferred = Deferred(u32::MAX - 1);

/// `entries` are pairs of a value and its position.
pub(super) fn post(solver: &mut Solver, mut entries: Vec<(i64, usize)>, index: View, result: View, by_domain: bool) {
    entries.sort_unstable();
    let (mut values, mut starts, mut words) = (Vec::new(), vec![0], Vec::new());
    for same in entries.chunk_by(|left, right| left.0 == right.0) {
        for word in same.chunk_by(|left, right| left.1 / 64 == right.1 / 64) {
            let mask = word.iter().fold(0, |mask, entry| mask | 1 << (entry.1 % 64));
            words.push(Word { start: (word[0].1 / 64 * 64) as i64, mask });
        }
        values.push(same[0].0);
        starts.push(words.len() as u32);
    }
    let (Some(&least), Some(&greatest)) = (values.first(), values.last()) else { return solver.require(Atom::FALSE) };
    member(solver, result, &if by_domain { ranges_of(&values) } else { vec![(least, greatest)] });
    let (first, last) = (solver.new_cell(0), solver.new_cell(values.len() as i64 - 1));
    let live = by_domain.then(|| LiveBits::new(solver, values.len()));
    solver.post(ConstantElement { index, result, values, starts, words, first, last, live });
}

#[derive(Clone, Copy)]
struct Word {
    start: i64,
    mask: u64,
}

struct ConstantElement {
    index: View,
    result: View,
    /// Distinct and increasing.
    values: Vec<i64>,
    /// Where the words of each value start.
    starts: Vec<u32>,
    words: Vec<Word>,
    /// The numbers of the least and the greatest value left.
    first: Cell,
    last: Cell,
    /// The values that may be left between those, for domain consistency.
    live: Option<LiveBits>,
}

impl ConstantElement {
    #[inline]
    fn positions(&self, from: usize, to: usize) -> &[Word] {
        &self.words[self.starts[from] as usize..self.starts[to] as usize]
    }

    /// Whether the index has a position of this value. It loses them all if the result lacks the value.
    #[inline(always)]
    fn is_supported(&self, store: &mut Store, number: usize, known: &Known) -> Result<bool, Conflict> {
        let (value, positions) = (self.values[number], self.positions(number, number + 1));
        let mut common = 0;
        for word in positions {
            common = word.mask & if word.start == 0 { known.first_word } else { store.window(self.index, word.start) };
            if common != 0 {
                break;
            }
        }
        if common == 0 {
            return Ok(false);
        }
        if (known.min..=known.max).contains(&value) && (!known.has_holes || store.contains(self.result, value)) {
            return Ok(true);
        }
        self.remove_positions(store, number).map(|()| false)
    }

    #[inline(never)]
    fn remove_positions(&self, store: &mut Store, number: usize) -> Result<(), Conflict> {
        let reason = self.result.differs_from(self.values[number]);
        let mut positions = self.positions(number, number + 1).iter();
        positions.try_for_each(|word| store.remove_window(self.index, word.start, word.mask, reason))
    }
}

/// What a run reads once: the first word of the index, and the outline of the result.
struct Known {
    first_word: u64,
    min: i64,
    max: i64,
    has_holes: bool,
}

impl Propagator for ConstantElement {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.domain(self.index);
        if self.live.is_some() { on.domain(self.result) } else { on.bounds(self.result) }
    }

    fn relax(&self, rows: &mut Rows<'_>) {
        if rows.domains.size(self.index) <= MOST_VALUE_COLUMNS {
            let terms = self.values.iter().enumerate().flat_map(|(number, &value)| {
                let words = self.positions(number, number + 1).iter();
                let positions = words.flat_map(|word| ones(word.mask).map(|bit| word.start + bit as i64));
                positions.map(move |position| (value, self.index.equals(position).into()))
            });
            rows.equal(terms.chain([(-1, self.result.into())]), 0);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (mut first, mut last) = (store.cell(self.first) as usize, store.cell(self.last) as usize);
        let (min, max) = store.bounds(self.result);
        let known = Known {
            first_word: store.window(self.index, 0),
            min,
            max,
            has_holes: !store.is_plain_interval(self.result),
        };
        while !self.is_supported(store, first, &known)? {
            if first == last {
                return store.fail(WholeScope);
            }
            first += 1;
        }
        while last > first && !self.is_supported(store, last, &known)? {
            last -= 1;
        }
        store.set_min(self.result, self.values[first], LOWER_ONES_GONE)?;
        store.set_max(self.result, self.values[last], HIGHER_ONES_GONE)?;
        if first == last {
            return Ok(Status::Entailed);
        }
        store.set_cell(self.first, first as i64);
        store.set_cell(self.last, last as i64);
        if let Some(live) = self.live {
            for word in first / 64..=last / 64 {
                for number in ones(live.word(store, word)).map(|bit| 64 * word + bit) {
                    if first < number && number < last && !self.is_supported(store, number, &known)? {
                        store.remove(self.result, self.values[number], Deferred(number as u32))?;
                        live.remove(store, number);
                    }
                }
            }
        }
        Ok(Status::AtFixpoint)
    }

    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        if why.min(self.index) == why.max(self.index) {
            return why.add_domain(self.index);
        }
        // The atom may be weaker than the inference, and so rule out fewer values.
        let bound = self.result.value_in(atom);
        let scale = i64::from(self.result.scale);
        let gone = if data == LOWER_ONES_GONE.0 {
            self.positions(0, self.values.partition_point(|&value| value <= bound - scale))
        } else if data == HIGHER_ONES_GONE.0 {
            self.positions(self.values.partition_point(|&value| value < bound + scale), self.values.len())
        } else {
            self.positions(data as usize, data as usize + 1)
        };
        why.add_missing(self.index, gone.iter().flat_map(|word| ones(word.mask).map(|bit| word.start + bit as i64)));
    }
}
