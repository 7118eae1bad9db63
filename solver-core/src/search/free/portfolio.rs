//! The turns of a free search.
//!
//! Each turn is a **run** from the root, which ends after so many failures. A complete run may exhaust the tree, and so end
//! the search. A **round** searches a neighbourhood of the last solution (Shaw, 1998). A **leap** asks for a much better
//! objective, where solutions come in many small steps. Neither proves anything, but what they learn holds everywhere. The
//! turns are decided by counts of work, so a search repeats exactly.

use std::cell::RefCell;
use std::rc::Rc;

use super::arm::{Arm, Kind};
use super::greedy::greedy_values;
use super::narrowing::{keep, leap};
use super::neighbourhoods::Neighbourhoods;
use crate::View;
use crate::search::combinators::Cutoff;
use crate::search::protocol::{Address, CloseScope, Demand, Flow, Motive, Node, Release, Step, Stop, Strategy};

const FAILURES_IN_A_ROUND: u64 = 100;
/// The work of the rounds for each unit of the complete runs, while they improve and once they have stalled.
const SHARE_WHILE_IMPROVING: f64 = 3.0;
const SHARE_WHEN_STALLED: f64 = 0.5;
const RUNS_BETWEEN_GREEDY_STARTS: u32 = 32;
/// A run that finds so many solutions is followed by a leap.
const SMALL_STEPS: u64 = 16;

/// A turn may take this much work, or one part in so many of all the work so far: a complete run, and any other.
const WORK_OF_A_TURN: u64 = 2_000_000;
const COMPLETE_RUNS_IN_SEARCH: u64 = 4;
const OTHER_TURNS_IN_SEARCH: u64 = 16;
/// Until the first solution, a run that has failed less often than this is making its way, however long it takes.
const FEW_FAILURES: u64 = 10;

/// Runs the arms in turn, with backjumping, and `rest` after each. It must be the whole of a strategy.
///
/// With an objective, rounds that keep some of `kept` come between them. Without one, the arm that finds the first solution
/// starts again, and lists those that differ from it in `decisions`.
pub fn free_search(arms: Vec<Arm>, rest: Strategy, decisions: Vec<View>, kept: Vec<View>) -> Strategy {
    Strategy::new(move |layout, next| {
        let decisions_start = layout.remember(&decisions);
        layout.memory.wants_solutions |= !kept.is_empty();
        let shared = Rc::new(RefCell::new(Shared { neighbourhoods: None, turn: Turn::Complete, first_solution: None }));
        let close = layout.add(CloseScope, next);
        let end = layout.add(SkipFirst { shared: Rc::clone(&shared), decisions }, close);
        let end = layout.lay_out(rest, end);
        let mut accounts = Vec::new();
        for Arm { strategy, cutoff, kind } in arms {
            let body = layout.lay_out(strategy, end);
            let release = layout.add(Release, body);
            let narrowed = layout.add(Narrow(Rc::clone(&shared)), release);
            accounts.push(Account { body, narrowed, cutoff, kind, runs: 0, work: 0 });
        }
        // It loses no solution, however its runs are cut, so it has nothing against learning.
        let is_stateful = layout.is_stateful;
        layout.demand(Demand::SinglePass("a restart schedule"));
        (layout.is_stateful, layout.has_scopes) = (is_stateful, true);
        layout.add(
            Turns {
                accounts,
                shared,
                kept,
                decisions_start,
                greedy_values: None,
                run: None,
                credit: 0.0,
                improved_at: 0,
            },
            next,
        )
    })
}

struct Shared {
    /// They are made for the first round.
    neighbourhoods: Option<Neighbourhoods>,
    turn: Turn,
    /// While solutions are listed, the decisions of the one that was found before.
    first_solution: Option<Vec<i64>>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Turn {
    Complete,
    Round,
    /// By how much it must improve.
    Leap(i64),
    /// The last run of a satisfaction problem.
    Listing,
}

/// An arm, and its complete runs so far.
struct Account {
    body: Address,
    narrowed: Address,
    cutoff: Cutoff,
    kind: Kind,
    runs: u32,
    work: u64,
}

/// A run, with the counts of the whole search at its start.
struct Run {
    turn: Turn,
    arm: usize,
    failure_limit: u64,
    work_limit: u64,
    failures: u64,
    solutions: u64,
    work: u64,
    incumbent: Option<i64>,
    is_cut: bool,
}

impl Run {
    /// By how much the objective has improved since it began.
    fn gain(&self, node: &Node) -> u64 {
        self.incumbent.zip(node.incumbent).map_or(0, |(before, after)| before.abs_diff(after))
    }
}

struct Turns {
    accounts: Vec<Account>,
    shared: Rc<RefCell<Shared>>,
    kept: Vec<View>,
    /// Where the values of the decisions start in the last solution.
    decisions_start: usize,
    greedy_values: Option<Vec<(usize, i64)>>,
    run: Option<Run>,
    /// The work that the rounds have earned.
    credit: f64,
    /// The work of the whole search when a round last improved, or the first solution came.
    improved_at: u64,
}

impl Turns {
    fn settle(&mut self, run: &Run, node: &Node) {
        let now = node.solver.work();
        let (work, has_improved) = (now - run.work, node.statistics.solutions > run.solutions);
        if has_improved && (run.turn == Turn::Round || run.incumbent.is_none()) {
            self.improved_at = now;
        }
        if run.turn == Turn::Complete {
            self.accounts[run.arm].work += work;
            let share = if now <= 2 * self.improved_at { SHARE_WHILE_IMPROVING } else { SHARE_WHEN_STALLED };
            self.credit = if node.incumbent.is_some() { self.credit + share * work as f64 } else { 0.0 };
        } else {
            self.credit -= work as f64;
        }
        if let (Turn::Round, Some(neighbourhoods)) = (run.turn, &mut self.shared.borrow_mut().neighbourhoods) {
            neighbourhoods.note(!run.is_cut, run.gain(node), work);
        }
    }

