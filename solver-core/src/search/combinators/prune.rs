//! The two ways to cut a node.

use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};

/// Cuts the tree below the node, which leaves the search around it not exhaustive.
///
/// The nearest [`portfolio`](crate::search::portfolio) or [`restart`](crate::search::restart) that holds it may
/// make up for that by searching again.
pub fn prune() -> Strategy {
    Strategy::from_step(Prune)
}

/// Declares that the node has no solution. The search stays exhaustive.
pub fn fail() -> Strategy {
    Strategy::from_step(Fail)
}

struct Prune;

impl Step for Prune {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(Flow::Prune(Some(node.position.catcher)))
    }

    fn cuts(&self) -> bool {
        true
    }
}

struct Fail;

impl Step for Fail {
    fn run(&mut self, _: &mut Node) -> Result<Flow, Stop> {
        Err(Stop::Failed)
    }

    fn cuts(&self) -> bool {
        true
    }

    fn is_static(&self) -> bool {
        true
    }
}
