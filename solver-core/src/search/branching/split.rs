//! A single branching, with a strategy of its own on each side.

use crate::search::protocol::{Address, Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Domains};

/// Runs `first` where the atom that `decide` gives is true, and then `second` where it is false. If the atom is settled
/// there is no branching, and if there is no atom the node fails.
///
/// The atom must depend on the domains alone. Taking a side adds nothing to the depth or the discrepancies: start each
/// side with a [`choice`](crate::search::choice) for that.
pub fn split(decide: impl FnMut(&Domains) -> Option<Atom> + 'static, first: Strategy, second: Strategy) -> Strategy {
    Strategy::new(|layout, next| {
        let second = layout.lay_out(second, next);
        let sides = [layout.lay_out(first, next), second];
        layout.add(Split { decide, sides }, next)
    })
}

struct Split<F> {
    decide: F,
    sides: [Address; 2],
}

impl<F: FnMut(&Domains) -> Option<Atom>> Step for Split<F> {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let decision = (self.decide)(node.solver).ok_or(Stop::Failed)?;
        Ok(match node.solver.truth(decision) {
            Some(holds) => Flow::Jump(self.sides[usize::from(!holds)]),
            None => Flow::Branch(Children::At(decision, self.sides)),
        })
    }
}
