//! Which propagators are waiting to run.

use std::collections::VecDeque;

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

#[derive(Default)]
pub(crate) struct Agenda {
    entries: Vec<Entry>,
    queues: [VecDeque<u32>; 4],
    /// For each propagator, the tags of the subscriptions that have fired since it last ran.
    pub(crate) tags: Vec<Vec<u32>>,
}

impl Agenda {
    /// Adds a propagator, asleep.
    pub(crate) fn add(&mut self, priority: Priority) {
        self.entries.push(Entry { state: State::Asleep, priority });
        self.tags.push(Vec::new());
    }

    #[inline]
    pub(crate) fn wake(&mut self, propagator: u32) {
        let entry = &mut self.entries[propagator as usize];
        if entry.state == State::Idle {
            entry.state = State::Awake;
            self.queues[entry.priority as usize].push_back(propagator);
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
        self.queues.iter_mut().find_map(VecDeque::pop_front)
    }

    #[inline]
    pub(crate) fn make_idle(&mut self, propagator: u32) {
        self.entries[propagator as usize].state = State::Idle;
        self.tags[propagator as usize].clear();
    }

    #[inline]
    pub(crate) fn put_to_sleep(&mut self, propagator: u32) {
        self.entries[propagator as usize].state = State::Asleep;
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        while let Some(propagator) = self.next() {
            self.make_idle(propagator);
        }
    }
}
