//! Whether learning pays. The decision rests on counts alone, so a run repeats exactly.
//!
//! A conflict takes more work when it is analysed, and both figures are measured. What its nogood saves cannot be, so
//! it is estimated from three signs: how far the search jumps back, how many earlier nogoods the analysis builds on, and
//! how many open choices the nogood does not mention. Learning never pays where solutions are nearly as common as conflicts.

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

/// A search may change its nature, so learning is tried again once its trials have had less than one part in so many of the work.
const WORK_PER_TRIAL_WORK: u64 = 32;

/// The conflicts from which the first verdict is drawn. Each later one comes after twice as many.
const FIRST_TRIAL: u64 = 250;

/// Nogoods take about so many conflicts to show their worth, and less is asked of them before.
const MATURITY: f64 = 1000.0;

/// An analysis counts as one more conflict for each time that it examines this many atoms.
const ATOMS_PER_CONFLICT: u64 = 1000;

/// While reasons are recorded, a unit of work takes about so many times as long.
const RECORDING_SLOWDOWN: f64 = 1.5;

/// The estimate is rough, so a smaller gain never pays.
const LEAST_GAIN: f64 = 3.0;

/// Choices near the root are in few nogoods whatever their worth, so no more than this many count as left out.
const MOST_LEFT_OUT: f64 = 9.0;

/// The fewest conflicts for each solution of a satisfaction problem.
const CONFLICTS_PER_SOLUTION: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Continue,
    Start,
    Stop,
}

/// What one analysis shows of the worth of learning.
pub(crate) struct Lesson {
    pub levels_left_out: usize,
    pub levels_jumped: usize,
    pub nogoods_used: usize,
    pub atoms_examined: usize,
}

pub(crate) struct Policy {
    mode: Learning,
    /// Whether the search branches by what is learnt, so that the counts do not show all that it gains.
    pub(crate) is_needed: bool,
    unlearnt_failures: u64,
    /// The solver's work when the search began, and the part of it since then that went into trials that have ended.
    first_work: u64,
    trial_work: u64,
    trials: u32,
    trial: Trial,
}

/// The sums over the conflicts since learning last started.
#[derive(Default)]
struct Trial {
    first_work: u64,
    next_verdict: u64,
    conflicts: u64,
    /// The conflicts, where a laborious one counts as several.
    effort: u64,
    levels_left_out: u64,
    levels_jumped: u64,
    nogoods_used: u64,
    solutions: u64,
}

impl Trial {
    /// About how many failures each conflict stands for.
    fn gain(&self) -> f64 {
        let mean = |sum: u64| sum as f64 / self.conflicts as f64;
        // One nogood is used even without any gain: that of the sibling.
        let reuse = (mean(self.nogoods_used) - 1.0).exp2();
        reuse * mean(self.levels_jumped).max(1.0) * mean(self.levels_left_out).min(MOST_LEFT_OUT).sqrt()
    }
}

impl Policy {
    pub(crate) fn new(mode: Learning, work: u64) -> Policy {
        let trial = Trial::default();
        Policy { mode, is_needed: false, unlearnt_failures: 0, first_work: work, trial_work: 0, trials: 0, trial }
    }

    pub(crate) fn allows_learning(&self) -> bool {
        self.mode != Learning::Off
    }

    /// Counts a failure that was not learnt from.
    #[inline]
    pub(crate) fn failed(&mut self, work: u64) -> Verdict {
        self.unlearnt_failures += 1;
        if self.mode != Learning::Auto
            || self.unlearnt_failures < FAILURES_BEFORE_TRIAL
            || (work - self.first_work) / WORK_PER_TRIAL_WORK < self.trial_work
        {
            return Verdict::Continue;
        }
        self.start_trial(work);
        Verdict::Start
    }

    pub(crate) fn start_trial(&mut self, work: u64) {
        self.trial = Trial { first_work: work, next_verdict: FIRST_TRIAL << self.trials.min(32), ..Trial::default() };
        self.trials += 1;
    }

    /// Counts a solution of a satisfaction problem. The search no longer restarts, so it does not need the conflicts.
    pub(crate) fn listed_solution(&mut self) {
        self.is_needed = false;
        self.trial.solutions += 1;
    }

    pub(crate) fn learnt(&mut self, lesson: Lesson, work: u64) -> Verdict {
        let trial = &mut self.trial;
        trial.conflicts += 1;
        trial.effort += 1 + lesson.atoms_examined as u64 / ATOMS_PER_CONFLICT;
        trial.levels_left_out += lesson.levels_left_out as u64;
        trial.levels_jumped += lesson.levels_jumped as u64;
        trial.nogoods_used += lesson.nogoods_used as u64;
        if trial.effort < trial.next_verdict {
            return Verdict::Continue;
        }
        trial.next_verdict = 2 * trial.effort;
        if self.is_needed || self.mode == Learning::On || self.pays(work) {
            return Verdict::Continue;
        }
        self.trial_work += work - self.trial.first_work;
        Verdict::Stop
    }

    fn pays(&self, work: u64) -> bool {
        let trial = &self.trial;
        let per_failure = (trial.first_work - self.first_work - self.trial_work) / self.unlearnt_failures.max(1);
        let per_conflict = (work - trial.first_work) as f64 / trial.conflicts as f64;
        let cost = RECORDING_SLOWDOWN * per_conflict / per_failure.max(1) as f64;
        let maturity = (trial.effort as f64 / MATURITY).min(1.0);
        trial.gain() >= maturity * cost.max(LEAST_GAIN) && trial.solutions * CONFLICTS_PER_SOLUTION <= trial.conflicts
    }
}
