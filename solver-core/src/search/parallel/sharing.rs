//! Threads that explore one tree, and report what one thread would.
//!
//! A member takes the first piece that waits and explores it for one turn. Then it hands over its open nodes as pieces
//! and takes the first again. An idle member steals by ending the others' turns early. So all work near the place where
//! one thread would be: little is wasted when the first solution ends the search, and few solutions wait for their turn.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::search::engine::{self, Ending, Options, Outcome};
use crate::search::error::SearchError;
use crate::search::parallel::explorer::Explorer;
use crate::search::parallel::hindrance::Hindrance;
use crate::search::parallel::ledger::{Findings, Ledger};
use crate::search::parallel::piece::Piece;
use crate::search::parallel::team::{Member, State, Summary, Team, batch_size};
use crate::search::protocol::{Stop, Strategy};
use crate::{Halt, Solver, View};

/// A turn is this share of the nodes since the last improvement, which bounds the share of work that can be wasted.
const TURN_SHARE: u64 = 128;

/// The nodes of a turn, unless a member is idle.
const SHORTEST_TURN: u64 = 128;
const LONGEST_TURN: u64 = 1 << 16;

/// The nodes of a turn that is ended early: this many, and more where a hand-over costs more.
const NODES_BEFORE_THEFT: u64 = 8;
const VARIABLES_PER_NODE: u64 = 64;

/// How many batches of solutions may wait, for each member.
const BATCHES_HELD: usize = 16;

/// Explores `pieces` on so many threads, and calls `on_solution` with the number of a piece and a solution in it.
///
/// `work` is called on each thread, and must give its [`Member`] the solver and the strategy that were cut. If the cut
/// had no [`Hindrance`], the solutions and their order are those of a [`Search`](crate::search::Search) over the pieces.
///
/// # Errors
/// The one that a `Search` would meet first.
pub fn share(
    pieces: Vec<Piece>,
    threads: usize,
    options: &Options,
    work: impl Fn(Member<'_>) + Sync,
    on_solution: impl FnMut(usize, &[i64]) -> ControlFlow<()>,
) -> Result<Summary, SearchError> {
    let team = Team::new(Work { ledger: Ledger::new(pieces), has_pruned: false }, threads);
    let sharing = Sharing { team, options, is_work_wanted: AtomicBool::new(false) };
    sharing.pass_on(&mut sharing.team.lock());
    let role =
        |member, solver: &mut Solver, strategy, shown: &[View]| sharing.take_part(member, solver, strategy, shown);
    sharing.team.run(options, &role, work, on_solution)
}

struct Work {
    ledger: Ledger,
    has_pruned: bool,
}

struct Sharing<'o> {
    team: Team<Work>,
    options: &'o Options,
    is_work_wanted: AtomicBool,
}

/// The bounds of one turn.
struct Turn {
    least_nodes: u64,
    most_nodes: u64,
    most_solutions: usize,
}

