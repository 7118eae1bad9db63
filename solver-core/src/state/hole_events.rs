//! Which event made each hole, while reasons are recorded.
//!
//! Backtracking leaves the entries as they are, so each is checked against the trail when it is read.

use rustc_hash::FxHashMap;

use super::event::{Change, Event};

/// The widest range that gets a place for each value, and the widest gap whose values are entered one by one.
const WIDEST_DENSE: i64 = 1 << 12;

#[derive(Default)]
enum Table {
    #[default]
    Empty,
    Dense {
        least: i64,
        positions: Box<[u32]>,
    },
    Sparse(Box<FxHashMap<i64, u32>>),
}

#[derive(Default)]
pub(crate) struct HoleEvents {
    /// By variable.
    tables: Vec<Table>,
    /// Only events from before the recording began are so wide.
    wide_gaps: Vec<u32>,
}

impl HoleEvents {
    /// Notes the holes of the event at `position`. Its variable never leaves `least..=most`.
    #[inline]
    pub(crate) fn note(&mut self, event: Event, position: u32, (least, most): (i64, i64)) {
        if event.change == Change::Gap && event.to - event.from >= WIDEST_DENSE {
            return self.wide_gaps.push(position);
        }
        let variable = event.slot.variable();
        if self.tables.len() <= variable {
            self.tables.resize_with(variable + 1, Table::default);
        }
        let table = &mut self.tables[variable];
        if let Table::Empty = table {
            *table = match most - least {
                span @ ..WIDEST_DENSE => Table::Dense { least, positions: vec![0; span as usize + 1].into() },
                _ => Table::Sparse(Box::default()),
            };
        }
        event.removed().for_each(|value| match table {
            Table::Dense { least, positions } => positions[(value - *least) as usize] = position,
            Table::Sparse(positions) => drop(positions.insert(value, position)),
            Table::Empty => {}
        });
    }

    /// The position among `events` of the one that made this hole. The root's holes have none.
    #[inline]
    pub(crate) fn find(&self, variable: usize, value: i64, events: &[Event]) -> Option<usize> {
        let noted = match self.tables.get(variable) {
            Some(Table::Dense { least, positions }) => positions.get((value - least) as usize),
            Some(Table::Sparse(positions)) => positions.get(&value),
            _ => None,
        };
        let made_it = |&position: &usize| {
            events.get(position).is_some_and(|event| event.slot.variable() == variable && event.removes(value))
        };
        noted.into_iter().chain(&self.wide_gaps).map(|&position| position as usize).find(made_it)
    }
}
