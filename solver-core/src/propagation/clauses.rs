//! Learnt clauses and posted ones of three atoms or more, with two watched atoms each.

use super::watches::{Action, Tagged, Watch, Watches};
use crate::state::{Cause, ClauseId, Conflict, Domains, Store};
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
    /// The numbers of removed clauses, whose length is 0.
    free: Vec<ClauseId>,
}

/// What became of a watch whose atom turned false.
pub(crate) enum Visit {
    /// It stays, with this blocking atom.
    Stays(Atom),
    Moved,
}

impl Clauses {
    /// Adds a clause and watches its first two atoms.
    pub(crate) fn add(&mut self, atoms: &[Atom], watches: &mut Watches) -> ClauseId {
        debug_assert!(!atoms.is_empty(), "a length of 0 marks a removed clause");
        let header = Header { start: self.members.len() as u32, length: atoms.len() as u32, resume: 2 };
        let clause = self.free.pop().unwrap_or(ClauseId(self.headers.len() as u32));
        match self.headers.get_mut(clause.index()) {
            Some(place) => *place = header,
            None => self.headers.push(header),
        }
        self.members.extend(atoms.iter().map(|&atom| Tagged::new(atom, watches.list_of(!atom))));
        self.watch(clause, watches);
        clause
    }

    fn watch(&self, clause: ClauseId, watches: &mut Watches) {
        let &[first, second, ..] = self.members(clause) else { return };
        watches.lists[first.word as usize].push(Watch::new(second.atom(), Action::Clause(clause)));
        watches.lists[second.word as usize].push(Watch::new(first.atom(), Action::Clause(clause)));
    }

    fn members(&self, clause: ClauseId) -> &[Tagged] {
        let header = self.headers[clause.index()];
        &self.members[header.start as usize..][..header.length as usize]
    }

    pub(crate) fn numbers(&self) -> impl Iterator<Item = ClauseId> {
        (0..self.headers.len() as u32).map(ClauseId).filter(|&clause| self.headers[clause.index()].length > 0)
    }

    pub(crate) fn atoms(&self, clause: ClauseId) -> impl Iterator<Item = Atom> {
        self.members(clause).iter().map(|member| member.atom())
    }

    /// If every atom of the clause is false but perhaps a watched one, puts that first and gives it, with whether the
    /// clause has no other.
    pub(crate) fn unit_atom(&mut self, clause: ClauseId, domains: &Domains) -> Option<(Atom, bool)> {
        let header = self.headers[clause.index()];
        let members = &mut self.members[header.start as usize..][..header.length as usize];
        if members.len() > 1 && !domains.is_false(members[1].atom()) {
            // The first may be the reason for its own truth, and must then stay first.
            if !domains.is_false(members[0].atom()) {
                return None;
            }
            members.swap(0, 1);
        }
        members[1..]
            .iter()
            .all(|member| domains.is_false(member.atom()))
            .then(|| (members[0].atom(), members.len() == 1))
    }

    /// Removes clauses that are no reason for anything, and reclaims their space.
    pub(crate) fn remove(&mut self, clauses: &[ClauseId], watches: &mut Watches) {
        if clauses.is_empty() {
            return;
        }
        let mut lists: Vec<u32> =
            clauses.iter().flat_map(|&it| self.members(it).iter().take(2)).map(|it| it.word).collect();
        lists.sort_unstable();
        lists.dedup();
        clauses.iter().for_each(|&clause| self.headers[clause.index()].length = 0);
        self.free.extend(clauses);
        let is_removed =
            |watch: &Watch| matches!(watch.action(), Action::Clause(it) if self.headers[it.index()].length == 0);
        lists.into_iter().for_each(|list| watches.lists[list as usize].retain(|watch| !is_removed(watch)));
        let mut members = Vec::with_capacity(self.members.len());
        for header in &mut self.headers {
            let start = std::mem::replace(&mut header.start, members.len() as u32) as usize;
            members.extend_from_slice(&self.members[start..][..header.length as usize]);
        }
        watches.drop_unused(members.iter().map(|member| member.word));
        self.members = members;
    }

    /// Deals with the watched atom that `list` waited for: watches another, or makes the last one true.
    #[inline]
    pub(crate) fn visit(
        &mut self,
        clause: ClauseId,
        list: u32,
        store: &mut Store,
        lists: &mut [Vec<Watch>],
    ) -> Result<Visit, Conflict> {
        let header = &mut self.headers[clause.index()];
        let members = &mut self.members[header.start as usize..][..header.length as usize];
        if members[0].word == list {
            members.swap(0, 1);
        }
        debug_assert!(store.is_false(members[1].atom()), "a watch fires only for a false atom");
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
            self.watch(ClauseId(clause as u32), watches);
        }
    }
}
