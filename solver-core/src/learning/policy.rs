//! Whether learning pays. The decision rests on counts alone, so a run repeats exactly.
//!
//! A conflict costs several times as much when it is analysed. Its nogood pays that back by ruling out other nodes, and
//! each open choice that has no part in it doubles the nodes that it applies to. So learning goes on while its nogoods
//! leave out enough choices. It does not pay where solutions are nearly as common as conflicts.

/// Whether the solver learns from its failures. It finds the same solutions either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Learning {
    /// Never.
    Off,
    /// Always.
    On,
    /// Once the search has proved hard, and then for as long as it pays.
    #[default]
    Auto,
}

/// A search that ends within this many failures is over before learning could pay.
const FAILURES_BEFORE_TRIAL: u64 = 300;

/// A search may change its nature, so learning is tried again after this many failures, and after four times as many...
const FAILURES_BEFORE_RETRIAL: u64 = 25_000;

/// The conflicts from which the first verdict is drawn. Each later one comes after twice as many.
const FIRST_TRIAL: u64 = 250;

/// An analysis counts as one more conflict for each time that it examines this many atoms.
const ATOMS_PER_CONFLICT: u64 = 1000;

/// The least average number of open choices that a nogood must leave out, in tenths.
const TENTHS_OF_CHOICES_LEFT_OUT: u64 = 27;

/// The fewest conflicts for each solution of a satisfaction problem.
const CONFLICTS_PER_SOLUTION: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Continue,
    Start,
    Stop,
}

pub(crate) struct Policy {
    mode: Learning,
    /// Whether the search branches by what is learnt, so that the counts do not show all that it gains.
    pub(crate) is_needed: bool,
    unlearnt_failures: u64,
    next_trial: u64,
    trial_length: u64,
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    conflicts: u64,
    /// The conflicts, where a laborious one counts as several.
    effort: u64,
    choices_left_out: u64,
    solutions: u64,
}

impl Policy {
    pub(crate) fn new(mode: Learning) -> Policy {
        let next_trial = if mode == Learning::Auto { FAILURES_BEFORE_TRIAL } else { u64::MAX };
        Policy {
            mode,
            is_needed: false,
            unlearnt_failures: 0,
            next_trial,
            trial_length: FIRST_TRIAL,
            tally: Tally::default(),
        }
    }

    pub(crate) fn allows_learning(&self) -> bool {
        self.mode != Learning::Off
    }

    /// Counts a failure that was not learnt from.
    #[inline]
    pub(crate) fn failed(&mut self) -> Verdict {
        self.unlearnt_failures += 1;
        if self.unlearnt_failures < self.next_trial {
            return Verdict::Continue;
        }
        self.next_trial = self.next_trial.saturating_mul(4).max(FAILURES_BEFORE_RETRIAL);
        (self.trial_length, self.tally) = (FIRST_TRIAL, Tally::default());
        Verdict::Start
    }

    /// Counts a solution of a satisfaction problem. The search no longer restarts, so it does not need the conflicts.
    pub(crate) fn listed_solution(&mut self) {
        self.is_needed = false;
        self.tally.solutions += 1;
    }

    /// Counts a conflict whose nogood has nothing to do with so many of the open choices.
    pub(crate) fn learnt(&mut self, choices_left_out: usize, atoms_examined: usize) -> Verdict {
        self.tally.conflicts += 1;
        self.tally.choices_left_out += choices_left_out as u64;
        self.tally.effort += 1 + atoms_examined as u64 / ATOMS_PER_CONFLICT;
        if self.tally.effort < self.trial_length {
            return Verdict::Continue;
        }
        self.trial_length *= 2;
        let Tally { conflicts, choices_left_out, solutions, .. } = self.tally;
        let pays = 10 * choices_left_out >= TENTHS_OF_CHOICES_LEFT_OUT * conflicts
            && solutions * CONFLICTS_PER_SOLUTION <= conflicts;
        if pays || self.is_needed || self.mode == Learning::On { Verdict::Continue } else { Verdict::Stop }
    }
}
