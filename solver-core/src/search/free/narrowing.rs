//! What a run assumes that only looks for a better solution.

use crate::Atom;
use crate::search::protocol::{Node, Stop};

/// Asks for an objective that is better by `gain`, but at most half of the way to the best value that is left.
pub(super) fn leap(gain: i64, node: &mut Node) -> Result<(), Stop> {
    let Some(cost) = node.objective.map(|objective| objective.cost()) else { return Ok(()) };
    let (least, most) = node.solver.bounds(cost);
    node.impose(cost.at_most(most - gain.min((most - least) / 2)))
}

/// Assumes each atom in turn. It stops before one that fails, since that is where the solution must change.
pub(super) fn keep(kept: Vec<Atom>, node: &mut Node) -> Result<(), Stop> {
    for atom in kept {
        if node.solver.truth(atom).is_none() {
            let level = node.solver.checkpoint();
            if !node.survives(atom)? {
                node.solver.backtrack_to(level);
                break;
            }
        }
    }
    node.propagate()
}
