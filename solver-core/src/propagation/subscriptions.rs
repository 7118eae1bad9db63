//! What a propagator asks to be woken by.

use crate::state::Cell;
use crate::variables::{Atom, Slot, View};

/// A kind of change to one variable. Each has its own list of subscribers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Topic(u32);

impl Topic {
    pub(crate) const PER_VARIABLE: usize = 4;

    #[inline]
    pub(crate) fn bound(slot: Slot) -> Topic {
        Topic(2 * slot.positive().0 + u32::from(slot.is_negated()))
    }

    #[inline]
    pub(crate) fn hole(slot: Slot) -> Topic {
        Topic(2 * slot.positive().0 + 2)
    }

    #[inline]
    pub(crate) fn fixed(slot: Slot) -> Topic {
        Topic(2 * slot.positive().0 + 3)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn variable(self) -> usize {
        self.index() / Topic::PER_VARIABLE
    }
}

/// What to do about a change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subscriber {
    Wake {
        propagator: u32,
    },
    /// Wake it and tell it which subscription fired.
    Tell {
        propagator: u32,
        tag: u32,
    },
    /// Take the rise of the bound from a budget, and wake it once that is overdrawn.
    Spend {
        propagator: u32,
        budget: Cell,
        rate: u32,
    },
    /// The fixed value plus `offset` is no value of `other`.
    Differ {
        other: Slot,
        offset: i64,
    },
    /// The new bound plus `offset` is a bound of `other`.
    Push {
        other: Slot,
        offset: i64,
    },
    /// The same if the guard of this precedence holds.
    PushIfGuarded {
        other: Slot,
        offset: i32,
        precedence: u32,
    },
}

/// The changes that wake one propagator. See [`Propagator::subscribe`](crate::Propagator::subscribe).
#[derive(Default)]
pub struct Subscriptions {
    pub(crate) propagator: u32,
    tag: Option<u32>,
    pub(crate) topics: Vec<(Topic, Subscriber)>,
    pub(crate) atoms: Vec<Atom>,
    /// The variable of each call, so with repeats if a variable occurs twice.
    pub(crate) variables: Vec<u32>,
    pub(crate) tags: Vec<u32>,
}

impl Subscriptions {
    pub(crate) fn reset(&mut self, propagator: u32) {
        self.propagator = propagator;
        self.topics.clear();
        self.atoms.clear();
        self.variables.clear();
        self.tags.clear();
    }

    fn add(&mut self, view: View, topics: &[Topic]) {
        let propagator = self.propagator;
        let subscriber = match self.tag.take() {
            Some(tag) => Subscriber::Tell { propagator, tag },
            None => Subscriber::Wake { propagator },
        };
        self.variables.push(view.variable() as u32);
        self.topics.extend(topics.iter().map(|&topic| (topic, subscriber)));
    }

    /// Has the next subscription to a view report `tag` through [`Store::next_changed`](crate::Store::next_changed).
    pub fn tagged(&mut self, tag: usize) -> &mut Self {
        self.tag = Some(tag as u32);
        if self.tags.last() != self.tag.as_ref() {
            self.tags.push(tag as u32);
        }
        self
    }

    /// When the lower bound rises.
    pub fn min(&mut self, view: View) {
        self.add(view, &[Topic::bound(view.slot)]);
    }

    /// When the upper bound falls.
    pub fn max(&mut self, view: View) {
        self.min(-view);
    }

    /// When either bound moves.
    pub fn bounds(&mut self, view: View) {
        self.add(view, &[Topic::bound(view.slot), Topic::bound(view.slot.negated())]);
    }

    /// When any value goes.
    pub fn domain(&mut self, view: View) {
        self.add(view, &[Topic::bound(view.slot), Topic::bound(view.slot.negated()), Topic::hole(view.slot)]);
    }

    /// When one value is left.
    pub fn fixed(&mut self, view: View) {
        self.add(view, &[Topic::fixed(view.slot)]);
    }

    /// When `atom` becomes true.
    pub fn atom(&mut self, atom: Atom) {
        self.variables.push(atom.variable() as u32);
        self.atoms.push(atom);
    }

    /// When `atom` becomes true or false.
    pub fn truth(&mut self, atom: Atom) {
        self.atom(atom);
        self.atoms.push(!atom);
    }

    /// When the lower bounds of `slot` and others have together risen by more than the propagator left in `budget`.
    /// Each step of this one counts `rate` times.
    pub(crate) fn spending(&mut self, slot: Slot, rate: u32, budget: Cell) {
        self.variables.push(slot.variable() as u32);
        self.topics.push((Topic::bound(slot), Subscriber::Spend { propagator: self.propagator, budget, rate }));
    }
}
