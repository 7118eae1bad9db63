//! Branching that follows the conflicts, for a model whose own search is missing or poor.

use crate::search::protocol::{Address, Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, View};

/// Branches on whichever of `variables` a conflict involved last, towards its value in the last solution, until all are
/// fixed. It needs learning to see the conflicts, and restarts to act on them. A search has at most one of these.
pub fn label_by_activity(variables: impl Into<Vec<View>>) -> Strategy {
    let views: Vec<View> = variables.into().iter().map(|view| View::of_variable(view.variable())).collect();
    Strategy::new(move |layout, next| {
        layout.is_adaptive = true;
        layout.followed.extend(&views);
        let start = layout.remember(&views);
        let mut places = vec![0; views.iter().map(|view| view.variable() + 1).max().unwrap_or(0)];
        views.iter().enumerate().for_each(|(index, view)| places[view.variable()] = start + index);
        layout.add(ByActivity { places }, next)
    })
}

struct ByActivity {
    /// By variable, its place in the last solution.
    places: Vec<usize>,
}

impl Step for ByActivity {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Some((view, atom)) = node.solver.most_active() else { return Ok(Flow::Next) };
        let guide = self.places.get(view.variable()).and_then(|&place| node.memory.last_solution.get(place)).copied();
        let (min, max) = node.solver.bounds(view);
        let decision: Atom = match guide {
            _ if node.solver.truth(atom).is_none() => {
                if guide.is_none_or(|value| atom.holds_for(value)) {
                    atom
                } else {
                    !atom
                }
            }
            Some(value) if value >= max => view.at_least(max),
            Some(value) if value > min => view.at_most(value),
            // Past this a domain stands for no bound at all, and a value near zero is the likeliest.
            None if min < -(1 << 40) && max >= 0 => view.at_least(0),
            None if min < -(1 << 40) => view.at_least(min + (max - min + 1) / 2),
            _ => view.at_most(min),
        };
        Ok(Flow::Branch(Children::Counted(decision)))
    }
}

/// Runs `first` and `second` in turn, one each time that the search comes here, as it does after a restart.
pub fn alternate(first: Strategy, second: Strategy) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.is_adaptive = true;
        let second = layout.lay_out(second, next);
        let first = layout.lay_out(first, next);
        layout.add(Alternate([second, first]), next)
    })
}

struct Alternate([Address; 2]);

impl Step for Alternate {
    fn run(&mut self, _: &mut Node) -> Result<Flow, Stop> {
        self.0.reverse();
        Ok(Flow::Jump(self.0[0]))
    }
}
