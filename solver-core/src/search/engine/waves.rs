//! Iterative deepening and limited discrepancy search: the same tree again and again, under a rising bound.

use rustc_hash::FxHashSet;

use crate::View;
use crate::search::protocol::{Address, Flag, Flow, Node, Position, Step, Stop, Strategy};

/// What a wave bounds.
pub(crate) type Measure = fn(&Position) -> u32;

/// Runs `body` with `measure` at most 0, then 1, and so on, until a wave has cut nothing.
pub(crate) fn waves(measure: Measure, body: Strategy) -> Strategy {
    Strategy::new(move |program, next| {
        let body = program.lay_out_in_scope(body, next);
        let cut = program.memory.add_flag();
        program.add(Waves { measure, bound: 0, body, cut }, next)
    })
}

struct Waves {
    measure: Measure,
    bound: u32,
    body: Address,
    cut: Flag,
}

impl Step for Waves {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        self.bound = node.position.cursor;
        if self.bound == 0 {
            node.open_scope();
        }
        Ok(Flow::Attempt { body: self.body, retry: self.cut })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(if (self.measure)(&node.position) > self.bound { Flow::Prune(self.cut) } else { Flow::Next })
    }
}

/// Drops an assignment of `variables` that has been seen before.
///
/// Reporting only what lies exactly on each wave's bound would need no memory, but would lose solutions when the
/// branching adapts and the tree differs from wave to wave.
pub(crate) fn drop_repeats(variables: Vec<View>) -> Strategy {
    Strategy::new(|program, next| {
        let unwatched = program.memory.add_flag();
        program.add(DropRepeats { variables, seen: FxHashSet::default(), unwatched }, next)
    })
}

struct DropRepeats {
    variables: Vec<View>,
    seen: FxHashSet<Box<[i64]>>,
    /// Nothing is lost by this prune, so nothing looks at its flag.
    unwatched: Flag,
}

impl Step for DropRepeats {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let values = self.variables.iter().map(|&variable| node.solver.min(variable)).collect();
        Ok(if self.seen.insert(values) { Flow::Next } else { Flow::Prune(self.unwatched) })
    }
}
