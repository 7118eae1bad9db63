//! Runs that each start from assumptions of their own, chosen in the light of the run before.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use rand::RngExt;

use crate::search::branching::complete;
use crate::search::combinators::restart_schedule::Cutoff;
use crate::search::protocol::{Address, Demand, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Domains, View};

/// A proof is tried after this many runs in a row without a solution, and again whenever their number has doubled.
const RUNS_BEFORE_PROOF: u64 = 32;

/// What a proof may fail beyond its share of the failures since the last solution.
const LEAST_PROOF_FAILURES: u64 = 100;

/// How a run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunEnd {
    /// At its first solution.
    Solved,
    /// Its assumptions leave no solution, or no better one.
    Exhausted,
    /// By the cutoff, or with a part of its tree pruned.
    Undecided,
}

/// Decides what each run of [`steered`] assumes.
pub trait Steering {
    /// The variables whose values it wants from each solution.
    fn remembered(&self) -> Vec<View>;

    /// Whether it ever draws a number.
    fn is_random(&self) -> bool;

    /// The assumptions of the next run, or `None` to declare the search complete. `solution` has the remembered values
    /// of the last solution, and is empty before the first.
    fn next_run(
        &mut self,
        last: Option<RunEnd>,
        solution: &[i64],
        draw: &mut dyn FnMut(RangeInclusive<i64>) -> i64,
    ) -> Option<Vec<Atom>>;

    /// Shows a node of the run.
    fn see(&mut self, domains: &Domains);
}

/// When a run of [`steered`] gives up.
#[derive(Clone, Copy, Debug)]
pub enum Patience {
    /// Never.
    Endless,
    /// At the cutoff.
    Until(Cutoff),
    /// Never, but at the cutoff it starts again under the same assumptions.
    Renewed(Cutoff),
}

/// Runs `body` up to a solution again and again, as `steering` says. Then `rest`, which must have all other variables,
/// gets the least values that it can.
///
/// The search is exhaustive if `steering` says so, or if no solution is left under any assumptions. To find that out, a
/// run is now and then made without them, and neither `steering` nor the caller hears of its solution.
pub fn steered(steering: impl Steering + 'static, patience: Patience, body: Strategy, rest: Vec<View>) -> Strategy {
    Strategy::new(move |layout, next| {
        let remembered = steering.remembered();
        let start = layout.remember(&remembered);
        let run = Rc::new(RefCell::new(Run { steering: Box::new(steering), assumptions: Vec::new(), is_proof: false }));
        let leave = Strategy::from_step(Leave(Rc::clone(&run)));
        let end = layout.lay_out_in_scope(leave, next);
        let completion = layout.lay_out(complete(rest), end);
        let body = layout.lay_out(body, completion);
        let enter = layout.add(Enter(Rc::clone(&run)), body);
        // A nogood holds under any assumptions, so there is nothing here against learning.
        let (is_adaptive, is_stateful) = (layout.is_adaptive, layout.is_stateful);
        layout.demand(Demand::SinglePass("`on_restart`"));
        layout.is_stateful = is_stateful;
        let remembered = start..start + remembered.len();
        layout.add(Runs { run, enter, patience, remembered, is_adaptive, course: Course::default() }, next)
    })
}

struct Run {
    steering: Box<dyn Steering>,
    /// During a proof, those of the run that is to follow it.
    assumptions: Vec<Atom>,
    is_proof: bool,
}

struct Enter(Rc<RefCell<Run>>);

impl Step for Enter {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        // However this run ends, `Runs` is to decide what follows.
        node.scopes[node.position.scope].is_pruned = true;
        let run = &mut *self.0.borrow_mut();
        if !run.is_proof {
            run.assumptions.iter().try_for_each(|&atom| node.assume(atom))?;
            node.propagate()?;
            run.steering.see(node.solver);
        }
        Ok(Flow::Next)
    }
}

struct Leave(Rc<RefCell<Run>>);

impl Step for Leave {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let run = &mut *self.0.borrow_mut();
        if run.is_proof {
            // `Runs` tells by this count that the proof has met a solution.
            node.scopes[node.position.scope].counts.solutions += 1;
            return Ok(Flow::Abandon(node.position.scope));
        }
        run.steering.see(node.solver);
        Ok(Flow::Next)
    }
}

struct Runs {
    run: Rc<RefCell<Run>>,
    enter: Address,
    patience: Patience,
    /// Where the steering's values are in the last solution.
    remembered: std::ops::Range<usize>,
    /// Whether the body may act differently under the same assumptions.
    is_adaptive: bool,
    course: Course,
}

#[derive(Default)]
struct Course {
    /// How many cutoffs have been used.
    number: u32,
    /// The failures of the whole search past which this run ends.
    failure_limit: u64,
    is_cut_off: bool,
    solutions_before: u64,
    /// The runs and the failures since the last solution.
    fruitless: u64,
    failures_at_solution: u64,
    /// Whether a solution is known to be left, so that no proof can succeed.
    is_unprovable: bool,
    /// Whether all further runs would be the last one again.
    is_stuck: bool,
}

