//! Trying a guess first.

use crate::Atom;
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};

/// Branches on each of `guesses` that is still open, true first. It does nothing once the search has a solution.
///
/// A wrong guess costs time and loses no solution.
pub fn warm_start(guesses: impl Into<Vec<Atom>>) -> Strategy {
    let guesses = guesses.into();
    Strategy::new(|layout, next| {
        layout.is_adaptive = true;
        layout.add(WarmStart(guesses), next)
    })
}

struct WarmStart(Vec<Atom>);

impl Step for WarmStart {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.statistics.solutions == 0 {
            while let Some(&guess) = self.0.get(node.position.cursor as usize) {
                node.position.cursor += 1;
                if node.solver.truth(guess).is_none() {
                    return Ok(Flow::Branch(Children::Counted(guess)));
                }
            }
        }
        Ok(Flow::Next)
    }
}
