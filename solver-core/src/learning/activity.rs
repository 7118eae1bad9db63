//! VSIDS (Moskewicz and others, 2001): each atom has a score, which grows when a conflict involves it and then decays.

use rustc_hash::FxHashMap;

use super::heap::ScoreHeap;
use crate::state::Store;
use crate::variables::{Atom, Relation, View};

/// Each conflict makes the earlier ones count this much less.
const DECAY: f64 = 0.95;
/// Scores are scaled down before they reach this.
const HIGHEST_BUMP: f64 = 1e100;
/// A wide domain has endless atoms, so the less active half is forgotten when there are this many.
const MOST_ATOMS: usize = 1 << 15;

#[derive(Default)]
pub(crate) struct Activity {
    /// By variable.
    is_followed: Vec<bool>,
    /// Of an atom and its negation, only one is here.
    numbers: FxHashMap<Atom, u32>,
    atoms: Vec<Atom>,
    heap: ScoreHeap,
    /// The atoms that left the heap because they were settled, each with the length of the trail at the time.
    settled: Vec<(u32, usize)>,
    /// The shortest that the trail has been since an atom was last asked for.
    shortest_trail: usize,
    bump: f64,
}

impl Activity {
    /// Starts to follow the atoms of these variables.
    pub(crate) fn follow(&mut self, views: &[View], variables: usize) {
        *self = Activity { is_followed: vec![false; variables], bump: 1.0, ..Activity::default() };
        views.iter().for_each(|view| self.is_followed[view.variable()] = true);
    }

    /// Credits the atoms of one conflict.
    pub(crate) fn bump(&mut self, atoms: &[Atom]) {
        if self.is_followed.is_empty() {
            return;
        }
        for &atom in atoms {
            if self.is_followed.get(atom.variable()) == Some(&true) {
                let is_negative = atom.slot.is_negated() || atom.relation == Relation::Differs;
                self.raise(if is_negative { !atom } else { atom }, self.bump);
            }
        }
        self.bump /= DECAY;
        if self.bump > HIGHEST_BUMP {
            self.heap.scale(self.bump.recip());
            self.bump = 1.0;
        }
        if self.atoms.len() > MOST_ATOMS {
            self.forget_half();
        }
    }

    fn raise(&mut self, atom: Atom, amount: f64) {
        let number = *self.numbers.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.heap.add(0.0)
        });
        self.heap.raise(number, amount);
    }

    fn forget_half(&mut self) {
        let mut scored: Vec<(f64, Atom)> =
            (0..).map(|it| self.heap.score(it)).take(self.atoms.len()).zip(self.atoms.drain(..)).collect();
        scored.sort_by(|one, other| other.0.total_cmp(&one.0));
        self.numbers.clear();
        self.settled.clear();
        self.heap = ScoreHeap::default();
        scored[..MOST_ATOMS / 2].iter().for_each(|&(score, atom)| self.raise(atom, score));
    }

    /// The trail has been cut to this length.
    #[inline]
    pub(crate) fn backtracked_to(&mut self, length: usize) {
        self.shortest_trail = self.shortest_trail.min(length);
    }

    /// The open atom with the highest score.
    pub(crate) fn most_active(&mut self, store: &Store) -> Option<Atom> {
        let length = store.trail.events.len();
        let shortest = std::mem::replace(&mut self.shortest_trail, length);
        while let Some((number, _)) = self.settled.pop_if(|&mut (_, seen_at)| seen_at > shortest) {
            self.heap.put_back(number);
        }
        loop {
            let number = self.heap.top()?;
            if store.truth(self.atoms[number as usize]).is_none() {
                return Some(self.atoms[number as usize]);
            }
            self.heap.remove_top();
            self.settled.push((number, length));
        }
    }
}
