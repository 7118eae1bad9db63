//! Choosing among whole searches, after Feydy, Goldwaser, Schutt, Stuckey and Young, "Priority Search with MiniZinc"
//! (ModRef 2017).

use crate::View;
use crate::search::branching::variable_order::VariableOrder;
use crate::search::protocol::{Address, Flow, Node, Step, Stop, Strategy};

/// One of the searches of [`by_priority`].
pub struct Candidate {
    /// What the order looks at. It may be fixed.
    pub delegate: View,
    /// `search` must fix all of these, and is finished once they are fixed.
    pub variables: Vec<View>,
    /// What runs when the delegate is picked.
    pub search: Strategy,
}

/// Runs the unfinished candidate whose delegate `order` picks, and picks again until all are finished.
/// [`VariableOrder::Impact`] is [`VariableOrder::FirstFail`], since a delegate need never be branched on.
pub fn by_priority(candidates: Vec<Candidate>, order: VariableOrder) -> Strategy {
    let order = if order == VariableOrder::Impact { VariableOrder::FirstFail } else { order };
    Strategy::new(move |layout, next| {
        layout.is_adaptive |= order.is_adaptive();
        // Each search leads back to this step, so its place comes before its content.
        let own = layout.add(Priority { entries: Vec::new(), order }, next);
        let lay_out = |Candidate { delegate, variables, search }| Entry {
            delegate,
            variables,
            start: layout.lay_out(search, own),
        };
        let entries = candidates.into_iter().map(lay_out).collect();
        layout.steps[own.0 as usize].step = Box::new(Priority { entries, order });
        own
    })
}

struct Entry {
    delegate: View,
    variables: Vec<View>,
    start: Address,
}

struct Priority {
    entries: Vec<Entry>,
    order: VariableOrder,
}

impl Step for Priority {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let solver = &*node.solver;
        let is_open = |entry: &Entry| entry.variables.iter().any(|&variable| !solver.is_fixed(variable));
        let Some(first) = self.entries.iter().position(is_open) else { return Ok(Flow::Next) };
        let entries = &self.entries[first..];
        let open = entries.iter().enumerate().filter(|it| is_open(it.1)).map(|(index, entry)| (index, entry.delegate));
        Ok(Flow::Jump(entries[self.order.select_among(open, 1, &[], solver, &mut node.random)].start))
    }

    fn is_static(&self) -> bool {
        self.order == VariableOrder::Input
    }
}
