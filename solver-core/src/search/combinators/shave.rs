//! Removing bounds by trying them.

use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};
use crate::{Domains, View};

/// Removes the least and greatest values of `variables` for as long as propagation refutes one when it is tried.
pub fn shave(variables: impl Into<Vec<View>>) -> Strategy {
    Strategy::from_step(Shave(variables.into()))
}

struct Shave(Vec<View>);

impl Step for Shave {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        // A removal can refute a bound that survived before it.
        let mut removed = true;
        while std::mem::take(&mut removed) {
            for &variable in &self.0 {
                removed |= shave_bound(node, variable, Domains::min)?;
                removed |= shave_bound(node, variable, Domains::max)?;
            }
        }
        Ok(Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}

/// Says whether any value was removed.
fn shave_bound(node: &mut Node, variable: View, bound: fn(&Domains, View) -> i64) -> Result<bool, Stop> {
    let mut removed = false;
    while !node.solver.is_fixed(variable) {
        let trial = variable.equals(bound(node.solver, variable));
        let level = node.solver.checkpoint();
        let survived = node.survives(trial)?;
        node.solver.backtrack_to(level);
        if survived {
            break;
        }
        node.impose(!trial)?;
        removed = true;
    }
    Ok(removed)
}
