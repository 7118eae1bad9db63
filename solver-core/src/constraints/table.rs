//! A constraint given by its rows, domain consistent by compact table (Demeulenaere and others, 2016).
//!
//! The rows that are still possible are a reversible bitset, of which only the words that are not empty are visited.

use super::member::{member, ranges_of};
use super::support::{BitMatrix, LiveBits, LiveList, insert};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Cell, Conflict, Deferred, Explanation, Store, ones};
use crate::variables::{Atom, View};

/// `views` equal one of the rows, which follow each other in `rows`.
///
/// # Panics
/// If there are no views, or the last row is short.
pub fn table(solver: &mut Solver, views: &[View], rows: &[i64]) {
    assert!(!views.is_empty() && rows.len().is_multiple_of(views.len()), "a table has whole rows");
    // Where a variable occurs again, the row must agree with its first column, and the later column can go.
    let first_of = |view: &View| views.iter().position(|other| other.variable() == view.variable());
    let firsts: Vec<usize> = views.iter().filter_map(first_of).collect();
    let is_possible = |row: &&[i64]| {
        (0..views.len()).all(|at| {
            solver.contains(views[at], row[at])
                && views[at].equals(row[at]) == views[firsts[at]].equals(row[firsts[at]])
        })
    };
    let rows: Vec<&[i64]> = rows.chunks(views.len()).filter(is_possible).collect();
    if rows.is_empty() {
        return solver.require(Atom::FALSE);
    }
    let open: Vec<usize> = (0..views.len()).filter(|&at| firsts[at] == at && !solver.is_fixed(views[at])).collect();
    let columns: Vec<Column> = open.iter().map(|&at| Column::new(solver, views[at], &rows, at)).collect();
    if columns.len() > 1 {
        let possible = LiveBits::new(solver, rows.len());
        let words = LiveList::new(solver, (0..possible.words).collect());
        solver.post(Table { columns, possible, words, mask: vec![0; possible.words], gone: Vec::new() });
    }
}

struct Column {
    view: View,
    /// Distinct and increasing.
    values: Vec<i64>,
    /// The values that the possible rows account for, and their number.
    live: LiveBits,
    size: Cell,
    /// The rows of each value.
    rows: BitMatrix,
    /// For each row, the place of its value.
    places: Vec<u32>,
    /// For each value, the word where a possible row was last found.
    residues: Vec<usize>,
}

impl Column {
    fn new(solver: &mut Solver, view: View, table: &[&[i64]], at: usize) -> Column {
        let mut values: Vec<i64> = table.iter().map(|row| row[at]).collect();
        values.sort_unstable();
        values.dedup();
        member(solver, view, &ranges_of(&values));
        let mut rows = BitMatrix::new(values.len(), table.len());
        let places: Vec<u32> = table.iter().map(|row| values.partition_point(|&it| it < row[at]) as u32).collect();
        places.iter().enumerate().for_each(|(number, &place)| insert(&mut rows[place as usize], number));
        let (live, size) = (LiveBits::new(solver, values.len()), solver.new_cell(values.len() as i64));
        Column { view, live, size, rows, places, residues: vec![0; values.len()], values }
    }
}

struct Table {
    columns: Vec<Column>,
    possible: LiveBits,
    /// The words of `possible` that are not empty.
    words: LiveList<usize>,
    mask: Vec<u64>,
    gone: Vec<usize>,
}

/// In a column with more values, a reason names a bound in place of the values beyond it.
const MOST_NAMED_VALUES: usize = if cfg!(test) { 3 } else { 64 };

const NO_ROW_LEFT: Deferred = Deferred(u32::MAX);

impl Table {
    /// Drops the rows of the values that a column has lost, and tells whether there were any.
    fn drop_rows(&mut self, store: &mut Store, at: usize) -> bool {
        let column = &self.columns[at];
        self.gone.clear();
        for word in 0..column.live.words {
            let numbers = ones(column.live.word(store, word)).map(|bit| 64 * word + bit);
            self.gone.extend(numbers.filter(|&number| !store.contains(column.view, column.values[number])));
        }
        if self.gone.is_empty() {
            return false;
        }
        self.gone.iter().for_each(|&number| column.live.remove(store, number));
        let size = store.cell(column.size) - self.gone.len() as i64;
        store.set_cell(column.size, size);
        // Gather the rows of the values that are left instead, if those are fewer.
        let keeps = size < self.gone.len() as i64;
        if keeps {
            self.gone.clear();
            for word in 0..column.live.words {
                self.gone.extend(ones(column.live.word(store, word)).map(|bit| 64 * word + bit));
            }
        }
        let words = self.words.live(store);
        words.iter().for_each(|&word| self.mask[word] = 0);
        for &number in &self.gone {
            let rows = &column.rows[number];
            words.iter().for_each(|&word| self.mask[word] |= rows[word]);
        }
        let mut has_dropped = false;
        self.words.retain(store, |store, &word| {
            let before = self.possible.word(store, word);
            let after = before & if keeps { self.mask[word] } else { !self.mask[word] };
            if after != before {
                self.possible.set_word(store, word, after);
                has_dropped = true;
            }
            after != 0
        });
        has_dropped
    }

