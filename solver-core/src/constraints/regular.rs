//! A sequence that a finite automaton accepts, domain consistent on the unrolled automaton (Pesant 2004).
//!
//! Each position keeps the states that lie on an accepting path. A change is passed on to the neighbouring positions
//! only while it removes states.

use super::support::{BitMatrix, LiveBits, has, insert, members};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Deferred, Explanation, Store, ones};
use crate::variables::{Atom, View};

/// A deterministic finite automaton. States and symbols count from 0.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// How many symbols there are.
    pub symbols: usize,
    /// The state after `state` on `symbol`, at `state * symbols + symbol`.
    pub transitions: Vec<Option<usize>>,
    /// The first state.
    pub start: usize,
    /// For each state, whether a sequence may end there.
    pub accepting: Vec<bool>,
}

/// `automaton` accepts the values of `views`.
///
/// # Panics
/// If the automaton lacks a transition for some state and symbol, or names a state that it does not have.
pub fn regular(solver: &mut Solver, views: &[View], automaton: &Automaton) {
    let Automaton { symbols, ref transitions, start, ref accepting } = *automaton;
    let count = accepting.len();
    assert!(transitions.len() == count * symbols && transitions.iter().flatten().chain([&start]).all(|&it| it < count));
    if views.is_empty() {
        return solver.require(Atom::constant(accepting[start]));
    }
    for view in views {
        solver.require(view.at_least(0));
        solver.require(view.at_most(symbols as i64 - 1));
    }
    let states: Vec<LiveBits> = (0..=views.len()).map(|_| LiveBits::new(solver, count)).collect();
    (0..count).filter(|&state| state != start).for_each(|state| states[0].remove(&mut solver.store, state));
    (0..count)
        .filter(|&state| !accepting[state])
        .for_each(|state| states[views.len()].remove(&mut solver.store, state));
    let mut moves = vec![Vec::new(); count];
    for (place, target) in transitions.iter().enumerate() {
        moves[place / symbols]
            .extend(target.map(|target| Move { symbol: (place % symbols) as u32, target: target as u32 }));
    }
    let (state_set, symbol_set) = (vec![0; count.div_ceil(64)], vec![0; symbols.div_ceil(64)]);
    solver.post(Regular {
        views: views.to_vec(),
        moves,
        start,
        useful: BitMatrix::new(views.len() + 1, count),
        has_run: false,
        states,
        waiting: Vec::new(),
        is_waiting: vec![false; views.len()],
        domain: symbol_set.clone(),
        used: symbol_set,
        targets: state_set.clone(),
        reached: state_set,
    });
}

#[derive(Clone, Copy)]
struct Move {
    symbol: u32,
    target: u32,
}

impl Move {
    #[inline]
    fn is_among(&self, symbols: &[u64], targets: &[u64]) -> bool {
        has(symbols, self.symbol as usize) && has(targets, self.target as usize)
    }
}

struct Regular {
    views: Vec<View>,
    /// By state.
    moves: Vec<Vec<Move>>,
    start: usize,
    /// For each position, the states that the root's domains leave, if it ran there, and otherwise those that it began with.
    useful: BitMatrix,
    has_run: bool,
    /// Before each view, and after the last.
    states: Vec<LiveBits>,
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    domain: Vec<u64>,
    used: Vec<u64>,
    targets: Vec<u64>,
    reached: Vec<u64>,
}

impl Regular {
    fn note_useful(&mut self, store: &Store) {
        for (position, states) in self.states.iter().enumerate() {
            self.useful[position].iter_mut().enumerate().for_each(|(index, word)| *word = states.word(store, index));
        }
    }

    fn enqueue(&mut self, position: usize) {
        if self.is_waiting.get_mut(position).is_some_and(|is_waiting| !std::mem::replace(is_waiting, true)) {
            self.waiting.push(position);
        }
    }

