//! A branching written by the user.

use crate::search::error::SearchError;
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Solver};

/// Branches on the atom that `decide` gives, and then on its negation, until `decide` gives none.
///
/// It is an error if the atom is already true or false, since one branch would then never end.
pub fn branch_on(decide: impl FnMut(&Solver) -> Option<Atom> + 'static) -> Strategy {
    Strategy::new(|layout, next| {
        layout.is_adaptive = true;
        layout.add(Custom(decide), next)
    })
}

/// Calls `look` whenever the search gets here, and goes on. It changes nothing about the search.
pub fn inspect(mut look: impl FnMut(&Solver) + 'static) -> Strategy {
    Strategy::from_step(Custom(move |solver: &Solver| {
        look(solver);
        None
    }))
}

struct Custom<F>(F);

impl<F: FnMut(&Solver) -> Option<Atom>> Step for Custom<F> {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        match (self.0)(node.solver) {
            None => Ok(Flow::Next),
            Some(decision) if node.solver.truth(decision).is_none() => Ok(Flow::Branch(Children::Counted(decision))),
            Some(decision) => Err(SearchError::SettledDecision(decision).into()),
        }
    }
}
