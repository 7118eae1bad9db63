//! What the pictures have in common.

use crate::explore::record::{Kind, Recording};
use crate::explore::words::shortened;
use crate::flat::Score;

const LONGEST_LABEL: usize = 48;

pub const KINDS: [Kind; 4] = [Kind::Choice, Kind::Failure, Kind::Solution, Kind::Pruned];

pub fn name(kind: Kind) -> &'static str {
    match kind {
        Kind::Choice => "choice",
        Kind::Failure => "failure",
        Kind::Solution => "solution",
        Kind::Pruned => "pruned",
    }
}

pub fn colour(kind: Kind) -> &'static str {
    match kind {
        Kind::Choice => "#2166ac",
        Kind::Failure => "#d1422f",
        Kind::Solution => "#12915a",
        Kind::Pruned => "#7a828c",
    }
}

/// The text on the edge to a node.
pub fn label(recording: &Recording, node: usize) -> String {
    if node == 0 { String::new() } else { shortened(recording.edge(node).label.clone(), LONGEST_LABEL) }
}

/// The objective, if the node is a solution that has one.
pub fn objective(recording: &Recording, node: usize) -> Option<Score> {
    let found = recording.objectives.binary_search_by_key(&(node as u32), |solution| solution.0);
    found.ok().map(|position| recording.objectives[position].1)
}
