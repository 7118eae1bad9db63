//! Whether learning pays. The decision rests on counts alone, so a run repeats exactly.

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

/// The conflicts from which the first verdict is drawn. Each later one is drawn from twice as many.
const FIRST_TRIAL: u64 = 1000;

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
    trial_length: u64,
    tally: Tally,
}

#[derive(Debug, Default)]
struct Tally {
    conflicts: u64,
    /// The nodes that failed at once, for violating a nogood learnt below their sibling.
    skipped: u64,
    /// The learnt clauses that took part in conflicts.
    reused: u64,
    atoms: u64,
    spans: u64,
    depths: u64,
}

impl Policy {
    pub(crate) fn new(mode: Learning) -> Policy {
        Policy { mode, trial_length: FIRST_TRIAL, is_needed: false, unlearnt_failures: 0, tally: Tally::default() }
    }

    /// Counts a failure that was not learnt from.
    #[inline]
    pub(crate) fn failed(&mut self) -> Verdict {
        self.unlearnt_failures += 1;
        let is_time = self.unlearnt_failures == FAILURES_BEFORE_TRIAL;
        if is_time && self.mode == Learning::Auto { Verdict::Start } else { Verdict::Continue }
    }

    pub(crate) fn skipped_node(&mut self) {
        self.tally.skipped += 1;
    }

    /// Counts a conflict at `depth` whose nogood has so many atoms over so many depths, and rests on `reused` nogoods.
    pub(crate) fn learnt(&mut self, atoms: usize, span: u32, depth: u32, reused: usize) -> Verdict {
        let tally = &mut self.tally;
        tally.conflicts += 1;
        tally.atoms += atoms as u64;
        tally.spans += u64::from(span);
        tally.depths += u64::from(depth);
        tally.reused += reused as u64;
        if tally.conflicts < self.trial_length {
            return Verdict::Continue;
        }
        self.trial_length *= 2;
        let tally = std::mem::take(tally);
        if std::env::var_os("TALLY").is_some() {
            let c = tally.conflicts as f64;
            eprintln!(
                "TALLY n={} skip={:.2} reuse={:.2} atoms={:.1} span={:.1} depth={:.1}",
                c,
                tally.skipped as f64 / c,
                tally.reused as f64 / c,
                tally.atoms as f64 / c,
                tally.spans as f64 / c,
                tally.depths as f64 / c
            );
        }
        if self.mode == Learning::On || self.is_needed || tally.skipped * 2 > tally.conflicts {
            Verdict::Continue
        } else {
            Verdict::Stop
        }
    }
}
