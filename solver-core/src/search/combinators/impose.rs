//! A constraint that waits for the search to get to it.

use crate::Atom;
use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};

/// Makes `atom` true and propagates, without branching.
pub fn impose(atom: Atom) -> Strategy {
    Strategy::from_step(Impose(atom))
}

struct Impose(Atom);

impl Step for Impose {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.impose(self.0)?;
        Ok(Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}