impl Sharing<'_> {
    fn take_part(&self, member: usize, solver: &mut Solver, strategy: Strategy, shown: &[View]) {
        let options = self.team.options_of(member, self.options);
        solver.set_interrupt_flag(Arc::clone(&options.limits.interrupt));
        let conclude = |ending| self.team.conclude(&mut self.team.lock(), ending);
        match solver.propagate() {
            Ok(()) => {}
            Err(Halt::Conflict) => return conclude(Ok(Ending::Exhausted)),
            Err(Halt::Interrupted) => return,
        }
        let layout = match engine::lay_out(strategy, &options, solver) {
            Ok(layout) => layout,
            Err(error) => return conclude(Err(error)),
        };
        if let Some(Hindrance::Indivisible(what)) = Hindrance::of(&layout.0, &options) {
            return conclude(Err(SearchError::Refused(format!("a search with {what} cannot be shared"))));
        }
        let mut explorer = Explorer::new(solver, layout, &options);
        self.take_turns(member, &mut explorer, shown);
        self.team.account(&explorer.node);
    }

    fn take_turns(&self, member: usize, explorer: &mut Explorer, shown: &[View]) {
        let batch = batch_size(shown.len());
        let least_nodes = NODES_BEFORE_THEFT + explorer.node.solver.variable_count() as u64 / VARIABLES_PER_NODE;
        let mut nodes_at_improvement = 0;
        while let Some((piece, incumbent)) = self.next_piece(member, batch * BATCHES_HELD * self.team.size()) {
            let statistics = explorer.node.statistics;
            if incumbent != explorer.node.incumbent {
                nodes_at_improvement = statistics.nodes;
            }
            let most_nodes =
                ((statistics.nodes - nodes_at_improvement) / TURN_SHARE).clamp(SHORTEST_TURN, LONGEST_TURN);
            // The caller may want just a few solutions, so the first are passed on at once.
            let most_solutions = (statistics.solutions / 4).clamp(1, batch as u64) as usize;
            let turn = Turn { least_nodes, most_nodes, most_solutions };

            let mut findings = Findings::default();
            let begun = explorer.begin(&piece, incumbent);
            findings.stop = begun.and_then(|()| self.explore(explorer, &turn, shown, &mut findings)).err();
            findings.has_pruned = explorer.has_pruned();
            let rest = if findings.stop.is_none() { explorer.hand_over() } else { Vec::new() };
            if findings.improvement.is_some() {
                nodes_at_improvement = explorer.node.statistics.nodes;
            }

            let mut state = self.team.lock();
            state.work.ledger.settle(member, findings, rest, |other| self.team.set_interrupt(other, true));
            self.pass_on(&mut state);
        }
    }

    /// Waits for a piece, unless the search is over. About `room` solutions may be held for the caller.
    fn next_piece(&self, member: usize, room: usize) -> Option<(Piece, Option<i64>)> {
        let mut state = self.team.lock();
        while !state.is_over {
            let may_look_ahead = state.ready.len() + state.work.ledger.held < room;
            if state.ready.len() < room
                && let Some(taken) = state.work.ledger.take(member, may_look_ahead)
            {
                self.team.set_interrupt(member, false);
                if state.idle == 0 && self.is_work_wanted.load(Ordering::Relaxed) {
                    self.is_work_wanted.store(false, Ordering::Relaxed);
                }
                return Some(taken);
            }
            self.is_work_wanted.store(may_look_ahead, Ordering::Relaxed);
            state = self.team.wait(state);
        }
        None
    }

    fn explore(
        &self,
        explorer: &mut Explorer,
        turn: &Turn,
        shown: &[View],
        findings: &mut Findings,
    ) -> Result<(), Stop> {
        let mut nodes = 0;
        while let Some(outcome) = explorer.visit()? {
            if outcome == Outcome::Solution {
                findings.solutions.push(shown.iter().map(|&view| explorer.node.solver.min(view)).collect());
                findings.improvement = explorer.node.incumbent;
                if findings.improvement.is_some() || findings.solutions.len() >= turn.most_solutions {
                    break;
                }
            }
            nodes += 1;
            if nodes >= turn.least_nodes && (nodes >= turn.most_nodes || self.is_work_wanted.load(Ordering::Relaxed)) {
                break;
            }
        }
        Ok(())
    }

    /// Passes on the findings that nothing unfinished precedes.
    fn pass_on(&self, state: &mut State<Work>) {
        while let Some((origin, findings)) = state.work.ledger.next_done() {
            findings.solutions.into_iter().for_each(|values| self.team.deliver(state, origin, values));
            state.work.has_pruned |= findings.has_pruned;
            if let Some(stop) = findings.stop {
                // Nothing after a gap may be passed on.
                state.work.ledger = Ledger::new(Vec::new());
                self.team
                    .conclude(state, if let Stop::Error(error) = stop { Err(*error) } else { Ok(Ending::Stopped) });
            }
        }
        if state.work.ledger.is_empty() {
            let ending = if state.work.has_pruned { Ending::Pruned } else { Ending::Exhausted };
            self.team.conclude(state, Ok(ending));
        }
        self.team.wake_members(state);
    }
}
