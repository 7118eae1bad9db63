//! The propagation loop.
//!
//! Events are taken from the trail in order. Each runs the binary constraints and clauses that it concerns at once,
//! and queues the propagators. A propagator runs only when no event is waiting.

use super::core::{Halt, Patience, Solver};
use super::owners::Culprit;
use crate::propagation::{
    Action, Agenda, Index, ListId, Status, Subscriber, Topic, VariableWatches, Visit, Watch, Watched,
};
use crate::state::{Cell, Change, Conflict, Event, Store};
use crate::variables::{Atom, Slot};

/// A level with more events than this, over and above a few for each variable, is compacted.
const CROWDED_LEVEL: usize = 1 << 21;
/// From this many events of one propagation on, and at each doubling, a cycle is looked for.
const LONG_PROPAGATION: usize = 1 << 13;
/// Looking into a clause misses the cache and scans atoms, which takes as long as so many events.
const WORK_PER_CLAUSE_VISIT: usize = 4;

impl Solver {
    /// Runs the constraints until none can infer more.
    pub fn propagate(&mut self) -> Result<(), Halt> {
        if self.failed_at.is_some() {
            return Err(Halt::Conflict);
        }
        let mut outcome = if self.nogoods.has_due() { self.assert_nogoods() } else { Ok(()) };
        if outcome.is_ok() {
            self.patience = Patience { first_event: self.next_event, events: LONG_PROPAGATION };
            outcome = self.run_to_fixpoint();
            // A cycle gives no reason.
            if outcome == Err(Halt::Conflict) && self.culprit != Culprit::Cycle {
                self.learn_from_conflict();
            }
        }
        match outcome {
            Ok(()) if self.level() == 0 => {
                self.store.commit_root();
                self.next_event = 0;
            }
            Err(Halt::Conflict) => self.failed_at = Some(self.level()),
            _ => {}
        }
        outcome
    }

    fn run_to_fixpoint(&mut self) -> Result<(), Halt> {
        loop {
            while self.next_event < self.store.trail.events.len() {
                let count = self.store.trail.events.len() - self.next_event;
                self.dispatch_some(self.next_event + count)?;
                if self.interrupt.work(count) {
                    self.look_up_from_work()?;
                }
            }
            let Some(propagator) = self.agenda.next() else { return Ok(()) };
            self.run(propagator)?;
            if self.interrupt.work(1 + self.posted[propagator as usize].variables.len()) {
                self.look_up_from_work()?;
            }
        }
    }

    #[cold]
    fn look_up_from_work(&mut self) -> Result<(), Halt> {
        let is_crowded =
            self.next_event.saturating_sub(self.store.level_start()) > CROWDED_LEVEL + 64 * self.variable_count();
        if is_crowded || self.next_event.saturating_sub(self.patience.first_event) > self.patience.events {
            self.patience.events = self.patience.events.saturating_mul(2);
            if self.has_creeping_cycle() {
                self.culprit = Culprit::Cycle;
                return Err(Halt::Conflict);
            }
        }
        if is_crowded {
            // A merged event has no reason.
            self.stop_learning();
            self.next_event = self.store.compact_level(self.next_event);
        }
        if self.interrupt.is_due() { Err(Halt::Interrupted) } else { Ok(()) }
    }

    #[inline]
    fn run(&mut self, id: u32) -> Result<(), Conflict> {
        self.propagations += 1;
        let posted = &mut self.posted[id as usize];
        let has_tags = posted.has_tags;
        if has_tags {
            std::mem::swap(&mut self.agenda.tags[id as usize], &mut self.store.changed_tags);
        }
        self.store.running = (id, posted.gate);
        let outcome = posted.propagator.propagate(&mut self.store);
        self.store.running.1 = Atom::TRUE;
        if has_tags {
            self.store.changed_tags.clear();
        }
        let outcome = match outcome {
            Ok(Status::Entailed) => {
                self.retire(id);
                return Ok(());
            }
            Ok(Status::AtFixpoint) if !posted.repeats_a_variable => {
                // It still counts as awake, so its own events do not queue it.
                self.dispatch_until(self.store.trail.events.len())
            }
            Ok(_) => Ok(()),
            Err(conflict) => {
                posted.variables.iter().for_each(|&variable| self.failures[variable as usize] += 1);
                self.culprit = Culprit::Propagator(id);
                Err(conflict)
            }
        };
        if has_tags {
            self.agenda.reset(id)
        } else {
            self.agenda.make_idle(id)
        }
        outcome
    }

