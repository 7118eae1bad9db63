//! Choosing how to propagate a linear constraint.

use std::ops::Not;

use super::differs::Differs;
use super::domain_sum::{self, DomainSum};
use super::sum::{Overflow, Sum, Term, clamp};
use super::{at_most, short_equation};
use crate::constraints::equal::Equal;
use crate::solver::Solver;
use crate::variables::{Atom, MAX_VALUE, View};

/// How a sum compares with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<=`
    LessEqual,
    /// `>=`
    GreaterEqual,
    /// `<`
    Less,
    /// `>`
    Greater,
}

impl Not for Comparison {
    type Output = Comparison;

    fn not(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::LessEqual => Comparison::Greater,
            Comparison::GreaterEqual => Comparison::Less,
            Comparison::Less => Comparison::GreaterEqual,
            Comparison::Greater => Comparison::LessEqual,
        }
    }
}

/// The sum of `coefficient * view` over `terms` compares so with `constant`. It reasons on bounds, except that an
/// equation of the form `x = ±y + c` keeps the two domains the same.
pub fn linear(
    solver: &mut Solver,
    terms: &[(i64, View)],
    comparison: Comparison,
    constant: i64,
) -> Result<(), Overflow> {
    linear_if(solver, Atom::TRUE, terms, comparison, constant)
}

/// [`linear`] holds if `guard` does.
pub fn linear_if(
    solver: &mut Solver,
    guard: Atom,
    terms: &[(i64, View)],
    comparison: Comparison,
    constant: i64,
) -> Result<(), Overflow> {
    let sum = Sum::new(solver, terms, constant)?;
    post(solver, guard, sum, comparison);
    Ok(())
}

/// [`linear`] holds if and only if `truth` does.
pub fn linear_iff(
    solver: &mut Solver,
    truth: Atom,
    terms: &[(i64, View)],
    comparison: Comparison,
    constant: i64,
) -> Result<(), Overflow> {
    let sum = Sum::new(solver, terms, constant)?;
    post(solver, truth, sum.clone(), comparison);
    post(solver, !truth, sum, !comparison);
    Ok(())
}

/// The sum of `terms` equals `constant`, domain consistent as long as no partial sum spans more than 65,536 values.
pub fn linear_by_domain(solver: &mut Solver, terms: &[(i64, View)], constant: i64) -> Result<(), Overflow> {
    let mut sum = Sum::new(solver, terms, constant)?;
    let width = |term: &Term| i128::from(term.weight) * i128::from(solver.upper(term.slot) - solver.lower(term.slot));
    sum.terms.sort_by_key(width);
    // Views that are not negated are the quickest to read, and the widest term changes sides.
    if sum.terms.last().is_some_and(|term| !term.slot.is_negated()) {
        sum = sum.negated();
    }
    let is_small = sum.terms.iter().rev().skip(1).map(width).sum::<i128>() < i128::from(domain_sum::WIDEST);
    let scaled = |term: &Term| solver.affine(View::of_slot(term.slot), term.weight, 0);
    let views: Option<Vec<View>> = sum.terms.iter().map(scaled).collect();
    let views = views.filter(|views| is_small && views.len() >= 2 && sum.is_narrow(solver));
    let Some([first, middle @ .., last]) = views.as_deref() else {
        post(solver, Atom::TRUE, sum, Comparison::Equal);
        return Ok(());
    };
    let total = solver.affine(*last, -1, sum.constant as i64).ok_or(Overflow)?;
    let mut partial = *first;
    for (index, &view) in middle.iter().enumerate() {
        let (min, max) = (solver.min(partial) + solver.min(view), solver.max(partial) + solver.max(view));
        let next = if index + 1 == middle.len() { total } else { solver.new_variable(min, max) };
        solver.require(next.at_least(min));
        solver.require(next.at_most(max));
        // The values of the first are taken one by one, so it should be the sparser.
        let (left, right) = if view.scale >= partial.scale { (view, partial) } else { (partial, view) };
        solver.post(DomainSum::new(left, right, next));
        partial = next;
    }
    if middle.is_empty() {
        solver.post(Equal { guard: Atom::TRUE, left: partial, right: total });
    }
    Ok(())
}

/// `left = right`, domain consistent.
pub fn equal(solver: &mut Solver, left: View, right: View) {
    compare(solver, left, Comparison::Equal, right);
}

/// `left != right`.
pub fn not_equal(solver: &mut Solver, left: View, right: View) {
    compare(solver, left, Comparison::NotEqual, right);
}

