//! Branching that follows the conflicts, for a model whose own search is missing or poor.

use super::guided::guided_decision;
use crate::search::protocol::{Address, Children, Flow, Node, Step, Stop, Strategy};
use crate::{Solver, View};

/// Which side of an atom a search tries first.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarity {
    /// That of the last solution, if there is one.
    Solution,
    /// The one that it had last.
    Saved,
}

/// Branches on the atoms of `variables` that recent conflicts have involved most, towards the last solution, until all are
/// fixed. It needs learning to see the conflicts, and restarts to act on them.
pub fn label_by_activity(variables: impl Into<Vec<View>>) -> Strategy {
    branch_by_activity(variables.into(), Polarity::Solution)
}

/// As [`label_by_activity`]. Where a strategy has several of these, each branches on the active atoms of all.
pub fn branch_by_activity(variables: Vec<View>, polarity: Polarity) -> Strategy {
    by_activity(variables, polarity, false)
}

/// The same for variables that follow from others. It does nothing once a satisfaction problem has a solution, since
/// branching on them could list a solution twice.
pub fn complete_by_activity(variables: Vec<View>) -> Strategy {
    by_activity(variables, Polarity::Saved, true)
}

fn by_activity(variables: Vec<View>, polarity: Polarity, is_auxiliary: bool) -> Strategy {
    let views: Vec<View> = variables.iter().map(|view| View::of_variable(view.variable())).collect();
    Strategy::new(move |layout, next| {
        (layout.is_adaptive, layout.memory.wants_solutions) = (true, true);
        layout.followed.extend(&views);
        layout.add(ByActivity { views, polarity, is_auxiliary, is_listing: false }, next)
    })
}

/// The variables before the cursor are fixed.
struct ByActivity {
    views: Vec<View>,
    polarity: Polarity,
    is_auxiliary: bool,
    is_listing: bool,
}

impl Step for ByActivity {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.objective.is_none() && node.statistics.solutions > 0 {
            if self.is_auxiliary {
                return Ok(Flow::Next);
            } else if !std::mem::replace(&mut self.is_listing, true) {
                node.solver.follow_only(&self.views);
            }
        }
        let solution = if self.polarity == Polarity::Solution { &node.memory.solution[..] } else { &[] };
        let guide =
            |variable, solver: &Solver| solution.get(variable).copied().unwrap_or_else(|| solver.phase(variable));
        let decision = guided_decision(node.solver, &self.views, &mut node.position.cursor, guide);
        Ok(decision.map_or(Flow::Next, |atom| Flow::Branch(Children::Revisable(atom))))
    }
}

/// Runs `first` and `second` in turn, one each time that the search comes here, as it does after a restart.
pub fn alternate(first: Strategy, second: Strategy) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.is_adaptive = true;
        let second = layout.lay_out(second, next);
        let first = layout.lay_out(first, next);
        layout.add(Alternate([second, first]), next)
    })
}

struct Alternate([Address; 2]);

impl Step for Alternate {
    fn run(&mut self, _: &mut Node) -> Result<Flow, Stop> {
        self.0.reverse();
        Ok(Flow::Jump(self.0[0]))
    }
}
