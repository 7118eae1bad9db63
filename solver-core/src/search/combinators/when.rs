//! A strategy that runs in some branches only.

use crate::Atom;
use crate::search::protocol::{Address, Flow, Node, Step, Stop, Strategy};

/// Runs `body` if `guard` is known to be true when the search gets here, and otherwise succeeds.
pub fn when(guard: Atom, body: Strategy) -> Strategy {
    Strategy::new(move |layout, next| {
        let body = layout.lay_out(body, next);
        layout.add(When { guard, body }, next)
    })
}

struct When {
    guard: Atom,
    body: Address,
}

impl Step for When {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(if node.solver.is_true(self.guard) { Flow::Jump(self.body) } else { Flow::Next })
    }

    fn is_static(&self) -> bool {
        true
    }
}
