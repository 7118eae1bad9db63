//! A choice among numbered alternatives.

use crate::View;
use crate::search::protocol::{Address, Children, Flow, Node, Step, Stop, Strategy};

/// Tries the values of `alternative` in increasing order, as the alternatives of a single choice.
///
/// The choice adds one to the depth, and alternative number `i`, from 0, adds `i` discrepancies. That holds even if
/// propagation has ruled the others out.
pub fn choice(alternative: View) -> Strategy {
    Strategy::new(move |layout, next| layout.add(Choice { alternative, next }, next))
}

struct Choice {
    alternative: View,
    next: Address,
}

impl Step for Choice {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let (min, max) = node.solver.bounds(self.alternative);
        Ok(if min < max {
            Flow::Branch(Children::Uncounted(self.alternative.at_most(min)))
        } else {
            Flow::Descend(min.clamp(0, u32::MAX.into()) as u32, self.next)
        })
    }

    fn is_static(&self) -> bool {
        true
    }
}
