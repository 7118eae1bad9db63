//! Threads that each run a search of their own over the same model, and help each other.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::search::engine::{Ending, Options, Outcome, Search};
use crate::search::error::SearchError;
use crate::search::parallel::team::{Member, State, Summary, Team, batch_size};
use crate::search::protocol::{Node, Strategy};
use crate::{Atom, Solver, View};

const NODES_BETWEEN_EXCHANGES: u64 = 32;

/// A member that falls further behind than this misses the oldest.
const NOGOODS_KEPT: usize = 4096;

/// How many batches of solutions may wait for the caller.
const BATCHES_HELD: usize = 16;

/// Runs a search on each of so many threads, until one of them is exhausted.
///
/// `work` is called on each thread, and must give its [`Member`] the same solver and any strategy that leaves out no
/// solution. With an objective, `on_solution` gets each solution that is better than all before it. Without one, the
/// first member to find a solution goes on alone, so that none comes twice.
///
/// # Errors
/// The first that any member meets.
pub fn race(
    threads: usize,
    options: &Options,
    work: impl Fn(Member<'_>) + Sync,
    mut on_solution: impl FnMut(&[i64]) -> ControlFlow<()>,
) -> Result<Summary, SearchError> {
    let team = Team::new(Pool::default(), threads);
    let role = |member: usize, solver: &mut Solver, strategy: Strategy, shown: &[View]| {
        let mut options = team.options_of(member, options);
        options.seed = options.seed.wrapping_add(member as u64);
        solver.set_exporting(true);
        let ending = Search::new(solver, strategy, options).and_then(|mut search| {
            let outcome = Racer { team: &team, member, nogoods_seen: 0 }.run(&mut search, shown);
            team.account(&search.node);
            outcome.map(|()| search.ending().unwrap_or(Ending::Stopped))
        });
        solver.set_exporting(false);
        let mut state = team.lock();
        let is_decisive = match state.work.winner {
            Some(winner) => winner == member,
            None => !matches!(ending, Ok(Ending::Pruned | Ending::Stopped)),
        };
        if is_decisive {
            team.conclude(&mut state, ending);
        }
    };
    team.run(options, &role, work, |_, values| on_solution(values))
}

/// What the members tell each other. A nogood may rest on a bound, but never on one that is better than `best`.
#[derive(Default)]
struct Pool {
    best: Option<Best>,
    /// Without an objective, the member that found a solution first.
    winner: Option<usize>,
    /// Each with its author.
    nogoods: VecDeque<(usize, Box<[Atom]>)>,
    nogoods_ever: usize,
}

/// The best solution, as far as it guides a search.
struct Best {
    objective: i64,
    values: FxHashMap<View, i64>,
    /// The value of each variable, if its finder keeps them.
    solution: Vec<i64>,
}

struct Racer<'t> {
    team: &'t Team<Pool>,
    member: usize,
    nogoods_seen: usize,
}

impl Racer<'_> {
    fn run(&mut self, search: &mut Search, shown: &[View]) -> Result<(), SearchError> {
        while let Some(visit) = search.step()? {
            if visit.outcome == Outcome::Solution {
                let mut state = self.team.lock();
                while state.ready.len() >= BATCHES_HELD * batch_size(shown.len()) && !state.is_over {
                    state = self.team.wait(state);
                }
                if !state.is_over && self.claim(&mut state, &search.node) {
                    self.team.deliver(&mut state, 0, shown.iter().map(|&view| search.solver().min(view)).collect());
                }
                self.exchange(&mut state.work, &mut search.node);
            } else if visit.number.is_multiple_of(NODES_BETWEEN_EXCHANGES) {
                self.exchange(&mut self.team.lock().work, &mut search.node);
            }
        }
        Ok(())
    }

    /// Whether the solution at this node is to be reported.
    fn claim(&self, state: &mut State<Pool>, node: &Node) -> bool {
        let pool = &mut state.work;
        let (Some(objective), Some(value)) = (node.objective, node.incumbent) else {
            if pool.winner.is_none() {
                let others = (0..self.team.size()).filter(|&other| other != self.member);
                others.for_each(|other| self.team.set_interrupt(other, true));
            }
            return *pool.winner.get_or_insert(self.member) == self.member;
        };
        let is_better = pool.best.as_ref().is_none_or(|best| objective.prefers(value, best.objective));
        if is_better {
            let values = node.memory.remembered.iter().map(|&view| (view, node.solver.min(view))).collect();
            pool.best = Some(Best { objective: value, values, solution: node.memory.solution.clone() });
        }
        is_better
    }

    fn exchange(&mut self, pool: &mut Pool, node: &mut Node) {
        if let Some(best) = pool.best.as_ref().filter(|best| node.incumbent != Some(best.objective)) {
            node.incumbent = Some(best.objective);
            if !best.solution.is_empty() {
                node.memory.solution.clone_from(&best.solution);
            }
            if let Some(values) = node.memory.remembered.iter().map(|view| best.values.get(view).copied()).collect() {
                node.memory.last_solution = values;
            }
        }
        for nogood in node.solver.take_exports() {
            if pool.nogoods.len() == NOGOODS_KEPT {
                pool.nogoods.pop_front();
            }
            pool.nogoods.push_back((self.member, nogood));
            pool.nogoods_ever += 1;
        }
        let unseen = pool.nogoods.iter().rev().take(pool.nogoods_ever - self.nogoods_seen);
        unseen.filter(|(author, _)| *author != self.member).for_each(|(_, nogood)| node.solver.import(nogood));
        self.nogoods_seen = pool.nogoods_ever;
    }
}
