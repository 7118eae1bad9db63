//! Linear rows for each float constraint: those that always hold, those of a node, and tangents at a point.
//!
//! A product has the four planes of McCormick (1976), and a convex or concave curve a chord and tangents. Their error shrinks
//! with the square of a domain's width, which is what lets a search close in on an optimum.

use super::constraint::FloatConstraint;
use super::curve::Curve;
use super::interval::Interval;
use super::linear::{Linear, Relation};
use super::point::Point;
use super::real::Real;
use super::row::{Row, Term};
use super::tolerance::MARGIN;
use crate::propagation::MOST_VALUE_COLUMNS;
use crate::{Atom, Domains};

/// The most rows that a constraint has at a node.
pub(super) const ROWS_AT_NODE: usize = 4;
/// A guard with a greater coefficient would say little, and cost precision.
const LARGEST_BIG_M: f64 = 1e8;
/// An element constraint on more variables than this has a row only once its index is fixed.
const MOST_GUARDED_ITEMS: usize = 16;
/// A plane is moved outwards by this share of the numbers that it is made from.
const PLANE_ERROR: f64 = 1e-14;

/// The rows that hold for the whole search, if the domains do.
pub(super) fn lasting_rows(constraint: &FloatConstraint, domains: &Domains) -> Vec<Row> {
    match *constraint {
        FloatConstraint::Linear(ref linear) if is_lasting(linear, domains) => vec![exact_row(linear, 0.0)],
        FloatConstraint::Linear(ref linear) => big_m_rows(linear, domains).collect(),
        FloatConstraint::Element { index, ref items, result } => {
            let chosen = || domains.values(index).map(|position| (index.equals(position), items[position as usize]));
            let constant = |(atom, item): (Atom, Real)| {
                Some(item.bounds(domains)).filter(|bounds| bounds.width() == 0.0).map(|it| (it.low, Term::Truth(atom)))
            };
            match chosen().map(constant).collect::<Option<Vec<_>>>() {
                Some(terms) if domains.size(index) <= MOST_VALUE_COLUMNS => {
                    let mut row = Row::new([(-1.0, result)], 0.0, 0.0);
                    row.terms.extend(terms);
                    vec![row]
                }
                _ if items.len() <= MOST_GUARDED_ITEMS => {
                    let equation = |(guard, item)| Linear {
                        guard,
                        terms: vec![(1.0, item), (-1.0, result)],
                        relation: Relation::Equal,
                        constant: 0.0,
                    };
                    chosen().map(equation).flat_map(|it| big_m_rows(&it, domains).collect::<Vec<_>>()).collect()
                }
                _ => Vec::new(),
            }
        }
        _ => Vec::new(),
    }
}

/// Whether one row says all of it, whatever happens to these domains.
pub(super) fn is_lasting(linear: &Linear, domains: &Domains) -> bool {
    domains.is_true(linear.guard) && linear.relation != Relation::Less
}

fn exact_row(linear: &Linear, margin: f64) -> Row {
    let low = if linear.relation == Relation::Equal { linear.constant } else { f64::NEG_INFINITY };
    Row { margin: margin.max(0.0), ..Row::new(linear.terms.iter().copied(), low, linear.constant - margin) }
}

fn big_m_rows(linear: &Linear, domains: &Domains) -> impl Iterator<Item = Row> {
    linear.signs().iter().filter_map(move |&sign| {
        let most = -linear.least(-sign, domains).value();
        let excess = most - sign * linear.constant;
        let mut row = Row::new(linear.terms.iter().map(|&(it, real)| (sign * it, real)), f64::NEG_INFINITY, most);
        row.terms.push((excess, Term::Truth(linear.guard)));
        (domains.truth(linear.guard).is_none() && 0.0 < excess && excess < LARGEST_BIG_M).then_some(row)
    })
}

