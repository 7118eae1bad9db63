//! How each kind of node looks, on the page and in the pictures.

use super::tree::Tally;
use crate::explore::record::{Kind, Recording};

pub const FAINT: &str = "#66707c";
pub const EDGE: &str = "#9aa3ad";

const CIRCLE: &str = "m-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z";
const SQUARE: &str = "m-6-6h12v12h-12z";
const DIAMOND: &str = "m0-11l11 11-11 11-11-11z";
const CROSS: &str = "m0-3l4-4 3 3-4 4 4 4-3 3-4-4-4 4-3-3 4-4-4-4 3-3z";
const TRIANGLE: &str = "m0-8l11 19h-22z";

/// What a node or a folded subtree is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Choice,
    Failure,
    Solution,
    Pruned,
    FailedSubtree,
    UnfinishedSubtree,
    SolvedSubtree,
}

pub struct Look {
    /// Its class in an SVG, and its key in a page.
    pub key: &'static str,
    /// For one, and for several.
    pub names: [&'static str; 2],
    pub colour: &'static str,
    /// An SVG path from the centre.
    pub outline: &'static str,
}

impl Mark {
    pub const OF_NODES: [Mark; 4] = [Mark::Choice, Mark::Failure, Mark::Solution, Mark::Pruned];
    pub const OF_SUBTREES: [Mark; 3] = [Mark::FailedSubtree, Mark::UnfinishedSubtree, Mark::SolvedSubtree];

    pub fn of_node(recording: &Recording, node: usize) -> Mark {
        match recording.nodes[node].kind {
            Kind::Choice => Mark::Choice,
            Kind::Failure => Mark::Failure,
            Kind::Solution => Mark::Solution,
            Kind::Pruned => Mark::Pruned,
        }
    }

    pub fn of_subtree(tally: Tally) -> Mark {
        match tally {
            Tally { solutions: 1.., .. } => Mark::SolvedSubtree,
            Tally { unfinished: 1.., .. } => Mark::UnfinishedSubtree,
            _ => Mark::FailedSubtree,
        }
    }

    pub fn look(self) -> Look {
        let (blue, red, green, grey) = ("#2166ac", "#d1422f", "#0a9454", "#7a828c");
        let (key, names, colour, outline) = match self {
            Mark::Choice => ("choice", ["choice", "choices"], blue, CIRCLE),
            Mark::Failure => ("failure", ["failure", "failures"], red, SQUARE),
            Mark::Solution => ("solution", ["solution", "solutions"], green, DIAMOND),
            Mark::Pruned => ("pruned", ["node cut off by a limit", "nodes cut off by a limit"], grey, CROSS),
            Mark::FailedSubtree => ("failed", ["failed subtree"; 2], red, TRIANGLE),
            Mark::UnfinishedSubtree => ("unfinished", ["subtree not searched to its end"; 2], grey, TRIANGLE),
            Mark::SolvedSubtree => ("solved", ["subtree with solutions"; 2], green, TRIANGLE),
        };
        Look { key, names, colour, outline }
    }
}

/// With a comma between thousands.
pub fn grouped(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub fn counted(number: usize, names: [&str; 2]) -> String {
    format!("{} {}", grouped(number), names[usize::from(number != 1)])
}