    #[inline]
    fn dispatch_until(&mut self, end: usize) -> Result<(), Conflict> {
        if self.next_event < end { self.dispatch_some(end) } else { Ok(()) }
    }

    #[inline(never)]
    fn dispatch_some(&mut self, end: usize) -> Result<(), Conflict> {
        (self.next_event..end).try_for_each(|_| self.dispatch_next_event())
    }

    #[inline(always)]
    fn dispatch_next_event(&mut self) -> Result<(), Conflict> {
        let event = self.store.trail.events[self.next_event];
        self.next_event += 1;
        match event.change {
            // The bound has moved again, and the later event will do all but the accounts.
            Change::Bound if self.store.lower(event.slot) != event.to => {
                for &subscriber in &self.subscribers[Topic::bound(event.slot).index()] {
                    if let Subscriber::Spend { propagator, budget, rate } = subscriber {
                        spend(&mut self.store, &mut self.agenda, event, propagator, budget, rate);
                    }
                }
            }
            Change::Bound => self.notify(Topic::bound(event.slot), event)?,
            Change::LastBound => {
                self.notify(Topic::fixed(event.slot), event)?;
                self.notify(Topic::bound(event.slot), event)?;
            }
            Change::Bits | Change::Gap => self.notify(Topic::hole(event.slot), event)?,
            Change::Equality => return Ok(()),
        }
        match self.watches.variables[event.slot.variable()] {
            Watched::Not => Ok(()),
            Watched::Threshold { value, lists } => {
                let is_negated = event.slot.is_negated();
                let value = if is_negated { 1 - value } else { value };
                let is_bound = matches!(event.change, Change::Bound | Change::LastBound);
                if is_bound && event.from < value && value <= event.to {
                    self.fire(lists[usize::from(is_negated)], Atom::at_least(event.slot, value))?;
                }
                Ok(())
            }
            Watched::Indexed(_) => self.fire_variable(event),
        }
    }

    #[inline(never)]
    fn fire_variable(&mut self, event: Event) -> Result<(), Conflict> {
        // Nothing adds a list while the index is out of its place.
        let watched = std::mem::take(&mut self.watches.variables[event.slot.variable()]);
        let outcome = if let Watched::Indexed(index) = &watched { self.fire_atoms(index, event) } else { Ok(()) };
        self.watches.variables[event.slot.variable()] = watched;
        outcome
    }