/// At most [`ROWS_AT_NODE`] rows that hold within these domains. With a point, a curved constraint gives its tangent there
/// instead, which proves nothing.
pub(super) fn node_rows(
    constraint: &FloatConstraint,
    unit: f64,
    margin_share: f64,
    tangent_at: Option<&Point>,
    domains: &Domains,
) -> Vec<Row> {
    let product = |factors: [Real; 2], result| match tangent_at {
        Some(point) => vec![plane(factors, factors.map(|factor| point.of(factor)), result, None)],
        None => mccormick(factors, result, domains),
    };
    match *constraint {
        FloatConstraint::Linear(ref linear) if domains.is_true(linear.guard) => {
            vec![exact_row(linear, margin(linear, unit, margin_share, domains)).given([linear.guard])]
        }
        FloatConstraint::Linear(_) => Vec::new(),
        FloatConstraint::Product { factors, result } => product(factors, result),
        FloatConstraint::Quotient { dividend, divisor, result } => product([result, divisor], dividend),
        FloatConstraint::Curve { curve, argument, result } => match tangent_at.map(|point| point.of(argument)) {
            Some(x) => vec![line([argument, result], [x, curve.value(x)], curve.slope(x), None)],
            None => chord_and_tangents(curve, argument, result, domains),
        },
        FloatConstraint::Element { index, ref items, result } => {
            let equation =
                |at: i64| Row::new([(1.0, items[at as usize]), (-1.0, result)], 0.0, 0.0).given([index.equals(at)]);
            domains.value(index).map(equation).into_iter().collect()
        }
    }
}

/// What an inequality is to have to spare. For a strict one it is never more than half of what the bounds leave. Another
/// may be missed by a hair if the bounds leave no more.
fn margin(linear: &Linear, unit: f64, share: f64, domains: &Domains) -> f64 {
    let room = linear.constant - linear.least(1.0, domains).value();
    match linear.relation {
        Relation::Equal => 0.0,
        Relation::LessEqual => room.min(0.0),
        Relation::Less => share * MARGIN.at(linear.constant, unit).min(room / 2.0),
    }
}

/// `terms` at least `constant` if `is_above` is true, at most if it is false, and else equal.
fn sided<const N: usize>(terms: [(f64, Real); N], constant: f64, error: f64, is_above: Option<bool>) -> Row {
    match is_above {
        Some(true) => Row::new(terms, constant - error, f64::INFINITY),
        Some(false) => Row::new(terms, f64::NEG_INFINITY, constant + error),
        None => Row::new(terms, constant, constant),
    }
}

/// Compares a product with its tangent plane where the factors are `x` and `y`.
fn plane([left, right]: [Real; 2], [x, y]: [f64; 2], result: Real, is_above: Option<bool>) -> Row {
    sided([(1.0, result), (-y, left), (-x, right)], -x * y, PLANE_ERROR * (x * y).abs(), is_above)
}

/// Compares a result with the line that has this slope at `x` and `y`.
fn line([argument, result]: [Real; 2], [x, y]: [f64; 2], slope: f64, is_above: Option<bool>) -> Row {
    sided([(1.0, result), (-slope, argument)], y - slope * x, PLANE_ERROR * (y.abs() + (slope * x).abs()), is_above)
}

fn mccormick(factors: [Real; 2], result: Real, domains: &Domains) -> Vec<Row> {
    let end =
        |factor: Real, side: f64| if side > 0.0 { factor.bounds(domains).low } else { factor.bounds(domains).high };
    let premises = |factor: Real| [1.0, -1.0].map(|side| factor.least_bound(side, domains));
    // A fixed factor makes it linear, even if the other has no bounds.
    if let Some(fixed) = factors.iter().position(|factor| factor.bounds(domains).width() == 0.0) {
        let row = Row::new([(1.0, result), (-end(factors[fixed], 1.0), factors[1 - fixed])], 0.0, 0.0);
        return vec![row.given(premises(factors[fixed]))];
    }
    let corner = |sides: [f64; 2]| {
        let row = plane(factors, [0, 1].map(|it| end(factors[it], sides[it])), result, Some(sides[0] == sides[1]));
        row.given([0, 1].map(|it| factors[it].least_bound(sides[it], domains)))
    };
    [[1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]].map(corner).into()
}

