//! `guard -> terms != constant`, which acts once at most one term is open.

use super::sum::{Sum, clamp};
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::state::{Conflict, Explanation, Store, because};
use crate::variables::{Atom, Slot, View};

pub(super) struct Differs {
    pub(super) guard: Atom,
    pub(super) sum: Sum,
}

impl Differs {
    fn add_values(&self, why: &mut Explanation<'_>, except: Option<Slot>) {
        let fixed = self.sum.terms.iter().filter(|term| Some(term.slot) != except);
        fixed.for_each(|term| why.add_domain(View::of_slot(term.slot)));
    }
}

impl Propagator for Differs {
    fn subscribe(&self, on: &mut Subscriptions) {
        on.atom(self.guard);
        self.sum.terms.iter().for_each(|term| on.fixed(View::of_slot(term.slot)));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let (mut rest, mut open) = (self.sum.constant, None);
        for term in &self.sum.terms {
            let lower = store.lower(term.slot);
            if lower == store.upper(term.slot) {
                rest -= i128::from(term.weight) * i128::from(lower);
            } else if open.replace(term).is_some() {
                return Ok(Status::Active);
            }
        }
        let Some(term) = open else {
            if rest == 0 {
                store.infer(!self.guard, because(|why| self.add_values(why, None)))?;
            }
            return Ok(Status::Entailed);
        };
        if term.weight != 1 {
            if rest % i128::from(term.weight) != 0 {
                return Ok(Status::Entailed);
            }
            rest /= i128::from(term.weight);
        }
        let differs = View::of_slot(term.slot).differs_from(clamp(rest));
        if store.is_true(self.guard) {
            let reason = because(|why| {
                why.add(self.guard);
                self.add_values(why, Some(term.slot));
            });
            store.infer(differs, reason)?;
        }
        Ok(if store.is_true(differs) { Status::Entailed } else { Status::Active })
    }

    fn priority(&self) -> Priority {
        Priority::Constant
    }
}
