//! The store: domains and cells under one trail, in levels.

use std::ops::Deref;

use rustc_hash::FxHashMap;

use super::cells::{Cell, Cells};
use super::domains::Domains;
use super::event::{Change, Event};
use super::holes::HolesCopy;
use super::trail::{Cause, Trail};
use crate::variables::{Atom, Slot};

/// A domain would have become empty. Nothing but backtracking may follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict;

#[derive(Clone, Copy)]
struct Level {
    events: usize,
    cells: usize,
    reason_atoms: usize,
    assumptions: usize,
}

/// What a propagator works on. It reads the [`Domains`], narrows them for a [`Reason`](crate::Reason), and keeps its
/// own state in [`Cell`]s.
pub struct Store {
    pub(crate) domains: Domains,
    pub(crate) trail: Trail,
    pub(crate) cells: Cells,
    levels: Vec<Level>,
    /// Whether a copy exists, which may be looser than the root.
    pub(crate) was_copied: bool,
    /// Whether the root has changed since its bounds were taken as the loosest.
    root_changed: bool,
    wants_reasons: bool,
    /// Reasons are wanted, and this is not the root, where everything is a fact.
    pub(crate) is_recording: bool,
    /// While recording, the cause of the change under way.
    pub(crate) cause: Cause,
    /// While recording, the false atom that `cause` implied in the last conflict.
    pub(crate) refuted: Atom,
    /// The propagator that is running, and its gate.
    pub(crate) running: (u32, Atom),
    /// The tags that the running propagator has yet to take.
    pub(crate) changed_tags: Vec<u32>,
    pub(crate) range_was_exceeded: bool,
}

#[derive(Clone)]
pub(crate) struct StoreCopy {
    bounds: Vec<i64>,
    holes: HolesCopy,
    cells: Vec<i64>,
}

impl Deref for Store {
    type Target = Domains;

    #[inline]
    fn deref(&self) -> &Domains {
        &self.domains
    }
}

impl Store {
    pub(crate) fn new() -> Store {
        let mut domains = Domains::default();
        domains.add_variable(0, 0);
        Store {
            domains,
            trail: Trail::default(),
            cells: Cells::default(),
            levels: Vec::new(),
            was_copied: false,
            root_changed: false,
            wants_reasons: false,
            is_recording: false,
            cause: Cause::Fact,
            refuted: Atom::FALSE,
            running: (0, Atom::TRUE),
            changed_tags: Vec::new(),
            range_was_exceeded: false,
        }
    }

    /// Adds a variable of `0..=1` at any level. Backtracking does not remove it.
    pub(crate) fn add_late_boolean(&mut self) -> Slot {
        let slot = self.domains.add_variable(0, 1);
        self.trail.make_room(self.domains.variable_count());
        slot
    }

    /// Makes a reversible integer. Backtracking to before now leaves it at `value`.
    pub fn new_cell(&mut self, value: i64) -> Cell {
        self.cells.add(1, value)
    }

    /// Makes a row of reversible integers and gives the first. [`Cell::at`] reaches the others.
    pub fn new_cells(&mut self, count: usize, value: i64) -> Cell {
        self.cells.add(count, value)
    }

    /// The value of a cell.
    #[inline]
    pub fn cell(&self, cell: Cell) -> i64 {
        self.cells.get(cell)
    }

    /// Changes a cell until backtracking.
    #[inline]
    pub fn set_cell(&mut self, cell: Cell, value: i64) {
        self.cells.set(cell, value);
    }

    /// Takes the tag of a subscription that has fired since the running propagator last ran. A tag may come more than
    /// once, and all of them come on the first run. Those that are not taken are dropped.
    #[inline]
    pub fn next_changed(&mut self) -> Option<usize> {
        self.changed_tags.pop().map(|tag| tag as usize)
    }

    /// How many checkpoints are open. The root is level 0.
    #[inline]
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// Whether nothing will ever undo the present state.
    pub(crate) fn is_final(&self) -> bool {
        self.levels.is_empty() && !self.was_copied
    }

    /// Starts recording reasons. What has happened since the root counts as assumed, each level at a depth of its own.
    pub(crate) fn start_recording(&mut self) {
        self.wants_reasons = true;
        let Some(first) = self.levels.first() else { return };
        self.is_recording = true;
        let mut later = self.trail.events.split_off(first.events).into_iter();
        self.trail.prepare_records(self.domains.variable_count());
        for index in 0..self.levels.len() {
            self.levels[index].assumptions = index;
            self.levels[index].reason_atoms = 0;
            self.trail.assumptions.push(Atom::TRUE);
            let count = self.levels.get(index + 1).map_or(usize::MAX, |next| next.events - self.levels[index].events);
            later.by_ref().take(count).for_each(|event| self.push_recorded(event, Cause::Assumed));
        }
    }

    #[inline]
    pub(super) fn push_recorded(&mut self, event: Event, cause: Cause) {
        if let Change::Bits | Change::Gap = event.change {
            let range = (self.loosest[event.slot.index()], -self.loosest[event.slot.negated().index()]);
            self.trail.holes.note(event, self.trail.events.len() as u32, range);
        }
        self.trail.push_recorded(event, cause);
    }