fn chord_and_tangents(curve: Curve, argument: Real, result: Real, domains: &Domains) -> Vec<Row> {
    let arguments @ Interval { low, high } = argument.bounds(domains).meet(curve.domain());
    let Some(is_convex) = curve.is_convex(arguments).filter(|_| low < high) else { return Vec::new() };
    let tangent = |x: f64| line([argument, result], [x, curve.value(x)], curve.slope(x), Some(is_convex));
    let slope = (curve.value(high) - curve.value(low)) / (high - low);
    // It starts from the end with the greater error, so that the allowance covers both.
    let start = if curve.value(low).abs() > curve.value(high).abs() { low } else { high };
    let chord = line([argument, result], [start, curve.value(start)], slope, Some(!is_convex));
    let premises = [1.0, -1.0].map(|side| argument.least_bound(side, domains));
    [chord, tangent(low), tangent(low.midpoint(high)), tangent(high)].map(|row| row.given(premises)).into()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus as Random;

    use super::*;
    use crate::Solver;
    use crate::floats::{INFINITE_RANK, System, rank};

    #[rustfmt::skip]
    const CURVES: [Curve; 21] = [
        Curve::Power(2.0), Curve::Power(3.0), Curve::Power(0.3), Curve::Power(1.5), Curve::Sqrt, Curve::Exp, Curve::Ln,
        Curve::Log2, Curve::Log10, Curve::Sin, Curve::Cos, Curve::Tan, Curve::Asin, Curve::Acos, Curve::Atan, Curve::Sinh,
        Curve::Cosh, Curve::Tanh, Curve::Asinh, Curve::Acosh, Curve::Atanh,
    ];

    /// Each exact solution survives propagation in a random box around it, and meets every row of that box.
    #[test]
    fn neither_propagation_nor_a_row_cuts_off_a_solution() {
        let (random, mut rows) = (&mut Random::seed_from_u64(0), 0);
        for round in 0..5000 {
            let size = [1.0, 8.0][round % 2];
            let [x, y]: [f64; 2] = [(); 2].map(|()| random.random_range(-size..size));
            let kind = random.random_range(0..CURVES.len() + 4);
            let z = CURVES.get(kind).map_or(if kind % 2 == 0 { x * y } else { x / y }, |curve| curve.value(x));
            if !z.is_finite() {
                continue;
            }
            let (mut solver, mut system) = (Solver::new(), System::default());
            let [argument, other, result] = [x, y, z].map(|value| {
                let [low, high] = [-1.0, 1.0].map(|side| match random.random_range(0..8) {
                    0 => rank(value),
                    1 => side as i64 * INFINITE_RANK,
                    scale => rank(value + side * random.random_range(0.0..9.0) / f64::from(1 << (2 * scale - 4))),
                });
                Real::Float(solver.new_variable(low, high))
            });
            let constraint = match CURVES.get(kind) {
                Some(&curve) => FloatConstraint::Curve { curve, argument, result },
                None if kind % 2 == 0 => FloatConstraint::Product { factors: [argument, other], result },
                None => FloatConstraint::Quotient { dividend: argument, divisor: other, result },
            };
            system.post(&mut solver, constraint.clone());
            assert_eq!(solver.propagate(), Ok(()), "round {round}");
            let point = Point(vec![0.0, x, y, z]);
            for real in [argument, other, result] {
                assert!(real.enclosure(&solver).contains(point.of(real)), "round {round}: {constraint:?} at {point:?}");
            }
            for row in node_rows(&constraint, 1.0, 1.0, None, &solver) {
                let term =
                    |&(it, term): &(f64, Term)| if let Term::Number(real) = term { it * point.of(real) } else { 0.0 };
                let (sum, mass) = row.terms.iter().map(term).fold((0.0, 0.0), |all, it| (all.0 + it, all.1 + it.abs()));
                if f64::is_finite(mass) && !row.range.low.is_nan() && !row.range.high.is_nan() {
                    assert!(
                        (row.range.nearest(sum) - sum).abs() <= 1e-13 * mass,
                        "round {round}: {constraint:?} {row:?}"
                    );
                    rows += 1;
                }
            }
        }
        assert!(rows > 5000);
    }
}