    /// Keeps the symbols at `position`, and the states on both sides of it, that some move joins.
    fn revise(&mut self, store: &mut Store, position: usize) -> Result<(), Conflict> {
        let (view, before, after) = (self.views[position], self.states[position], self.states[position + 1]);
        (0..).step_by(64).zip(&mut self.domain).for_each(|(start, word)| *word = store.window(view, start));
        self.targets.iter_mut().enumerate().for_each(|(index, word)| *word = after.word(store, index));
        self.used.fill(0);
        self.reached.fill(0);
        for word in 0..before.words {
            let (sources, mut kept) = (before.word(store, word), 0);
            for bit in ones(sources) {
                for step in &self.moves[64 * word + bit] {
                    if step.is_among(&self.domain, &self.targets) {
                        insert(&mut self.used, step.symbol as usize);
                        insert(&mut self.reached, step.target as usize);
                        kept |= 1 << bit;
                    }
                }
            }
            if kept != sources {
                before.set_word(store, word, kept);
                self.enqueue(position.wrapping_sub(1));
            }
        }
        for word in 0..after.words {
            if self.reached[word] != self.targets[word] {
                after.set_word(store, word, self.reached[word]);
                self.enqueue(position + 1);
            }
        }
        for (start, (domain, used)) in (0..).step_by(64).zip(self.domain.iter().zip(&self.used)) {
            store.remove_each(view, start, domain & !used, |_| Deferred(position as u32))?;
        }
        Ok(())
    }
}

impl Propagator for Regular {
    fn subscribe(&self, on: &mut Subscriptions) {
        self.views.iter().enumerate().for_each(|(position, &view)| on.tagged(position).domain(view));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        if !std::mem::replace(&mut self.has_run, true) {
            self.note_useful(store);
        }
        self.waiting.drain(..).for_each(|position| self.is_waiting[position] = false);
        while let Some(position) = store.next_changed() {
            self.enqueue(position);
        }
        while let Some(position) = self.waiting.pop() {
            self.is_waiting[position] = false;
            self.revise(store, position)?;
        }
        if store.is_final() {
            self.note_useful(store);
        }
        Ok(Status::AtFixpoint)
    }

    fn priority(&self) -> Priority {
        Priority::Quadratic
    }

    /// Supposes the removed symbol, and names only the missing symbols that would then open a path to acceptance.
    fn explain(&self, data: u32, atom: Atom, why: &mut Explanation<'_>) {
        let (supposed_at, count) = (data as usize, self.moves.len());
        let supposed = self.views[supposed_at].value_in(atom);
        let mut accepts = BitMatrix::new(self.views.len() + 1, count);
        let mut symbols = vec![0; self.domain.len()];
        accepts[self.views.len()].copy_from_slice(&self.useful[self.views.len()]);
        for (position, &view) in self.views.iter().enumerate().rev() {
            symbols.fill(0);
            let (min, max) =
                if position == supposed_at { (supposed, supposed) } else { (why.min(view), why.max(view)) };
            let is_allowed = |&symbol: &i64| min == max || why.contains(view, symbol);
            (min..=max).filter(is_allowed).for_each(|symbol| insert(&mut symbols, symbol as usize));
            for state in members(&self.useful[position]) {
                let leads_on = |step: &Move| step.is_among(&symbols, &accepts[position + 1]);
                if self.moves[state].iter().any(leads_on) {
                    insert(&mut accepts[position], state);
                }
            }
        }
        let (mut states, mut next) = (vec![0; self.reached.len()], vec![0; self.reached.len()]);
        insert(&mut states, self.start);
        for (position, &view) in self.views.iter().enumerate() {
            let moves = || members(&states).flat_map(|state| &self.moves[state]);
            symbols.fill(0);
            if position == supposed_at {
                insert(&mut symbols, supposed as usize);
            } else {
                let opening = moves().filter(|step| has(&accepts[position + 1], step.target as usize));
                opening.for_each(|step| insert(&mut symbols, step.symbol as usize));
                why.add_missing(view, members(&symbols).map(|symbol| symbol as i64));
                symbols.iter_mut().for_each(|word| *word = !*word);
            }
            next.fill(0);
            let taken = moves().filter(|step| step.is_among(&symbols, &self.useful[position + 1]));
            taken.for_each(|step| insert(&mut next, step.target as usize));
            std::mem::swap(&mut states, &mut next);
        }
    }
}
