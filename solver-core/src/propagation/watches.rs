//! Lists of what waits for an atom to become true.
//!
//! Only atoms that something has watched have a list. Each bound and each variable keeps its lists sorted by value, so
//! a change finds the atoms that it made true without looking at the others.

use crate::variables::{Atom, Relation, Slot};

/// The number of a list of watches.
pub(crate) type ListId = u32;

/// An atom and a word, in the space of an atom.
#[derive(Clone, Copy)]
pub(crate) struct Tagged {
    slot_and_relation: u32,
    pub(crate) word: u32,
    value: i64,
}

impl Tagged {
    #[inline]
    pub(crate) fn new(atom: Atom, word: u32) -> Tagged {
        Tagged { slot_and_relation: atom.slot.0 << 2 | atom.relation as u32, word, value: atom.value }
    }

    #[inline]
    pub(crate) fn atom(self) -> Atom {
        let relation = match self.slot_and_relation & 3 {
            0 => Relation::AtLeast,
            1 => Relation::Equal,
            _ => Relation::Differs,
        };
        Atom { slot: Slot(self.slot_and_relation >> 2), relation, value: self.value }
    }
}

/// What a watch does, unless its blocking atom is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    /// Make the blocking atom true.
    Imply,
    Clause(u32),
    Wake(u32),
    Open(u32),
    Precedence(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Watch(Tagged);

impl Watch {
    #[inline]
    pub(crate) fn new(blocker: Atom, action: Action) -> Watch {
        let word = match action {
            Action::Imply => 0,
            Action::Clause(clause) => clause << 3 | 1,
            Action::Wake(propagator) => propagator << 3 | 2,
            Action::Open(propagator) => propagator << 3 | 3,
            Action::Precedence(precedence) => precedence << 3 | 4,
        };
        Watch(Tagged::new(blocker, word))
    }

    #[inline]
    pub(crate) fn blocker(self) -> Atom {
        self.0.atom()
    }

    #[inline]
    pub(crate) fn action(self) -> Action {
        let index = self.0.word >> 3;
        match self.0.word & 7 {
            0 => Action::Imply,
            1 => Action::Clause(index),
            2 => Action::Wake(index),
            3 => Action::Open(index),
            _ => Action::Precedence(index),
        }
    }
}

/// The lists for the atoms of one relation on one slot, by increasing value.
#[derive(Default)]
pub(crate) struct Index(pub(crate) Vec<(i64, ListId)>);

impl Index {
    /// The position of the first entry whose value is at least `value`.
    #[inline]
    pub(crate) fn seek(&self, value: i64) -> usize {
        let (Some(first), Some(last)) = (self.0.first(), self.0.last()) else { return 0 };
        if value <= first.0 {
            0
        } else if value > last.0 {
            self.0.len()
        } else if last.0 - first.0 < self.0.len() as i64 {
            (value - first.0) as usize
        } else {
            self.0.partition_point(|entry| entry.0 < value)
        }
    }
}

#[derive(Default)]
pub(crate) struct VariableWatches {
    /// For the variable and for its negation.
    pub(crate) at_least: [Index; 2],
    pub(crate) equal: Index,
    pub(crate) differs: Index,
}

#[derive(Default)]
pub(crate) struct Watches {
    pub(crate) variables: Vec<Option<Box<VariableWatches>>>,
    pub(crate) lists: Vec<Vec<Watch>>,
}

impl Watches {
    /// The list of what waits for `atom`, made if need be.
    pub(crate) fn list_of(&mut self, atom: Atom) -> ListId {
        let variable = self.variables[atom.variable()].get_or_insert_default();
        let index = match atom.relation {
            Relation::AtLeast => &mut variable.at_least[usize::from(atom.slot.is_negated())],
            Relation::Equal => &mut variable.equal,
            Relation::Differs => &mut variable.differs,
        };
        let position = index.seek(atom.value);
        if index.0.get(position).is_none_or(|entry| entry.0 != atom.value) {
            index.0.insert(position, (atom.value, self.lists.len() as ListId));
            self.lists.push(Vec::new());
        }
        index.0[position].1
    }

    /// Drops the lists from `first` on, which nothing uses any more, so that changes need not look at them.
    pub(crate) fn drop_lists_from(&mut self, first: usize) {
        self.lists.truncate(first);
        for place in &mut self.variables {
            place.take_if(|variable| {
                let VariableWatches { at_least: [lower, upper], equal, differs } = &mut **variable;
                let mut indices = [lower, upper, equal, differs];
                indices.iter_mut().for_each(|index| index.0.retain(|&(_, list)| (list as usize) < first));
                indices.iter().all(|index| index.0.is_empty())
            });
        }
    }

    pub(crate) fn add(&mut self, atom: Atom, watch: Watch) {
        let list = self.list_of(atom);
        self.lists[list as usize].push(watch);
    }
}
