//! Lists of what waits for an atom to become true.
//!
//! Only atoms that something has watched have a list. Each bound and each variable keeps its lists sorted by value, so
//! a change finds the atoms that it made true without looking at the others.

use crate::state::ClauseId;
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
    Clause(ClauseId),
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
            Action::Clause(clause) => clause.0 << 3 | 1,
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
            1 => Action::Clause(ClauseId(index)),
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

/// The lists of one variable.
#[derive(Default)]
pub(crate) enum Watched {
    #[default]
    Not,
    /// Only `x >= value` and its negation have one, as is usual for a Boolean.
    Threshold {
        value: i64,
        lists: [ListId; 2],
    },
    Indexed(Box<VariableWatches>),
}

#[derive(Default)]
pub(crate) struct Watches {
    pub(crate) variables: Vec<Watched>,
    pub(crate) lists: Vec<Vec<Watch>>,
    /// The lists that no atom has.
    free: Vec<ListId>,
}

impl Watches {
    /// The list of what waits for `atom`, made if need be.
    pub(crate) fn list_of(&mut self, atom: Atom) -> ListId {
        let Watches { variables, lists, free } = self;
        let mut new_list = || {
            free.pop().unwrap_or_else(|| {
                lists.push(Vec::new());
                lists.len() as ListId - 1
            })
        };
        let (watched, side) = (&mut variables[atom.variable()], usize::from(atom.slot.is_negated()));
        let threshold =
            (atom.relation == Relation::AtLeast).then(|| if side == 0 { atom.value } else { 1 - atom.value });
        loop {
            *watched = match (&mut *watched, threshold) {
                (Watched::Not, Some(value)) => Watched::Threshold { value, lists: [new_list(), new_list()] },
                (Watched::Not, None) => Watched::Indexed(Box::default()),
                (&mut Watched::Threshold { value, lists }, _) if threshold == Some(value) => return lists[side],
                (&mut Watched::Threshold { value, lists }, _) => {
                    let at_least = [Index(vec![(value, lists[0])]), Index(vec![(1 - value, lists[1])])];
                    Watched::Indexed(Box::new(VariableWatches { at_least, ..VariableWatches::default() }))
                }
                (Watched::Indexed(variable), _) => {
                    let index = match atom.relation {
                        Relation::AtLeast => &mut variable.at_least[side],
                        Relation::Equal => &mut variable.equal,
                        Relation::Differs => &mut variable.differs,
                    };
                    let position = index.seek(atom.value);
                    if index.0.get(position).is_none_or(|entry| entry.0 != atom.value) {
                        index.0.insert(position, (atom.value, new_list()));
                    }
                    return index.0[position].1;
                }
            };
        }
    }

    /// Drops the empty lists that no clause names, so that changes need not look at them.
    pub(crate) fn drop_unused(&mut self, named: impl Iterator<Item = ListId>) {
        let mut is_used: Vec<bool> = self.lists.iter().map(|list| !list.is_empty()).collect();
        named.for_each(|list| is_used[list as usize] = true);
        for watched in &mut self.variables {
            match watched {
                Watched::Threshold { lists, .. } if lists.iter().all(|&list| !is_used[list as usize]) => {
                    self.free.extend(*lists);
                    *watched = Watched::Not;
                }
                Watched::Indexed(variable) => {
                    let VariableWatches { at_least: [lower, upper], equal, differs } = &mut **variable;
                    let mut indices = [lower, upper, equal, differs];
                    for index in &mut indices {
                        self.free.extend(index.0.extract_if(.., |it| !is_used[it.1 as usize]).map(|it| it.1));
                    }
                    if indices.iter().all(|index| index.0.is_empty()) {
                        *watched = Watched::Not;
                    }
                }
                _ => {}
            }
        }
    }

    /// Gives each clause of two atoms twice, as a premise and a conclusion.
    pub(crate) fn for_each_implication(&self, mut visit: impl FnMut(Atom, Atom)) {
        let mut visit_list = |premise: Atom, list: ListId| {
            let implying = self.lists[list as usize].iter().filter(|watch| watch.action() == Action::Imply);
            implying.for_each(|watch| visit(premise, watch.blocker()));
        };
        for (slot, watched) in (0..).map(Slot::of_variable).zip(&self.variables) {
            match watched {
                Watched::Not => {}
                &Watched::Threshold { value, lists: [reached, missed] } => {
                    visit_list(Atom::at_least(slot, value), reached);
                    visit_list(!Atom::at_least(slot, value), missed);
                }
                Watched::Indexed(variable) => {
                    let VariableWatches { at_least: [lower, upper], equal, differs } = &**variable;
                    lower.0.iter().for_each(|&(value, list)| visit_list(Atom::at_least(slot, value), list));
                    upper.0.iter().for_each(|&(value, list)| visit_list(Atom::at_least(slot.negated(), value), list));
                    equal.0.iter().for_each(|&(value, list)| visit_list(Atom::equal(slot, value), list));
                    differs.0.iter().for_each(|&(value, list)| visit_list(Atom::differs(slot, value), list));
                }
            }
        }
    }

    pub(crate) fn add(&mut self, atom: Atom, watch: Watch) {
        let list = self.list_of(atom);
        self.lists[list as usize].push(watch);
    }
}
