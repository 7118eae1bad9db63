//! Restarts for an optimisation, in which complete runs take turns with runs that only look for a better solution.
//!
//! A **round** searches a neighbourhood of the last solution (Shaw, 1998). A **leap** asks for a much better objective,
//! where solutions come in many small steps. Neither proves anything, but what they learn holds everywhere. The turns
//! are decided by counts of work, so a search repeats exactly.

use std::cell::RefCell;
use std::rc::Rc;

use super::neighbourhoods::Neighbourhoods;
use super::restart_schedule::Cutoff;
use crate::View;
use crate::search::objective::Objective;
use crate::search::protocol::{Address, Demand, Flow, Node, Release, Step, Stop, Strategy};

const FAILURES_IN_A_ROUND: u64 = 100;
/// The work of the rounds for each unit of the complete runs, while they improve and once they have stalled.
const SHARE_WHILE_IMPROVING: f64 = 3.0;
const SHARE_WHEN_STALLED: f64 = 0.25;
/// A run that finds so many solutions is followed by a leap.
const SMALL_STEPS: u64 = 16;

/// As [`restart_on_schedule`](crate::search::restart_on_schedule), with rounds over `variables` between its runs.
pub fn restart_and_improve(cutoff: Cutoff, variables: Vec<View>, body: Strategy) -> Strategy {
    Strategy::new(move |layout, next| {
        let body = layout.lay_out_in_scope(body, next);
        let start = layout.remember(&variables);
        let shared = Rc::new(RefCell::new(Shared { neighbourhoods: Neighbourhoods::new(variables), leap: None }));
        let release = layout.add(Release, body);
        let narrowing = layout.add(Narrow { shared: Rc::clone(&shared), start }, release);
        // It loses no solution, however its runs are cut, so it has nothing against learning.
        let is_stateful = layout.is_stateful;
        layout.demand(Demand::SinglePass("a restart schedule"));
        layout.is_stateful = is_stateful;
        let (run, complete_runs, credit, improved_at) = (None, 0, 0.0, 0);
        layout.add(Turns { cutoff, narrowing, body, shared, run, complete_runs, credit, improved_at }, next)
    })
}

struct Shared {
    neighbourhoods: Neighbourhoods,
    /// By how much the run must improve, if it is a leap.
    leap: Option<i64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Complete,
    Round,
    Leap,
}

/// A run, with the counts of the whole search at its start.
struct Run {
    kind: Kind,
    failure_limit: u64,
    solutions: u64,
    work: u64,
    incumbent: Option<i64>,
    is_cut: bool,
}

struct Turns {
    cutoff: Cutoff,
    narrowing: Address,
    body: Address,
    shared: Rc<RefCell<Shared>>,
    run: Option<Run>,
    complete_runs: u32,
    /// The work that the rounds have earned.
    credit: f64,
    /// The work of the whole search when a round last improved, or the first solution came.
    improved_at: u64,
}

impl Turns {
    /// Settles the accounts of the run that has ended, and tells what comes next.
    fn after(&mut self, run: &Run, node: &Node) -> Kind {
        let (shared, now) = (&mut *self.shared.borrow_mut(), node.solver.work());
        let (work, solutions) = (now - run.work, node.statistics.solutions - run.solutions);
        if solutions > 0 && (run.kind == Kind::Round || run.incumbent.is_none()) {
            self.improved_at = now;
        }
        if run.kind == Kind::Complete {
            let share = if now <= 2 * self.improved_at { SHARE_WHILE_IMPROVING } else { SHARE_WHEN_STALLED };
            self.credit = if node.incumbent.is_some() { self.credit + share * work as f64 } else { 0.0 };
        } else {
            self.credit -= work as f64;
        }
        if run.kind == Kind::Round {
            shared.neighbourhoods.note(!run.is_cut, solutions > 0, work);
        }
        let gain = run.incumbent.zip(node.incumbent).map_or(1, |(before, after)| before.abs_diff(after));
        let leaps = solutions >= SMALL_STEPS || (run.kind == Kind::Leap && solutions > 0);
        shared.leap = leaps.then(|| i64::try_from(gain).unwrap_or(i64::MAX).saturating_mul(2));
        match self.credit > 0.0 && node.statistics.solutions > 0 && !shared.neighbourhoods.variables.is_empty() {
            _ if leaps => Kind::Leap,
            true => Kind::Round,
            false => Kind::Complete,
        }
    }
}

impl Step for Turns {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let kind = match self.run.take().filter(|_| node.position.cursor > 0) {
            Some(run) => self.after(&run, node),
            None => {
                node.open_scope();
                Kind::Complete
            }
        };
        let is_complete = kind == Kind::Complete;
        let allowed = if is_complete { self.cutoff.of_run(self.complete_runs) } else { FAILURES_IN_A_ROUND };
        self.complete_runs += u32::from(is_complete);
        self.run = Some(Run {
            kind,
            failure_limit: node.statistics.failures.saturating_add(allowed),
            solutions: node.statistics.solutions,
            work: node.solver.work(),
            incumbent: node.incumbent,
            is_cut: false,
        });
        let body = if is_complete { self.body } else { self.narrowing };
        Ok(Flow::Attempt { body, scope: node.position.scope, catches: !is_complete })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Some(run) = &mut self.run else { return Ok(Flow::Next) };
        let solutions = node.statistics.solutions - run.solutions;
        run.is_cut = node.statistics.failures > run.failure_limit || solutions >= SMALL_STEPS;
        Ok(if run.is_cut { Flow::Abandon(node.position.scope) } else { Flow::Next })
    }
}

/// The first step of a round or a leap.
struct Narrow {
    shared: Rc<RefCell<Shared>>,
    /// Where the values of the variables start in the last solution.
    start: usize,
}

impl Step for Narrow {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.scopes[node.position.catcher].is_pruned = true;
        let shared = &mut *self.shared.borrow_mut();
        match shared.leap.zip(node.objective) {
            Some((gain, objective)) => leap(gain, objective, node)?,
            None => keep(&mut shared.neighbourhoods, self.start, node)?,
        }
        node.propagate().map(|()| Flow::Next)
    }
}

/// It goes at most half of the way to the best value that is left.
fn leap(gain: i64, objective: Objective, node: &mut Node) -> Result<(), Stop> {
    let cost = objective.cost();
    let (least, most) = node.solver.bounds(cost);
    node.assume(cost.at_most(most - gain.min((most - least) / 2)))
}

/// Fixes variables in the order drawn, until few enough are open. It stops before a value that fails, since that is where
/// the solution must change.
fn keep(neighbourhoods: &mut Neighbourhoods, start: usize, node: &mut Node) -> Result<(), Stop> {
    let values = node.memory.last_solution[start..][..neighbourhoods.variables.len()].to_vec();
    let size = neighbourhoods.draw(&values, node.solver, &mut node.random);
    let Neighbourhoods { variables, order, .. } = &*neighbourhoods;
    let open: Vec<usize> = order.iter().copied().filter(|&place| !node.solver.is_fixed(variables[place])).collect();
    for &place in &open[..((1.0 - size) * open.len() as f64) as usize] {
        let kept = variables[place].equals(values[place]);
        if node.solver.truth(kept).is_none() {
            let level = node.solver.checkpoint();
            if !node.survives(kept)? {
                node.solver.backtrack_to(level);
                break;
            }
        }
    }
    Ok(())
}
