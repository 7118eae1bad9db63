//! `guard -> before + gap <= after`, which the engine runs without queueing a propagator.

use crate::state::{Conflict, Store, because};
use crate::variables::{Atom, Relation, Slot};

#[derive(Clone, Copy)]
pub(crate) struct Precedence {
    pub(crate) guard: Atom,
    pub(crate) before: Slot,
    pub(crate) after: Slot,
    pub(crate) gap: i64,
}

impl Precedence {
    /// Whether there may be something to infer, now that `other` would have to reach `pushed`. The answer is mostly no,
    /// for reasons that a processor cannot predict, so they are all computed before one branch.
    #[inline(always)]
    pub(crate) fn may_act(&self, store: &Store, other: Slot, pushed: i64) -> bool {
        let Atom { slot, relation, value } = self.guard;
        let (lower, upper) = (store.lower(slot), store.upper(slot));
        let (is_true, is_false) = match relation {
            Relation::AtLeast => (lower >= value, upper < value),
            Relation::Equal => (lower == upper, (value < lower) | (upper < value)),
            Relation::Differs => (true, false),
        };
        !is_false & (pushed > store.lower(other)) & (is_true | (pushed > store.upper(other)))
    }

    #[inline]
    pub(crate) fn propagate(self, store: &mut Store) -> Result<(), Conflict> {
        let Precedence { guard, before, after, gap } = self;
        if store.is_true(guard) {
            for (from, to) in [(before, after), (after.negated(), before.negated())] {
                let least = store.lower(from);
                if least + gap > store.lower(to) {
                    // If this fails, the weakest bound that still fails is the better reason.
                    let least = least.min(store.upper(to) + 1 - gap);
                    store.note(because(|why| {
                        [guard, Atom::at_least(from, least)].into_iter().for_each(|atom| why.add(atom))
                    }));
                    store.raise(to, least + gap)?;
                }
            }
        } else if store.lower(before) + gap > store.upper(after) {
            let latest = store.upper(after);
            store
                .infer(!guard, [Atom::at_least(before, latest + 1 - gap), Atom::at_least(after.negated(), -latest)])?;
        }
        Ok(())
    }
}