    /// The turn that follows `run`, and its arm.
    fn after(&self, run: &Run, node: &mut Node) -> (Turn, usize) {
        let neighbourhoods = &mut self.shared.borrow_mut().neighbourhoods;
        let solutions = node.statistics.solutions - run.solutions;
        if node.objective.is_none() && solutions > 0 {
            (Turn::Listing, run.arm)
        } else if solutions >= SMALL_STEPS || matches!(run.turn, Turn::Leap(_)) && solutions > 0 {
            (Turn::Leap(i64::try_from(run.gain(node).max(1)).unwrap_or(i64::MAX).saturating_mul(2)), run.arm)
        } else if let Some(untried) = self.accounts.iter().position(|account| account.runs == 0) {
            (Turn::Complete, untried)
        } else if self.credit > 0.0 && node.statistics.solutions > 0 && !self.kept.is_empty() {
            let make = || Neighbourhoods::new(self.kept.clone(), self.accounts.len(), node.solver);
            (Turn::Round, neighbourhoods.get_or_insert_with(make).draw(&mut node.random))
        } else {
            let used = |&arm: &usize| (self.accounts[arm].work as f64 / self.accounts[arm].kind.weight()).to_bits();
            (Turn::Complete, (0..self.accounts.len()).min_by_key(used).unwrap_or(0))
        }
    }
}

impl Step for Turns {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let (turn, arm) = match self.run.take().filter(|_| node.position.cursor > 0) {
            Some(run) => {
                self.settle(&run, node);
                if node.objective.is_some() || node.statistics.solutions == 0 {
                    node.solver.learn_from_root();
                }
                self.after(&run, node)
            }
            None => {
                node.open_scope();
                (Turn::Complete, 0)
            }
        };
        let (account, shared) = (&mut self.accounts[arm], &mut *self.shared.borrow_mut());
        shared.turn = turn;
        shared.first_solution =
            (turn == Turn::Listing).then(|| node.memory.last_solution[self.decisions_start..].to_vec());
        let (body, allowed) = match turn {
            Turn::Complete => (account.body, account.cutoff.of_run(account.runs)),
            Turn::Round | Turn::Leap(_) => (account.narrowed, FAILURES_IN_A_ROUND),
            Turn::Listing => (account.body, u64::MAX),
        };
        if let Some(objective) = node.objective.filter(|_| matches!(account.kind, Kind::Greedy))
            && (turn != Turn::Complete || account.runs % RUNS_BETWEEN_GREEDY_STARTS == 1)
        {
            let values = self.greedy_values.get_or_insert_with(|| greedy_values(objective.cost(), node.solver));
            values.iter().for_each(|&(variable, value)| node.solver.set_phase(variable, value));
        }
        account.runs += u32::from(turn == Turn::Complete);
        let is_long = turn == Turn::Complete && !account.kind.is_relaxed();
        let (work, turns_in_search) =
            (node.solver.work(), if is_long { COMPLETE_RUNS_IN_SEARCH } else { OTHER_TURNS_IN_SEARCH });
        self.run = Some(Run {
            turn,
            arm,
            failure_limit: node.statistics.failures.saturating_add(allowed),
            failures: node.statistics.failures,
            work_limit: work + WORK_OF_A_TURN.max(work / turns_in_search),
            solutions: node.statistics.solutions,
            work,
            incumbent: node.incumbent,
            is_cut: false,
        });
        let scope = node.position.scope;
        node.backjumps_in = (turn != Turn::Listing).then_some(scope);
        Ok(Flow::Attempt { body, scope, catches: body == account.narrowed })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Some(run) = self.run.as_mut().filter(|run| run.turn != Turn::Listing) else { return Ok(Flow::Next) };
        let most_solutions = if node.objective.is_some() { SMALL_STEPS } else { 1 };
        let is_diving = node.statistics.solutions == 0
            && node.statistics.failures < run.failures + FEW_FAILURES
            && !self.accounts[run.arm].kind.is_relaxed();
        run.is_cut = node.statistics.failures > run.failure_limit
            || node.solver.work() > run.work_limit && !is_diving
            || node.statistics.solutions - run.solutions >= most_solutions;
        if run.is_cut {
            node.solver.save_phases();
            return Ok(Flow::Abandon(node.position.scope));
        }
        Ok(Flow::Next)
    }
}

/// The first step of a round or a leap.
struct Narrow(Rc<RefCell<Shared>>);

impl Step for Narrow {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.scopes[node.position.catcher].is_pruned = true;
        match &*self.0.borrow() {
            &Shared { turn: Turn::Leap(gain), .. } => leap(gain, node)?,
            Shared { neighbourhoods: Some(neighbourhoods), .. } => {
                keep(neighbourhoods.kept(&node.memory.solution, node.solver, &mut node.random), node)?;
            }
            _ => {}
        }
        Ok(Flow::Next)
    }
}

/// Keeps the first solution from being listed again.
struct SkipFirst {
    shared: Rc<RefCell<Shared>>,
    decisions: Vec<View>,
}

impl Step for SkipFirst {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let is_same = |first: &Vec<i64>| {
            self.decisions.iter().zip(first).all(|(&decision, &value)| node.solver.value(decision) == Some(value))
        };
        if self.shared.borrow().first_solution.as_ref().is_some_and(is_same) {
            node.note_cut(Motive::Repeat);
            Err(Stop::Failed)
        } else {
            Ok(Flow::Next)
        }
    }
}