    fn remove_values_without_rows(&mut self, store: &mut Store, at: usize) -> Result<(), Conflict> {
        let column = &mut self.columns[at];
        for word in 0..column.live.words {
            for number in ones(column.live.word(store, word)).map(|bit| 64 * word + bit) {
                let rows = &column.rows[number];
                let has_row = |&word: &usize| self.possible.word(store, word) & rows[word] != 0;
                if has_row(&column.residues[number]) {
                    continue;
                }
                if let Some(word) = self.words.live(store).iter().copied().find(has_row) {
                    column.residues[number] = word;
                } else {
                    store.remove(column.view, column.values[number], Deferred(at as u32))?;
                    column.live.remove(store, number);
                    store.set_cell(column.size, store.cell(column.size) - 1);
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Table {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.columns.iter().enumerate().for_each(|(at, column)| on.tagged(at).domain(column.view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (mut changes, mut changed) = (0, usize::MAX);
        while let Some(at) = store.next_changed() {
            if at != changed && self.drop_rows(store, at) {
                (changes, changed) = (changes + 1, at);
                if self.words.count(store) == 0 {
                    return store.fail(NO_ROW_LEFT);
                }
            }
        }
        if changes == 0 {
            return Ok(Status::AtFixpoint);
        }
        let mut open = 0;
        for at in 0..self.columns.len() {
            if store.cell(self.columns[at].size) > 1 && (changes > 1 || at != changed) {
                self.remove_values_without_rows(store, at)?;
            }
            open += usize::from(!store.is_fixed(self.columns[at].view));
        }
        let is_exact = |column: &Column| store.size(column.view) == store.cell(column.size) as u64;
        Ok(if open <= 1 && self.columns.iter().all(is_exact) { Status::Entailed } else { Status::AtFixpoint })
    }

    fn priority(&self) -> Priority {
        if self.possible.words <= 4 { Priority::Linear } else { Priority::Quadratic }
    }

    fn after_restore(&mut self, store: &mut Store) {
        self.words.revive(store);
    }

    /// Rules out the rows in question, by the columns that were fixed, then by bounds, and then row by row. So it costs a pass over
    /// the words that are left for each atom that it names, and nothing for a value that it does not.
    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        let mut words: Vec<(usize, u64)> = match self.columns.get(data as usize) {
            Some(column) => {
                let rows = &column.rows[column.values.partition_point(|&it| it < column.view.value_in(atom))];
                rows.iter().copied().enumerate().filter(|&(_, rows)| rows != 0).collect()
            }
            None => {
                let count = self.columns[0].places.len();
                (0..self.possible.words)
                    .map(|word| (word, u64::MAX >> (64 * (word + 1)).saturating_sub(count)))
                    .collect()
            }
        };
        let others = || self.columns.iter().enumerate().filter(|&(at, _)| at != data as usize).map(|(_, it)| it);
        for column in others() {
            let value = why.min(column.view);
            if let (true, Ok(place)) = (value == why.max(column.view), column.values.binary_search(&value))
                && keep_rows(&mut words, |word, _| column.rows[place][word])
            {
                why.add_domain(column.view);
            }
        }
        for column in others().filter(|column| column.values.len() > MOST_NAMED_VALUES) {
            for view in [column.view, -column.view] {
                let (least, sign) = (why.min(view), if view == column.view { 1 } else { -1 });
                let is_within = |row: usize| sign * column.values[column.places[row] as usize] >= least;
                let within = |word, rows| ones(rows).filter(|bit| is_within(64 * word + bit)).map(|bit| 1 << bit).sum();
                if keep_rows(&mut words, within) {
                    why.add_min(view);
                }
            }
        }
        while let Some(&(word, rows)) = words.last() {
            let row = 64 * word + rows.trailing_zeros() as usize;
            let mut cells = others().map(|column| (column, column.places[row] as usize));
            let absent = cells.find(|&(column, place)| !why.contains(column.view, column.values[place]));
            let (column, place) = absent.expect("a row that is not possible has a value that is gone");
            why.add(column.view.differs_from(column.values[place]));
            keep_rows(&mut words, |word, _| !column.rows[place][word]);
        }
    }
}

/// Intersects rows, which are listed by their words that are not empty, and tells whether any went.
fn keep_rows(words: &mut Vec<(usize, u64)>, mask: impl Fn(usize, u64) -> u64) -> bool {
    let mut has_dropped = false;
    words.retain_mut(|(word, rows)| {
        let kept = *rows & mask(*word, *rows);
        has_dropped |= std::mem::replace(rows, kept) != kept;
        kept != 0
    });
    has_dropped
}
