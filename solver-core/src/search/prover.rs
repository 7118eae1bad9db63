//! Conflict-driven search under assumptions (Eén and Sörensson, 2003), which keeps its nogoods from one question to the next.

use crate::search::branching::guided_decision;
use crate::search::combinators::Cutoff;
use crate::{Atom, Halt, Learning, Solver, View};

const RESTARTS: Cutoff = Cutoff::Luby(100);
/// The least work by which one propagation may overrun a turn.
const GRACE: u64 = 1 << 20;
/// The level of the facts. The solver records no reasons at level 0.
const BASE: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// No solution satisfies so many of the assumptions, counted from the first.
    Refuted(usize),
    /// The witness satisfies them all.
    Solved,
    Unknown,
}

/// How far the search had come when a level began.
#[derive(Clone, Copy, Default)]
struct Progress {
    assumptions: usize,
    variables: u32,
}

pub struct Prover {
    pub solver: Solver,
    variables: Vec<View>,
    /// Those of the last question.
    assumptions: Vec<Atom>,
    /// For each level above the base.
    levels: Vec<Progress>,
    /// The decision of each of those levels.
    decisions: Vec<Atom>,
    progress: Progress,
    /// The value of each variable in a solution that satisfies the facts.
    witness: Option<Vec<i64>>,
    restarts: u32,
    conflicts_in_run: u64,
}

impl Prover {
    /// Gives nothing if the first propagation is interrupted, or takes far more than `effort`.
    pub fn new(mut solver: Solver, effort: u64) -> Option<Prover> {
        solver.interrupt.work_limit = Some(effort.saturating_add(GRACE));
        if solver.propagate() == Err(Halt::Interrupted) {
            return None;
        }
        let variables: Vec<View> = solver.variables().filter(|&view| !solver.is_fixed(view)).collect();
        solver.set_learning(Learning::On);
        solver.follow_activity(&variables);
        solver.checkpoint();
        let (assumptions, levels, decisions, progress) = Default::default();
        Some(Prover {
            solver,
            variables,
            assumptions,
            levels,
            decisions,
            progress,
            witness: None,
            restarts: 0,
            conflicts_in_run: 0,
        })
    }

    /// Takes `fact` to hold in all later questions.
    pub fn require(&mut self, fact: Atom) {
        self.undo_to(0);
        self.witness.take_if(|witness| !fact.holds_for(witness[fact.variable()]));
        // The next propagation reports a conflict.
        let _ = self.solver.assume_for_good(fact);
    }

    /// How many of the atoms, counted from the first, are known to hold together in a solution.
    pub fn satisfied(&self, atoms: &[Atom]) -> Option<usize> {
        let witness = self.witness.as_ref()?;
        Some(atoms.iter().take_while(|atom| atom.holds_for(witness[atom.variable()])).count())
    }

    /// Looks for a solution that satisfies `assumptions`, until the solver's work reaches `limit`.
    pub fn ask(&mut self, assumptions: &[Atom], limit: u64) -> Answer {
        let common = assumptions.iter().zip(&self.assumptions).take_while(|(new, old)| new == old).count();
        self.keep_assumptions(common);
        assumptions.clone_into(&mut self.assumptions);
        // One propagation can be endless, in a part of the tree that the search itself would never enter.
        self.solver.interrupt.work_limit =
            Some(limit.saturating_add(limit.saturating_sub(self.solver.work())).saturating_add(GRACE));
        loop {
            let nogoods = self.solver.nogoods();
            match self.solver.propagate() {
                Err(Halt::Interrupted) => {
                    self.undo_to(0);
                    return Answer::Unknown;
                }
                Err(Halt::Conflict) if self.levels.is_empty() => return Answer::Refuted(0),
                // Without reasons it would make the same decisions again and again.
                Err(Halt::Conflict) if !self.solver.is_recording => {
                    self.undo_to(0);
                    self.solver.learn_from_root();
                    return Answer::Unknown;
                }
                Err(Halt::Conflict) => self.backjump(self.solver.nogoods() > nogoods),
                Ok(()) if self.solver.work() >= limit => return Answer::Unknown,
                Ok(()) => match self.next_decision() {
                    Ok(decision) => self.decide(decision),
                    Err(answer) => return answer,
                },
            }
        }
    }

    /// Right after `Answer::Refuted(count)`, a core: those of the assumptions that the refutation used.
    pub fn core(&self, count: usize) -> Vec<Atom> {
        match self.assumptions[..count].last() {
            Some(&denied) if self.solver.is_recording => {
                let levels = self.solver.levels_behind(vec![!denied]);
                levels.into_iter().map(|level| self.decisions[level - BASE - 1]).chain([denied]).collect()
            }
            _ => self.assumptions[..count].to_vec(),
        }
    }

    /// Has the next decision on a Boolean variable make it false.
    pub fn avoid(&mut self, boolean: Atom) {
        self.solver.set_phase(boolean.variable(), i64::from(boolean.holds_for(0)));
    }

    fn next_decision(&mut self) -> Result<Atom, Answer> {
        while let Some(&atom) = self.assumptions.get(self.progress.assumptions) {
            match self.solver.truth(atom) {
                Some(true) => self.progress.assumptions += 1,
                Some(false) => return Err(Answer::Refuted(self.progress.assumptions + 1)),
                None => return Ok(atom),
            }
        }
        let guide = |variable, solver: &Solver| solver.phase(variable);
        if let Some(atom) = guided_decision(&mut self.solver, &self.variables, &mut self.progress.variables, guide) {
            return Ok(atom);
        }
        self.solver.save_phases();
        self.witness = Some(self.solver.minima().collect());
        Err(Answer::Solved)
    }

    fn decide(&mut self, decision: Atom) {
        self.levels.push(self.progress);
        self.decisions.push(decision);
        self.solver.checkpoint();
        self.solver.forget_refuted_assumption();
        let outcome = self.solver.assume(decision);
        debug_assert!(outcome.is_ok(), "a decision is open");
    }

    fn backjump(&mut self, has_learnt: bool) {
        if !has_learnt {
            self.solver.forbid_assumptions();
        }
        let asserting = if has_learnt { self.solver.assertion_level().saturating_sub(BASE) } else { usize::MAX };
        self.undo_to(asserting.min(self.levels.len() - 1));
        self.conflicts_in_run += 1;
        if self.conflicts_in_run >= RESTARTS.of_run(self.restarts) {
            (self.restarts, self.conflicts_in_run) = (self.restarts + 1, 0);
            self.solver.save_phases();
            self.keep_assumptions(self.assumptions.len());
        }
    }

    /// Undoes every decision but those for the first `count` assumptions.
    fn keep_assumptions(&mut self, count: usize) {
        self.undo_to(self.levels.partition_point(|level| level.assumptions < count));
        self.progress.assumptions = self.progress.assumptions.min(count);
    }

    fn undo_to(&mut self, levels: usize) {
        if let Some(&progress) = self.levels.get(levels) {
            self.progress = progress;
            self.levels.truncate(levels);
            self.decisions.truncate(levels);
            self.solver.backtrack_to(BASE + levels);
        }
    }
}
