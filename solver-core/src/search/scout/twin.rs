//! A second solver of one model, and how the atoms of the first are said in it.

use crate::state::{Change, Event};
use crate::variables::Relation;
use crate::{Atom, Solver, View};

/// A solver that has every solution of the one that is searched.
pub struct Twin {
    pub(super) solver: Solver,
    pub(super) dictionary: Dictionary,
}

impl Twin {
    /// Each pair is a view of the solver that is searched, and the view of `solver` that equals it.
    pub fn new(solver: Solver, pairs: impl IntoIterator<Item = (View, View)>) -> Twin {
        let mut entries = Vec::new();
        for (own, other) in pairs.into_iter().filter(|(own, _)| own.variable() > 0) {
            entries.resize(entries.len().max(own.variable() + 1), None);
            entries[own.variable()].get_or_insert((own, other));
        }
        Twin { solver, dictionary: Dictionary(entries) }
    }
}

/// By variable of the solver that is searched.
pub(super) struct Dictionary(Vec<Option<(View, View)>>);

impl Dictionary {
    pub fn translate(&self, Atom { slot, relation, value }: Atom) -> Option<Atom> {
        let (own, other) = (*self.0.get(slot.variable())?)?;
        let oriented = own.slot.orient(slot.orient(value));
        let image = oriented.checked_mul(own.scale.into())?.checked_add(own.offset)?;
        Some(match relation {
            Relation::AtLeast if slot == own.slot => other.at_least(image),
            Relation::AtLeast => other.at_most(image),
            Relation::Equal => other.equals(image),
            Relation::Differs => other.differs_from(image),
        })
    }

    /// Adds what the events say, as far as a few atoms of the twin can say it.
    pub fn describe(&self, events: &[Event], atoms: &mut Vec<Atom>) {
        for &event in events {
            match event.change {
                Change::Bound | Change::LastBound => atoms.extend(self.translate(Atom::at_least(event.slot, event.to))),
                _ => {
                    let holes = event.removed().take(u64::BITS as usize);
                    atoms.extend(holes.filter_map(|value| self.translate(Atom::differs(event.slot, value))));
                }
            }
        }
    }
}