/// `left <= right`.
pub fn less_equal(solver: &mut Solver, left: View, right: View) {
    compare(solver, left, Comparison::LessEqual, right);
}

fn compare(solver: &mut Solver, left: View, comparison: Comparison, right: View) {
    linear(solver, &[(1, left), (-1, right)], comparison, 0).expect("the difference of two views is small");
}

fn post(solver: &mut Solver, guard: Atom, sum: Sum, comparison: Comparison) {
    match (solver.canonical(guard), comparison) {
        (Atom::FALSE, _) => {}
        (guard, Comparison::Equal) => post_equal(solver, guard, sum),
        (guard, Comparison::NotEqual) => post_differs(solver, guard, sum),
        (guard, Comparison::LessEqual) => post_at_most(solver, guard, sum),
        (guard, Comparison::GreaterEqual) => post_at_most(solver, guard, sum.negated()),
        (guard, Comparison::Less) => post_at_most(solver, guard, Sum { constant: sum.constant - 1, ..sum }),
        (guard, Comparison::Greater) => post(solver, guard, sum.negated(), Comparison::Less),
    }
}

fn post_at_most(solver: &mut Solver, guard: Atom, mut sum: Sum) {
    sum.reduce();
    let excess = sum.greatest(solver) - sum.constant;
    if excess <= 0 {
        return;
    }
    if sum.least(solver) > sum.constant {
        return solver.require(!guard);
    }
    // If lowering any one term by a step is enough, the constraint is a clause.
    if sum.terms.iter().all(|term| i128::from(term.weight) >= excess) {
        let lowered = sum.terms.iter().map(|term| !Atom::at_least(term.slot, solver.upper(term.slot)));
        return solver.add_clause(lowered.chain([!guard]).collect::<Vec<_>>());
    }
    let is_two_valued = |term: &Term| solver.upper(term.slot) - solver.lower(term.slot) == 1;
    match (&sum.terms[..], i32::try_from(-sum.constant)) {
        ([term], _) => solver.add_clause([!guard, View::of_slot(term.slot).at_most(clamp(sum.constant))]),
        (&[first, second], _) if is_two_valued(&first) || is_two_valued(&second) => {
            let (switch, other) = if is_two_valued(&first) { (first, second) } else { (second, first) };
            for value in [solver.lower(switch.slot), solver.upper(switch.slot)] {
                let rest = sum.constant - i128::from(switch.weight) * i128::from(value);
                let bound = View::of_slot(other.slot).at_most(clamp(rest.div_euclid(other.weight.into())));
                solver.add_clause([!guard, !Atom::at_least(switch.slot, value), bound]);
            }
        }
        ([Term { weight: 1, slot: before }, Term { weight: 1, slot: after }], Ok(gap)) if !solver.is_gated() => {
            solver.add_precedence(guard, *before, gap, after.negated());
        }
        _ => at_most::post(solver, guard, sum),
    }
}

fn post_equal(solver: &mut Solver, guard: Atom, mut sum: Sum) {
    if !sum.reduce() || !(sum.least(solver)..=sum.greatest(solver)).contains(&sum.constant) {
        return solver.require(!guard);
    }
    match sum.terms[..] {
        [] => return,
        [term] => return solver.add_clause([!guard, View::of_slot(term.slot).equals(clamp(sum.constant))]),
        [Term { weight: 1, slot: left }, Term { weight: 1, slot: right }] => {
            if let Some(right) = solver.affine(View::of_slot(right), -1, clamp(sum.constant)) {
                return solver.post(Equal { guard, left: View::of_slot(left), right });
            }
        }
        _ => {}
    }
    if guard == Atom::TRUE && sum.terms.len() <= short_equation::LONGEST && sum.is_narrow(solver) {
        return short_equation::post(solver, &sum);
    }
    post_at_most(solver, guard, sum.negated());
    post_at_most(solver, guard, sum);
}

fn post_differs(solver: &mut Solver, guard: Atom, mut sum: Sum) {
    if !sum.reduce() || !(sum.least(solver)..=sum.greatest(solver)).contains(&sum.constant) {
        return;
    }
    let is_plain = guard == Atom::TRUE && !solver.is_gated() && sum.constant.abs() <= i128::from(MAX_VALUE);
    match sum.terms[..] {
        [] => solver.require(!guard),
        [term] => solver.add_clause([!guard, View::of_slot(term.slot).differs_from(clamp(sum.constant))]),
        [Term { weight: 1, slot: left }, Term { weight: 1, slot: right }] if is_plain => {
            solver.add_disequality(left, -sum.constant as i64, right.negated());
        }
        _ => solver.post(Differs { guard, sum }),
    }
}