impl Step for Runs {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor == 0 {
            node.open_scope();
            return self.follow(None, node);
        }
        let is_pruned = std::mem::take(&mut node.scopes[node.position.catcher].is_pruned);
        let has_reached_end = std::mem::take(&mut node.scopes[node.position.scope].counts.solutions) > 0;
        let is_exhausted = !(has_reached_end || is_pruned || self.course.is_cut_off);
        if std::mem::take(&mut self.run.borrow_mut().is_proof) {
            self.course.is_unprovable = has_reached_end;
            return match (is_exhausted, self.course.is_stuck) {
                (true, _) => Err(Stop::Failed),
                (_, true) => Ok(Flow::Prune(Some(node.position.catcher))),
                _ => Ok(self.attempt_by_schedule(node)),
            };
        }
        match self.patience {
            _ if node.statistics.solutions > self.course.solutions_before => self.follow(Some(RunEnd::Solved), node),
            Patience::Renewed(_) if self.course.is_cut_off => Ok(self.attempt_by_schedule(node)),
            _ => self.follow(Some(if is_exhausted { RunEnd::Exhausted } else { RunEnd::Undecided }), node),
        }
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.statistics.solutions > self.course.solutions_before {
            return Ok(Flow::Abandon(node.position.scope));
        }
        if node.statistics.failures > self.course.failure_limit {
            self.course.is_cut_off = true;
            return Ok(Flow::Abandon(node.position.scope));
        }
        let run = &mut *self.run.borrow_mut();
        if !run.is_proof {
            run.steering.see(node.solver);
        }
        Ok(Flow::Next)
    }
}

impl Runs {
    /// Asks for the next run, and starts it or a proof.
    fn follow(&mut self, last: Option<RunEnd>, node: &mut Node) -> Result<Flow, Stop> {
        let repeats = {
            let run = &mut *self.run.borrow_mut();
            let solution = node.memory.last_solution.get(self.remembered.clone()).unwrap_or_default();
            let next = run.steering.next_run(last, solution, &mut |values| node.random.random_range(values));
            // With no retry to follow, a failure leaves the search exhausted.
            let before = std::mem::replace(&mut run.assumptions, next.ok_or(Stop::Failed)?);
            before == run.assumptions && !run.steering.is_random()
        };
        let course = &mut self.course;
        let is_same_tree = repeats && !self.is_adaptive;
        course.is_stuck = match last {
            None => return Ok(self.attempt_by_schedule(node)),
            Some(RunEnd::Solved) => is_same_tree && node.objective.is_none(),
            Some(RunEnd::Exhausted) => repeats,
            Some(RunEnd::Undecided) => is_same_tree && !course.is_cut_off,
        };
        course.fruitless += 1;
        if last == Some(RunEnd::Solved) {
            (course.fruitless, course.failures_at_solution) = (0, node.statistics.failures);
            course.is_unprovable = node.objective.is_none();
        }
        let is_constant = matches!(self.patience, Patience::Until(Cutoff::Constant(_)));
        let would_be_cut_again = is_same_tree && is_constant && last == Some(RunEnd::Undecided);
        Ok(match self.proof_allowance(last, node) {
            Some(allowed) => {
                self.run.borrow_mut().is_proof = true;
                self.attempt(allowed, node)
            }
            None if self.course.is_stuck => Flow::Prune(Some(node.position.catcher)),
            None if would_be_cut_again => self.attempt(u64::MAX, node),
            None => self.attempt_by_schedule(node),
        })
    }

    /// The failures for a proof, if it is time for one.
    fn proof_allowance(&self, last: Option<RunEnd>, node: &Node) -> Option<u64> {
        let Course { fruitless, failures_at_solution, is_unprovable, is_stuck, .. } = self.course;
        let spent = node.statistics.failures - failures_at_solution;
        let share = match last {
            _ if is_unprovable => return None,
            _ if is_stuck => u64::MAX,
            _ if !fruitless.is_power_of_two() => return None,
            // Most likely the model has no solution at all.
            Some(RunEnd::Exhausted) if node.statistics.solutions == 0 => spent.saturating_mul(2),
            _ if fruitless >= RUNS_BEFORE_PROOF => spent / 8,
            _ => return None,
        };
        Some(share.saturating_add(LEAST_PROOF_FAILURES))
    }

    fn attempt_by_schedule(&mut self, node: &Node) -> Flow {
        let allowed = match self.patience {
            Patience::Endless => u64::MAX,
            Patience::Until(cutoff) | Patience::Renewed(cutoff) => cutoff.of_run(self.course.number),
        };
        self.course.number = self.course.number.saturating_add(1);
        self.attempt(allowed, node)
    }

    fn attempt(&mut self, allowed: u64, node: &Node) -> Flow {
        self.course.failure_limit = node.statistics.failures.saturating_add(allowed);
        (self.course.solutions_before, self.course.is_cut_off) = (node.statistics.solutions, false);
        Flow::Attempt { body: self.enter, scope: node.position.scope, catches: false }
    }
}
