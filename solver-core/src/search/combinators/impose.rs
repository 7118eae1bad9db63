//! A constraint that waits for the search to get to it.

use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Domains, View};

/// Makes `atom` true and propagates, without branching.
pub fn impose(atom: Atom) -> Strategy {
    Strategy::from_step(Impose(atom))
}

/// As [`impose`], with the atom that `find` gives. If it gives none, the node fails.
///
/// The atom must depend on the domains alone.
pub fn derive(find: impl FnMut(&Domains) -> Option<Atom> + 'static) -> Strategy {
    Strategy::from_step(Derive(find))
}

struct Derive<F>(F);

impl<F: FnMut(&Domains) -> Option<Atom>> Step for Derive<F> {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let atom = (self.0)(node.solver).ok_or(Stop::Failed)?;
        if node.solver.is_true(atom) {
            return Ok(Flow::Next);
        }
        // A variable under no constraint has no part in any conflict, so learning need not count it as assumed.
        if node.solver.degree(View::of_atom(atom)) == 0 {
            node.assume_for_good(atom)?
        } else {
            node.assume(atom)?
        }
        node.propagate().map(|()| Flow::Next)
    }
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
