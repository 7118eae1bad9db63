//! The variables in the order in which conflicts last involved them, for a search that follows the conflicts.

use crate::state::Domains;
use crate::variables::{Atom, View};

#[derive(Clone, Copy)]
struct Entry {
    /// The neighbours in a ring through variable 0, whose successor is the most recent.
    previous: u32,
    next: u32,
    /// The conflict that last moved it to the front.
    moved_at: u64,
    /// The atom by which that conflict involved it.
    atom: Atom,
    is_listed: bool,
}

#[derive(Default)]
pub(crate) struct Activity {
    entries: Vec<Entry>,
    moves: u64,
    /// The variables before this one in the ring are fixed.
    cursor: u32,
}

impl Activity {
    /// Starts to follow these variables, the first being the most recent.
    pub(crate) fn follow(&mut self, views: &[View], domains: &Domains) {
        let unlisted = Entry { previous: 0, next: 0, moved_at: 0, atom: Atom::TRUE, is_listed: false };
        *self = Activity { entries: vec![unlisted; domains.variable_count()], moves: 0, cursor: 0 };
        views.iter().rev().filter(|view| view.variable() != 0).for_each(|view| self.move_to_front(view.variable()));
    }

    fn is_followed(&self) -> bool {
        !self.entries.is_empty()
    }

    fn move_to_front(&mut self, variable: usize) {
        let Entry { previous, next, atom, is_listed, .. } = self.entries[variable];
        if is_listed {
            self.entries[previous as usize].next = next;
            self.entries[next as usize].previous = previous;
        }
        let first = std::mem::replace(&mut self.entries[0].next, variable as u32);
        self.entries[first as usize].previous = variable as u32;
        self.moves += 1;
        self.entries[variable] = Entry { previous: 0, next: first, moved_at: self.moves, atom, is_listed: true };
    }

    /// Moves the variables of a conflict to the front, in the order that they had.
    pub(crate) fn bump(&mut self, atoms: &mut Vec<Atom>) {
        if self.is_followed() {
            atoms.retain(|atom| self.entries.get(atom.variable()).is_some_and(|entry| entry.is_listed));
            atoms.sort_by_key(|atom| self.entries[atom.variable()].moved_at);
            for &atom in atoms.iter().rev() {
                self.entries[atom.variable()].atom = atom;
            }
            atoms.iter().for_each(|atom| self.move_to_front(atom.variable()));
        }
    }

    #[inline]
    pub(crate) fn rewind(&mut self) {
        self.cursor = 0;
    }

    /// The most recent variable that is not fixed, with the atom by which it was last involved.
    pub(crate) fn most_recent(&mut self, domains: &Domains) -> Option<(View, Atom)> {
        loop {
            let variable = self.entries.get(self.cursor as usize)?.next;
            let view = View::of_variable(variable as usize);
            if variable == 0 {
                return None;
            } else if !domains.is_fixed(view) {
                return Some((view, self.entries[variable as usize].atom));
            }
            self.cursor = variable;
        }
    }
}