    #[inline(always)]
    fn notify(&mut self, topic: Topic, event: Event) -> Result<(), Conflict> {
        let Solver { subscribers, store, agenda, precedences, failures, interrupt, culprit, .. } = self;
        let mut blame = |other: Slot, piece: Culprit| {
            [event.slot, other].into_iter().for_each(|slot| failures[slot.variable()] += 1);
            *culprit = piece;
        };
        let subscribers = &subscribers[topic.index()];
        interrupt.work(subscribers.len() / 2);
        for &subscriber in subscribers {
            match subscriber {
                Subscriber::Wake { propagator } => agenda.wake(propagator),
                Subscriber::Tell { propagator, tag } => agenda.tell(propagator, tag),
                Subscriber::Spend { propagator, budget, rate } => {
                    spend(store, agenda, event, propagator, budget, rate);
                }
                Subscriber::Differ { other, offset } => {
                    let value = event.slot.orient(event.to);
                    let taken = other.orient(value + offset);
                    if store.has(other.positive(), taken) {
                        store.note(Atom::equal(event.slot, event.to));
                        store.exclude(other.positive(), taken).inspect_err(|_| {
                            blame(other, Culprit::Disequality { variable: event.slot.variable() as u32, other, offset })
                        })?;
                    }
                }
                Subscriber::Push { other, offset } => {
                    if event.to + offset > store.lower(other) {
                        let least = store.lower(event.slot).min(store.upper(other) + 1 - offset);
                        store.note(Atom::at_least(event.slot, least));
                        store
                            .raise(other, least + offset)
                            .inspect_err(|_| blame(other, Culprit::Push { slot: event.slot, other, offset }))?;
                    }
                }
                Subscriber::PushIfGuarded { other, offset, precedence: id } => {
                    let precedence = &precedences[id as usize];
                    if precedence.may_act(store, other, event.to + i64::from(offset)) {
                        precedence.propagate(store).inspect_err(|_| blame(other, Culprit::Precedence(id)))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Fires the watches on every atom that `event` made true.
    fn fire_atoms(&mut self, index: &VariableWatches, event: Event) -> Result<(), Conflict> {
        let Event { slot, change, from, to } = event;
        if let Change::Bits | Change::Gap = change {
            let (low, high) = match change {
                Change::Bits => (from + i64::from(to.trailing_zeros()), from + i64::from((to as u64).ilog2())),
                _ => (from, to),
            };
            for &(value, list) in between(&index.differs, low, high).filter(|entry| event.removes(entry.0)) {
                self.fire(list, Atom::differs(slot, value))?;
            }
            return Ok(());
        }
        for &(value, list) in between(&index.at_least[usize::from(slot.is_negated())], from + 1, to) {
            self.fire(list, Atom::at_least(slot, value))?;
        }
        if change == Change::LastBound {
            let value = slot.orient(to);
            for &(_, list) in between(&index.equal, value, value) {
                self.fire(list, Atom::equal(slot, to))?;
            }
        }
        let (low, high) = if slot.is_negated() { (1 - to, -from) } else { (from, to - 1) };
        for &(value, list) in between(&index.differs, low, high) {
            // A hole has had an event of its own.
            if !self.watches.lists[list as usize].is_empty() && self.holes.is_present(slot.variable(), value) {
                self.fire(list, Atom::differs(slot.positive(), value))?;
            }
        }
        Ok(())
    }

    /// Acts on the watches that waited for `atom`.
    #[inline(always)]
    fn fire(&mut self, list: ListId, atom: Atom) -> Result<(), Conflict> {
        match self.watches.lists[list as usize][..] {
            [] => return Ok(()),
            [watch] if self.store.is_true(watch.blocker()) => return Ok(()),
            _ => {}
        }
        self.fire_all(list, atom)
    }

    #[inline(never)]
    fn fire_all(&mut self, list: ListId, atom: Atom) -> Result<(), Conflict> {
        let mut watches = std::mem::take(&mut self.watches.lists[list as usize]);
        let mut position = 0;
        self.interrupt.work(watches.len() / 2);
        let mut outcome = Ok(());
        while let (Some(&watch), Ok(())) = (watches.get(position), outcome) {
            position += 1;
            if self.store.is_true(watch.blocker()) {
                continue;
            }
            match watch.action() {
                Action::Imply => {
                    self.store.note(atom);
                    outcome = self.store.enforce(watch.blocker());
                    if outcome.is_err() {
                        [atom, watch.blocker()].iter().for_each(|atom| self.failures[atom.variable()] += 1);
                        self.culprit = Culprit::Implication { premise: list, conclusion: watch.blocker() };
                    }
                }
                Action::Clause(clause) => {
                    self.interrupt.work(WORK_PER_CLAUSE_VISIT);
                    match self.clauses.visit(clause, list, &mut self.store, &mut self.watches.lists) {
                        Ok(Visit::Stays(blocker)) => watches[position - 1] = Watch::new(blocker, watch.action()),
                        Ok(Visit::Moved) => {
                            position -= 1;
                            watches.swap_remove(position);
                        }
                        Err(conflict) => {
                            self.clauses.atoms(clause).for_each(|atom| self.failures[atom.variable()] += 1);
                            self.culprit = Culprit::Clause(clause);
                            outcome = Err(conflict);
                        }
                    }
                }
                Action::Wake(propagator) => self.agenda.wake(propagator),
                Action::Open(propagator) => self.open(propagator),
                Action::Precedence(id) => {
                    let precedence = self.precedences[id as usize];
                    outcome = precedence.propagate(&mut self.store);
                    if outcome.is_err() {
                        let slots = [atom.slot, precedence.before, precedence.after];
                        slots.iter().for_each(|slot| self.failures[slot.variable()] += 1);
                        self.culprit = Culprit::Precedence(id);
                    }
                }
            }
        }
        // The place holds an empty list: a clause never moves its watch to an atom that is false.
        self.watches.lists[list as usize] = watches;
        outcome
    }
}

#[inline(always)]
fn spend(store: &mut Store, agenda: &mut Agenda, event: Event, propagator: u32, budget: Cell, rate: u32) {
    let amount = (event.to - event.from).saturating_mul(rate.into());
    // What wakes a sleeping propagator is backtracking, which restores the budget too.
    if !agenda.is_asleep(propagator) && store.cells.spend(budget, amount) < 0 {
        agenda.wake(propagator);
    }
}

#[inline]
fn between(index: &Index, low: i64, high: i64) -> impl Iterator<Item = &(i64, ListId)> {
    index.0[index.seek(low)..].iter().take_while(move |entry| entry.0 <= high)
}
