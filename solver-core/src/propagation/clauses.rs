//! Clauses of three atoms or more, with two watched atoms each.

use super::watches::{Action, Tagged, Watch, Watches};
use crate::state::{Cause, Conflict, Domains, Store};
use crate::variables::Atom;

#[derive(Clone, Copy)]
struct Header {
    start: u32,
    length: u32,
    /// Where the last search for an atom to watch ended. Resuming there keeps a long clause from costing its square.
    resume: u32,
}

#[derive(Default)]
pub(crate) struct Clauses {
    headers: Vec<Header>,
    /// Each atom with the list of what waits for it to be false. The first two of a clause are watched.
    members: Vec<Tagged>,
}

/// What became of a watch whose atom turned false.
pub(crate) enum Visit {
    /// It stays, with this blocking atom.
    Stays(Atom),
    Moved,
}

impl Clauses {
    /// Adds a clause and watches its first two atoms.
    pub(crate) fn add(&mut self, atoms: &[Atom], watches: &mut Watches) -> u32 {
        let clause = self.headers.len() as u32;
        self.headers.push(Header { start: self.members.len() as u32, length: atoms.len() as u32, resume: 2 });
        self.members.extend(atoms.iter().map(|&atom| Tagged::new(atom, watches.list_of(!atom))));
        self.watch(clause, watches);
        clause
    }

    fn watch(&self, clause: u32, watches: &mut Watches) {
        let start = self.headers[clause as usize].start as usize;
        let (first, second) = (self.members[start], self.members[start + 1]);
        watches.lists[first.word as usize].push(Watch::new(second.atom(), Action::Clause(clause)));
        watches.lists[second.word as usize].push(Watch::new(first.atom(), Action::Clause(clause)));
    }

    pub(crate) fn atoms(&self, clause: u32) -> impl Iterator<Item = Atom> {
        let header = self.headers[clause as usize];
        self.members[header.start as usize..][..header.length as usize].iter().map(|member| member.atom())
    }

    /// Deals with the watched atom that `list` waited for: watches another, or makes the last one true.
    #[inline]
    pub(crate) fn visit(
        &mut self,
        clause: u32,
        list: u32,
        store: &mut Store,
        lists: &mut [Vec<Watch>],
    ) -> Result<Visit, Conflict> {
        let header = &mut self.headers[clause as usize];
        let members = &mut self.members[header.start as usize..][..header.length as usize];
        if members[0].word == list {
            members.swap(0, 1);
        }
        let other = members[0].atom();
        if store.is_true(other) {
            return Ok(Visit::Stays(other));
        }
        let resume = header.resume as usize;
        let is_open = |&position: &usize| !store.is_false(members[position].atom());
        if let Some(position) = (resume..members.len()).find(is_open).or_else(|| (2..resume).find(is_open)) {
            header.resume = position as u32;
            members.swap(1, position);
            lists[members[1].word as usize].push(Watch::new(other, Action::Clause(clause)));
            return Ok(Visit::Moved);
        }
        store.cause = Cause::Clause(clause);
        store.enforce(other).map(|()| Visit::Stays(other))
    }

    /// Chooses every clause's watches afresh, for domains that were not reached by backtracking.
    pub(crate) fn rewatch(&mut self, domains: &Domains, watches: &mut Watches) {
        if self.headers.is_empty() {
            return;
        }
        for list in &mut watches.lists {
            list.retain(|watch| !matches!(watch.action(), Action::Clause(_)));
        }
        for clause in 0..self.headers.len() {
            let header = self.headers[clause];
            let members = &mut self.members[header.start as usize..][..header.length as usize];
            for place in 0..2 {
                if let Some(open) = (place..members.len()).find(|&at| !domains.is_false(members[at].atom())) {
                    members.swap(place, open);
                }
            }
            self.watch(clause as u32, watches);
        }
    }
}
