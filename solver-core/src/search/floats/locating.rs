//! Looks for a solution in the floats at a node whose integers are fixed, and for where to split if none is found.

use super::splitting::{is_splittable, split_near};
use crate::floats::{FloatConstraint, Point, Program, Real, System};
use crate::{Atom, Domains, View};

const NEWTON_STEPS: usize = 8;
/// Newton's method stops once each constraint is met to this share of its tolerance.
const ACCURATE: f64 = 5e-9;

/// The floats to split for a constraint to become more nearly linear. It has none if it is linear within these domains.
fn open_arguments(constraint: &FloatConstraint, domains: &Domains) -> Vec<View> {
    let open = |real: &Real| match *real {
        Real::Float(view) if is_splittable(view, domains) => Some(view),
        _ => None,
    };
    constraint.curved_in().iter().map(open).collect::<Option<_>>().unwrap_or_default()
}

pub(super) fn is_linear(system: &System, domains: &Domains) -> bool {
    system.constraints.iter().all(|(constraint, _)| open_arguments(constraint, domains).is_empty())
}

/// A solution, found from the linear program's point by Newton's method.
pub(super) fn locate(start: &Point, program: &mut Program, system: &System, domains: &Domains) -> Option<Point> {
    let mut best = (system.violation(start, domains), start.clone());
    let (mut point, mut setbacks) = (start.clone(), 0);
    for _ in 0..NEWTON_STEPS {
        if !system.is_curved || best.0 <= ACCURATE || setbacks == 2 || !program.solve_near(&point, system, domains) {
            break;
        }
        point = program.point(system, domains);
        match system.violation(&point, domains) {
            violation if violation < best.0 => best = (violation, point.clone()),
            _ => setbacks += 1,
        }
    }
    (best.0 <= 1.0).then(|| system.tidied(best.1, domains))
}

/// A split of the widest argument of the curved constraint that the point misses most.
pub(super) fn split_curve(point: &Point, system: &System, root: &[f64], domains: &Domains) -> Option<Atom> {
    let width = |view: View| Real::Float(view).bounds(domains).width() / root[view.variable()];
    let widest = |(constraint, violation): (&FloatConstraint, f64)| {
        let arguments = open_arguments(constraint, domains).into_iter();
        Some((violation.max(1.0), arguments.max_by(|&one, &other| width(one).total_cmp(&width(other)))?))
    };
    let candidates = system.violations(point, domains).filter_map(widest);
    let (_, view) =
        candidates.max_by(|one, other| one.0.total_cmp(&other.0).then(width(one.1).total_cmp(&width(other.1))))?;
    Some(split_near(view, point.of(Real::Float(view)), domains))
}
