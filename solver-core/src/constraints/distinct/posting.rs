//! Choosing how to propagate all different.

use super::bounds::HallIntervals;
use super::matching::limit_uses;
use super::values::FixedValues;
use crate::constraints::consistency::Consistency;
use crate::constraints::linear::not_equal;
use crate::solver::Solver;
use crate::variables::View;

/// No two of `views` are equal. Domain consistency gives way to bounds if they have over 4,096 values between them.
pub fn all_different(solver: &mut Solver, views: &[View], consistency: Consistency) {
    match *views {
        [] | [_] => {}
        [left, right] => not_equal(solver, left, right),
        _ => {
            FixedValues::post(solver, views, &[]);
            let is_matched = consistency == Consistency::Domain && limit_uses(solver, views, |_| View::constant(1));
            if consistency != Consistency::Value && !is_matched {
                solver.post(HallIntervals::new(views));
            }
        }
    }
}

/// No two of `views` are equal, unless their value lies in one of the inclusive ranges of `exempt`.
/// Anything but [`Consistency::Domain`] acts on fixed values only.
pub fn all_different_except(solver: &mut Solver, views: &[View], exempt: &[(i64, i64)], consistency: Consistency) {
    FixedValues::post(solver, views, exempt);
    if consistency == Consistency::Domain {
        let is_exempt = |value| exempt.iter().any(|&(low, high)| (low..=high).contains(&value));
        limit_uses(solver, views, |value| View::constant(if is_exempt(value) { views.len() as i64 } else { 1 }));
    }
}
