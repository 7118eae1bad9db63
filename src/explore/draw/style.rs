//! How each kind of node looks, on the page and in the pictures.

use super::tree::Tally;
use crate::explore::record::{Kind, Recording};
use crate::explore::words::CauseKind;

pub const FAINT: &str = "#66707c";
pub const EDGE: &str = "#9aa3ad";
const BLUE: &str = "#2166ac";
const RED: &str = "#d1422f";
const GREEN: &str = "#0a9454";
const GREY: &str = "#7a828c";
const PURPLE: &str = "#7b3fb0";
const ORANGE: &str = "#d97a00";
const SLATE: &str = "#34495e";
const BROWN: &str = "#8c5a2b";

const CIRCLE: &str = "m-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z";
const SQUARE: &str = "m-6-6h12v12h-12z";
const LETTERED: &str = "m-7-7h14v14h-14z";
const DIAMOND: &str = "m0-11l11 11-11 11-11-11z";
const CROSS: &str = "m0-3l4-4 3 3-4 4 4 4-3 3-4-4-4 4-3-3 4-4-4-4 3-3z";
const TRIANGLE: &str = "m0-8l11 19h-22z";

/// What a node or a folded subtree is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Choice,
    BySbds,
    ByLds,
    ByNogood,
    ByBound,
    Failure,
    Solution,
    PrunedByLds,
    Pruned,
    FailedSubtree,
    UnfinishedSubtree,
    SolvedSubtree,
}

pub struct Look {
    /// Its class in an SVG, and its key in a page.
    pub key: &'static str,
    /// The key of the plain mark for its kind of node.
    pub kind: &'static str,
    /// For one, and for several.
    pub names: [&'static str; 2],
    pub colour: &'static str,
    /// An SVG path from the centre.
    pub outline: &'static str,
    /// Written on it, so that it can be told apart without colours.
    pub letter: &'static str,
}

impl Mark {
    pub const OF_NODES: [Mark; 9] = [
        Mark::Choice,
        Mark::BySbds,
        Mark::ByLds,
        Mark::ByNogood,
        Mark::ByBound,
        Mark::Failure,
        Mark::Solution,
        Mark::PrunedByLds,
        Mark::Pruned,
    ];
    pub const OF_SUBTREES: [Mark; 3] = [Mark::FailedSubtree, Mark::UnfinishedSubtree, Mark::SolvedSubtree];

    pub fn of_node(recording: &Recording, node: usize) -> Mark {
        match (recording.nodes[node].kind, recording.cause(node).map(|cause| cause.kind)) {
            (Kind::Choice, _) => Mark::Choice,
            (Kind::Failure, Some(CauseKind::Sbds)) => Mark::BySbds,
            (Kind::Failure, Some(CauseKind::Lds)) => Mark::ByLds,
            (Kind::Failure, Some(CauseKind::Nogood)) => Mark::ByNogood,
            (Kind::Failure, Some(CauseKind::Bound)) => Mark::ByBound,
            (Kind::Failure, _) => Mark::Failure,
            (Kind::Solution, _) => Mark::Solution,
            (Kind::Pruned, Some(CauseKind::Lds)) => Mark::PrunedByLds,
            (Kind::Pruned, _) => Mark::Pruned,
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
        let plain = |key, names, colour, outline| Look { key, kind: key, names, colour, outline, letter: "" };
        let failure =
            |key, names, colour, letter| Look { key, kind: "failure", names, colour, outline: LETTERED, letter };
        match self {
            Mark::Choice => plain("choice", ["choice", "choices"], BLUE, CIRCLE),
            Mark::BySbds => failure("sbds", ["failure by sbds", "failures by sbds"], PURPLE, "S"),
            Mark::ByLds => failure("lds", ["failure by lds", "failures by lds"], ORANGE, "L"),
            Mark::ByNogood => failure("nogood", ["failure by a nogood", "failures by a nogood"], SLATE, "N"),
            Mark::ByBound => failure("bound", ["failure by the bound", "failures by the bound"], BROWN, "B"),
            Mark::Failure => plain("failure", ["failure", "failures"], RED, SQUARE),
            Mark::Solution => plain("solution", ["solution", "solutions"], GREEN, DIAMOND),
            Mark::PrunedByLds => Look {
                kind: "pruned",
                ..plain("lds-pruned", ["node cut off by lds", "nodes cut off by lds"], ORANGE, CROSS)
            },
            Mark::Pruned => plain("pruned", ["node cut off by a limit", "nodes cut off by a limit"], GREY, CROSS),
            Mark::FailedSubtree => plain("failed", ["failed subtree"; 2], RED, TRIANGLE),
            Mark::UnfinishedSubtree => plain("unfinished", ["subtree not searched to its end"; 2], GREY, TRIANGLE),
            Mark::SolvedSubtree => plain("solved", ["subtree with solutions"; 2], GREEN, TRIANGLE),
        }
    }
}

/// How many nodes have each mark, in words. That there is no solution is worth saying too.
pub fn census(recording: &Recording) -> Vec<(Mark, String)> {
    let marks: Vec<Mark> = (0..recording.nodes.len()).map(|node| Mark::of_node(recording, node)).collect();
    let entry = |mark: Mark| match marks.iter().filter(|&&it| it == mark).count() {
        0 if mark != Mark::Solution => None,
        count if mark == Mark::Failure && count < recording.count(Kind::Failure) => {
            Some((mark, counted(count, ["other failure", "other failures"])))
        }
        count => Some((mark, counted(count, mark.look().names))),
    };
    Mark::OF_NODES.into_iter().filter_map(entry).collect()
}

/// With a comma between thousands.
pub fn grouped(number: usize) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub fn counted(number: usize, names: [&str; 2]) -> String {
    format!("{} {}", grouped(number), names[usize::from(number != 1)])
}
