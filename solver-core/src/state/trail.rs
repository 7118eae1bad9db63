//! The log of domain changes. It is the undo log, the queue of events to propagate and, while reasons are recorded,
//! the implication graph.

use super::event::{Change, Event};
use super::hole_events::HoleEvents;
use crate::variables::{Atom, Slot};

/// The number of a clause, posted or learnt. That of a removed clause is used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClauseId(pub(crate) u32);

impl ClauseId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why an event happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The search chose it. It follows from nothing.
    Assumed,
    /// It holds for the rest of the search.
    Fact,
    /// A range of [`Trail::reason_atoms`] implies it.
    Atoms { start: u32, end: u32 },
    /// All the other atoms of a clause are false.
    Clause(ClauseId),
    /// The propagator will say when asked.
    Deferred { propagator: u32, data: u32 },
    /// The domains of the propagator's variables imply it.
    Scope { propagator: u32 },
    /// A bound moved on over holes.
    SkippedHoles,
    /// A bound follows from the equality before it.
    Equality,
    /// An equality follows from both bounds.
    BoundsMet,
}

/// The end of a chain of events.
pub(crate) const NO_EVENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub(crate) cause: Cause,
    /// The event before this one in the same chain.
    pub(crate) previous: u32,
    /// How many assumptions had been made.
    pub(crate) depth: u32,
}

impl Record {
    /// Whether the event holds for the rest of the search, since it rests on no assumption.
    #[inline]
    pub(crate) fn is_fact(&self) -> bool {
        self.depth == 0 || matches!(self.cause, Cause::Fact)
    }
}

#[derive(Default)]
pub(crate) struct Trail {
    pub(crate) events: Vec<Event>,
    /// One for each event, while reasons are recorded.
    pub(crate) records: Vec<Record>,
    pub(crate) reason_atoms: Vec<Atom>,
    pub(crate) assumptions: Vec<Atom>,
    pub(super) holes: HoleEvents,
    /// The last event of each of a variable's four chains: its two bounds, its holes and its equality.
    latest: Vec<[u32; 4]>,
}

const HOLE_CHAIN: usize = 2;
const EQUALITY_CHAIN: usize = 3;

impl Trail {
    fn chain(&mut self, event: Event) -> &mut u32 {
        let chain = match event.change {
            Change::Bound | Change::LastBound => usize::from(event.slot.is_negated()),
            Change::Bits | Change::Gap => HOLE_CHAIN,
            Change::Equality => EQUALITY_CHAIN,
        };
        &mut self.latest[event.slot.variable()][chain]
    }

    pub(crate) fn make_room(&mut self, variables: usize) {
        self.latest.resize(variables, [NO_EVENT; 4]);
    }

    pub(crate) fn prepare_records(&mut self, variables: usize) {
        self.make_room(variables);
        self.records.resize(self.events.len(), Record { cause: Cause::Fact, previous: NO_EVENT, depth: 0 });
    }

    #[inline]
    pub(super) fn push_recorded(&mut self, event: Event, cause: Cause) {
        let position = self.events.len() as u32;
        let previous = std::mem::replace(self.chain(event), position);
        self.events.push(event);
        self.records.push(Record { cause, previous, depth: self.assumptions.len() as u32 });
    }

    pub(crate) fn drop_records_from(&mut self, position: usize) {
        while self.records.len() > position {
            let last = self.records.len() - 1;
            *self.chain(self.events[last]) = self.records[last].previous;
            self.records.pop();
        }
    }

    #[inline]
    fn walk(&self, mut position: u32) -> impl Iterator<Item = (usize, &Event)> {
        std::iter::from_fn(move || {
            let index = position as usize;
            position = self.records.get(index)?.previous;
            Some((index, &self.events[index]))
        })
    }

    /// The recorded changes of the lower bound of `slot` with their positions, latest first.
    #[inline]
    pub(crate) fn bound_events(&self, slot: Slot) -> impl Iterator<Item = (usize, &Event)> {
        self.walk(self.latest[slot.variable()][usize::from(slot.is_negated())])
    }

    /// The recorded holes of a variable with their positions, latest first.
    #[inline]
    pub(crate) fn hole_events(&self, variable: usize) -> impl Iterator<Item = (usize, &Event)> {
        self.walk(self.latest[variable][HOLE_CHAIN])
    }

    /// The position of the event that made this hole.
    #[inline]
    pub(crate) fn hole_event(&self, variable: usize, value: i64) -> Option<usize> {
        self.holes.find(variable, value, &self.events)
    }

    #[inline]
    pub(crate) fn equality_event(&self, variable: usize) -> Option<usize> {
        Some(self.latest[variable][EQUALITY_CHAIN]).filter(|&position| position != NO_EVENT).map(|at| at as usize)
    }
}
