//! How the search and the scout share the work. It rests on counts alone, so a run repeats exactly.

/// The scout's work for each unit of the search's: at first, at least and at most.
const FIRST_SHARE: f64 = 0.5;
const SHARES: (f64, f64) = (1.0 / 16.0, 4.0);
/// What a turn that has helped does to the share, and one that has not.
const REWARD: f64 = 1.5;
const PENALTY: f64 = 0.85;

/// The first turn comes after so many slices, and the work of posting each variable again.
const SLICES_BEFORE_FIRST_TURN: u64 = 8;
const WORK_PER_VARIABLE: u64 = 200;
/// A slice grows by one part in so many of the search's work, and by so much for each assumption.
const SLICES_IN_SEARCH: u64 = 32;
const WORK_PER_ASSUMPTION: u64 = 20;
/// Within a series, the search has one part in so many of the least slice between two turns.
const HASTE: u64 = 25;
const SHORTEST_SERIES: u32 = 4;

/// What a turn has achieved.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub work: u64,
    pub assumptions: usize,
    /// It has refuted a node, and that node was already waiting at the turn before.
    pub has_refuted: bool,
    pub has_refuted_old: bool,
    /// It knows of each waiting node whether it has a solution.
    pub is_settled: bool,
}

/// A **slice** is the work that one turn may take. Where the scout has freed the search from a dead end, the next is
/// likely to be near, so a **series** of turns follows closely. Each series that ends with the search stuck again doubles the next.
pub(super) struct Pace {
    /// The work of the search at which the next turn is due.
    pub due_at: u64,
    least_slice: u64,
    share: f64,
    left_of_series: u32,
    next_series: u32,
}

impl Pace {
    pub fn new(least_slice: u64, work: u64, variables: usize) -> Pace {
        let due_at = work + SLICES_BEFORE_FIRST_TURN * least_slice + WORK_PER_VARIABLE * variables as u64;
        Pace { due_at, least_slice, share: FIRST_SHARE, left_of_series: 0, next_series: SHORTEST_SERIES }
    }

    pub fn slice(&self, work: u64, assumptions: usize) -> u64 {
        self.least_slice.max(work / SLICES_IN_SEARCH) + WORK_PER_ASSUMPTION * assumptions as u64
    }

    /// A search that has just found a solution needs no help for a while.
    pub fn note_solution(&mut self, work: u64) {
        let pause = if self.left_of_series > 0 { self.least_slice / HASTE } else { self.least_slice };
        self.due_at = self.due_at.max(work + pause);
    }

    pub fn note_turn(&mut self, turn: Turn, work: u64) {
        let has_helped = turn.has_refuted_old || turn.is_settled && turn.has_refuted;
        self.share = (self.share * if has_helped { REWARD } else { PENALTY }).clamp(SHARES.0, SHARES.1);
        if !turn.is_settled {
            self.left_of_series = 0;
        } else if self.left_of_series > 0 {
            self.left_of_series -= 1;
        } else if turn.has_refuted {
            (self.left_of_series, self.next_series) = (self.next_series, self.next_series.saturating_mul(2));
        } else {
            self.next_series = SHORTEST_SERIES.max(self.next_series / 2);
        }
        let pause = match self.left_of_series {
            0 => (turn.work.max(self.least_slice) as f64 / self.share) as u64,
            _ => self.least_slice / HASTE + turn.assumptions as u64,
        };
        self.due_at = work + pause;
    }
}
