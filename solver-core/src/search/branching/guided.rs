//! The next decision of a search that follows its conflicts.

use crate::{Atom, Domains, Solver, View};

/// Past this a bound stands for none at all, and a value near zero is the likeliest.
const UNBOUNDED: i64 = 1 << 40;

/// The most active atom, or else a bound on the first open variable from `cursor` on, on the side of the value that
/// `guide` gives the variable. There is none once all are fixed.
pub(crate) fn guided_decision(
    solver: &mut Solver,
    variables: &[View],
    cursor: &mut u32,
    guide: impl Fn(usize, &Solver) -> i64,
) -> Option<Atom> {
    if let Some(atom) = solver.most_active() {
        return Some(atom.side_of(guide(atom.variable(), solver)));
    }
    *cursor += variables[*cursor as usize..].iter().take_while(|&&view| solver.is_fixed(view)).count() as u32;
    let variable = variables.get(*cursor as usize)?.variable();
    Some(towards(View::of_variable(variable), guide(variable, solver), solver))
}

/// A bound that `value` satisfies, or else the nearest that is open.
pub(crate) fn towards(view: View, value: i64, domains: &Domains) -> Atom {
    match domains.bounds(view) {
        (min, max) if value <= min && min < -UNBOUNDED => {
            view.at_least(if max >= 0 { 0 } else { max - (max - min) / 2 })
        }
        (_, max) if value >= max => view.at_least(max),
        (min, _) => view.at_most(value.max(min)),
    }
}
