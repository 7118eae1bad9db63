//! From the cause of an event to the atoms that implied it.

use crate::propagation::Solver;
use crate::state::{Cause, Explanation};
use crate::variables::{Atom, Slot, View};

impl Solver {
    /// Adds to `atoms` what implied `atom` for `cause`. They were all true before the event at `position`.
    pub(crate) fn antecedents(&self, cause: Cause, atom: Atom, position: usize, atoms: &mut Vec<Atom>) {
        let trail = &self.store.trail;
        let mut why = Explanation { domains: &self.store.domains, trail, position, atoms };
        match cause {
            Cause::Assumed | Cause::Fact => {}
            Cause::Atoms { start, end } => why.atoms.extend(&trail.reason_atoms[start as usize..end as usize]),
            // The atom that a clause implies stays first while it is true.
            Cause::Clause(clause) => why.atoms.extend(self.clauses.atoms(clause).skip(1).map(|atom| !atom)),
            Cause::Deferred { propagator, data } => {
                let posted = &self.posted[propagator as usize];
                posted.propagator.explain(data, atom, &mut why);
                why.add(posted.gate);
            }
            Cause::Scope { propagator } => {
                let posted = &self.posted[propagator as usize];
                for &variable in &posted.variables {
                    why.add_domain(View::of_slot(Slot::of_variable(variable as usize)));
                }
                why.add(posted.gate);
            }
            Cause::SkippedHoles => {
                let lower = why.lower(atom.slot);
                why.add(Atom::at_least(atom.slot, lower));
                why.add_slot_holes(atom.slot, lower, atom.value - 1);
            }
            Cause::Equality => {
                let equality = trail.equality_event(atom.variable()).map(|position| trail.events[position]);
                why.atoms.extend(equality.map(|event| Atom::equal(event.slot, event.from)));
            }
            Cause::BoundsMet => why.add_bounds(View::of_atom(atom)),
        }
    }
}
