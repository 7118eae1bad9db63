//! Which pieces wait, which are being explored and what was found in the others, in depth-first order.
//!
//! Findings count only once everything before them is done. A better solution changes the bound of all that follows it,
//! and with the bound the tree, so whatever was done there is dropped and done again.

use crate::search::parallel::piece::Piece;
use crate::search::protocol::Stop;

/// How far from the first entry a piece may be started, which bounds the ledger while that entry takes long.
const LOOKAHEAD: usize = 4096;

/// What came of one turn at a piece.
#[derive(Default)]
pub(super) struct Findings {
    pub solutions: Vec<Vec<i64>>,
    /// The objective of the solution that ended the turn.
    pub improvement: Option<i64>,
    pub has_pruned: bool,
    pub stop: Option<Stop>,
}

enum Progress {
    Waiting,
    /// By the member of this number.
    Taken(usize),
    Done(Findings),
}

struct Entry {
    piece: Piece,
    /// The number of the first piece that this is a part of.
    origin: usize,
    /// What is left of an entry follows it directly, one generation higher.
    generation: u64,
    /// The objective of the last solution before it.
    incumbent: Option<i64>,
    progress: Progress,
}

pub(super) struct Ledger {
    /// The first is last, as nearly all changes are close to it.
    entries: Vec<Entry>,
    /// The solutions in them.
    pub held: usize,
}

impl Ledger {
    pub fn new(pieces: Vec<Piece>) -> Self {
        let entry =
            |(origin, piece)| Entry { piece, origin, generation: 0, incumbent: None, progress: Progress::Waiting };
        Ledger { entries: pieces.into_iter().enumerate().rev().map(entry).collect(), held: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Gives `member` the first piece that waits, with its incumbent. Without `may_look_ahead` nothing may precede it.
    pub fn take(&mut self, member: usize, may_look_ahead: bool) -> Option<(Piece, Option<i64>)> {
        let mut near = self.entries.iter_mut().rev().take(if may_look_ahead { LOOKAHEAD } else { 1 });
        let entry = near.find(|entry| matches!(entry.progress, Progress::Waiting))?;
        entry.progress = Progress::Taken(member);
        Some((entry.piece.clone(), entry.incumbent))
    }

    /// Ends the turn of `member`, unless it was called off. `call_off` is told of each turn that this one makes void.
    pub fn settle(&mut self, member: usize, findings: Findings, rest: Vec<Piece>, call_off: impl FnMut(usize)) {
        let is_own = |entry: &Entry| matches!(entry.progress, Progress::Taken(taker) if taker == member);
        let Some(mut place) = self.entries.iter().rposition(is_own) else { return };
        if let Some(improvement) = findings.improvement {
            place = self.start_again_after(place, improvement, call_off);
        }
        let entry = &mut self.entries[place];
        let (origin, generation) = (entry.origin, entry.generation + 1);
        let incumbent = findings.improvement.or(entry.incumbent);
        self.held += findings.solutions.len();
        entry.progress = Progress::Done(findings);
        let part = |piece| Entry { piece, origin, generation, incumbent, progress: Progress::Waiting };
        self.entries.splice(place..place, rest.into_iter().rev().map(part));
    }

    /// Leaves after the entry at `place` just the nodes that one thread would have open there. Gives its new place.
    fn start_again_after(&mut self, place: usize, incumbent: i64, mut call_off: impl FnMut(usize)) -> usize {
        let (mut first_kept, mut oldest) = (place, u64::MAX);
        for index in (0..place).rev() {
            let entry = &mut self.entries[index];
            match std::mem::replace(&mut entry.progress, Progress::Waiting) {
                Progress::Waiting => {}
                Progress::Taken(member) => call_off(member),
                Progress::Done(findings) => self.held -= findings.solutions.len(),
            }
            // An entry of a higher generation than one before it is a part of that one.
            if entry.generation <= oldest {
                (oldest, entry.incumbent) = (entry.generation, Some(incumbent));
                first_kept -= 1;
                self.entries.swap(index, first_kept);
            }
        }
        self.entries.drain(..first_kept);
        place - first_kept
    }

    /// Removes the first entry if it is done, and gives its origin and findings.
    pub fn next_done(&mut self) -> Option<(usize, Findings)> {
        let entry = self.entries.pop_if(|entry| matches!(entry.progress, Progress::Done(_)))?;
        let Progress::Done(findings) = entry.progress else { return None };
        self.held -= findings.solutions.len();
        Some((entry.origin, findings))
    }
}