    /// Records reasons from here on, and takes all that has happened so far to hold for the rest of the search.
    pub(crate) fn record_from_facts(&mut self) {
        self.stop_recording();
        (self.wants_reasons, self.is_recording) = (true, !self.levels.is_empty());
        self.levels.iter_mut().for_each(|level| (level.assumptions, level.reason_atoms) = (0, 0));
        self.trail.prepare_records(self.domains.variable_count());
    }

    /// Whether reasons are recorded, and nothing is assumed.
    pub(crate) fn assumes_nothing(&self) -> bool {
        self.is_recording && self.trail.assumptions.is_empty()
    }

    pub(crate) fn stop_recording(&mut self) {
        (self.wants_reasons, self.is_recording) = (false, false);
        self.trail.drop_records_from(0);
        self.trail.holes = Default::default();
        self.trail.assumptions.clear();
        self.trail.reason_atoms.clear();
    }

    /// Forgets how to undo the root's changes, which have all been propagated.
    pub(crate) fn commit_root(&mut self) {
        self.root_changed |= !self.trail.events.is_empty();
        self.trail.records.clear();
        self.trail.events.clear();
        self.cells.commit();
    }

    fn tighten_loosest(&mut self) {
        if self.is_final() && std::mem::take(&mut self.root_changed) {
            self.domains.loosest.copy_from_slice(&self.domains.bounds);
        }
    }

    #[inline]
    pub(crate) fn push_level(&mut self) {
        if self.levels.is_empty() {
            self.tighten_loosest();
            self.is_recording = self.wants_reasons;
            if self.is_recording {
                self.trail.prepare_records(self.domains.variable_count());
            }
        }
        let (events, reason_atoms) = (self.trail.events.len(), self.trail.reason_atoms.len());
        self.levels.push(Level {
            events,
            cells: self.cells.mark(),
            reason_atoms,
            assumptions: self.trail.assumptions.len(),
        });
    }

    /// Undoes everything since level `level + 1` began.
    #[inline]
    pub(crate) fn pop_to_level(&mut self, level: usize) {
        let start = self.levels[level];
        self.levels.truncate(level);
        if self.is_recording {
            self.trail.drop_records_from(start.events);
            self.trail.reason_atoms.truncate(start.reason_atoms);
            self.trail.assumptions.truncate(start.assumptions);
            self.is_recording = level > 0;
        }
        let domains = &mut self.domains;
        for event in self.trail.events[start.events..].iter().rev() {
            match event.change {
                Change::Bound | Change::LastBound => domains.bounds[event.slot.index()] = event.from,
                Change::Bits => domains.holes.put_back(event.slot.variable(), event.from, event.to as u64),
                Change::Gap => domains.holes.close_gap(event.slot.variable(), event.from),
                Change::Equality => {}
            }
        }
        self.trail.events.truncate(start.events);
        self.cells.undo_to(start.cells);
    }

    /// The level of the event at `position`.
    pub(crate) fn level_of(&self, position: usize) -> usize {
        self.levels.partition_point(|level| level.events <= position)
    }

    /// The events that backtracking to `level` would undo.
    pub(crate) fn events_above(&self, level: usize) -> &[Event] {
        self.levels.get(level).map_or(&[], |next| &self.trail.events[next.events..])
    }

    /// The position of the first event of the present level.
    pub(crate) fn level_start(&self) -> usize {
        self.levels.last().map_or(0, |level| level.events)
    }

    /// The events before the open checkpoint that gave `level`.
    pub(crate) fn events_until(&self, level: usize) -> &[Event] {
        &self.trail.events[..self.levels[level].events]
    }

    /// The value of each variable that became fixed between the open checkpoints that gave these two levels.
    pub(crate) fn fixed_between(&self, earlier: usize, later: usize) -> impl Iterator<Item = Atom> {
        let events = &self.trail.events[self.levels[earlier].events..self.levels[later].events];
        events.iter().filter(|event| event.change == Change::LastBound).map(|event| Atom::equal(event.slot, event.to))
    }

    /// Merges the changes of each bound among this level's events before `end`, so that bounds that creep towards each
    /// other do not fill the memory. Gives the new position of `end`.
    pub(crate) fn compact_level(&mut self, end: usize) -> usize {
        let start = self.level_start();
        let mut merged: Vec<Event> = Vec::new();
        let mut places = FxHashMap::default();
        for &event in &self.trail.events[start..end] {
            let is_bound = matches!(event.change, Change::Bound | Change::LastBound);
            let place = if is_bound { *places.entry(event.slot).or_insert(merged.len()) } else { merged.len() };
            match merged.get_mut(place) {
                Some(first) => (first.to, first.change) = (event.to, event.change),
                None => merged.push(event),
            }
        }
        let new_end = start + merged.len();
        self.trail.events.splice(start..end, merged);
        new_end
    }

    pub(crate) fn copy(&mut self) -> StoreCopy {
        self.tighten_loosest();
        self.was_copied = true;
        StoreCopy { bounds: self.domains.bounds.clone(), holes: self.domains.holes.copy(), cells: self.cells.copy() }
    }

    /// Makes `copy` the root.
    pub(crate) fn restore(&mut self, copy: &StoreCopy) {
        self.levels.clear();
        self.trail.events.clear();
        self.domains.bounds[..copy.bounds.len()].copy_from_slice(&copy.bounds);
        self.domains.bounds[copy.bounds.len()..].copy_from_slice(&self.domains.loosest[copy.bounds.len()..]);
        self.domains.holes.restore(&copy.holes);
        self.cells.restore(&copy.cells);
    }
}
