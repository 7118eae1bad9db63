//! Which propagators are waiting to run.

use super::propagator::Priority;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    /// Queued, or running.
    Awake,
    /// Entailed, or behind a gate that is not true.
    Asleep,
}

#[derive(Clone, Copy)]
struct Entry {
    state: State,
    priority: Priority,
}

/// A ring with a place for each of its propagators, so that it is never full.
#[derive(Default)]
struct Queue {
    /// Their number is a power of two.
    places: Vec<u32>,
    head: usize,
    tail: usize,
    propagators: usize,
}

impl Queue {
    fn make_room(&mut self) {
        self.propagators += 1;
        if self.propagators > self.places.len() {
            let mut places: Vec<u32> = std::iter::from_fn(|| self.pop()).collect();
            (self.head, self.tail) = (0, places.len());
            places.resize(self.propagators.next_power_of_two(), 0);
            self.places = places;
        }
    }

    #[inline]
    fn push(&mut self, propagator: u32) {
        let place = self.tail & (self.places.len() - 1);
        self.places[place] = propagator;
        self.tail = self.tail.wrapping_add(1);
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        (self.head != self.tail).then(|| {
            let place = self.head & (self.places.len() - 1);
            self.head = self.head.wrapping_add(1);
            self.places[place]
        })
    }
}

#[derive(Default)]
pub(crate) struct Agenda {
    entries: Vec<Entry>,
    queues: [Queue; 4],
    /// For each propagator, the tags of the subscriptions that have fired since it last ran.
    pub(crate) tags: Vec<Vec<u32>>,
}

impl Agenda {
    /// Adds a propagator, asleep.
    pub(crate) fn add(&mut self, priority: Priority) {
        self.entries.push(Entry { state: State::Asleep, priority });
        self.tags.push(Vec::new());
        self.queues[priority as usize].make_room();
    }

    #[inline]
    pub(crate) fn wake(&mut self, propagator: u32) {
        let entry = &mut self.entries[propagator as usize];
        if entry.state == State::Idle {
            entry.state = State::Awake;
            self.queues[entry.priority as usize].push(propagator);
        }
    }

    #[inline]
    pub(crate) fn tell(&mut self, propagator: u32, tag: u32) {
        if !self.is_asleep(propagator) {
            self.tags[propagator as usize].push(tag);
            self.wake(propagator);
        }
    }

    #[inline]
    pub(crate) fn is_asleep(&self, propagator: u32) -> bool {
        self.entries[propagator as usize].state == State::Asleep
    }

    /// The next propagator to run. Nothing wakes it again until it is made idle.
    #[inline]
    pub(crate) fn next(&mut self) -> Option<u32> {
        self.queues.iter_mut().find_map(Queue::pop)
    }

    #[inline]
    pub(crate) fn make_idle(&mut self, propagator: u32) {
        self.entries[propagator as usize].state = State::Idle;
    }

    /// Makes a propagator idle and drops its tags.
    #[inline]
    pub(crate) fn reset(&mut self, propagator: u32) {
        self.make_idle(propagator);
        self.tags[propagator as usize].clear();
    }

    #[inline]
    pub(crate) fn put_to_sleep(&mut self, propagator: u32) {
        self.entries[propagator as usize].state = State::Asleep;
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        while let Some(propagator) = self.next() {
            self.reset(propagator);
        }
    }
}
