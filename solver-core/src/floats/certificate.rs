//! What follows from a sum of multiples of rows. Any multipliers give a valid sum, so the errors of the simplex method can
//! weaken an inference but not make it wrong (Neumaier and Shcherbina, 2004).

use super::interval::Interval;
use super::real::Real;
use super::row::Row;
use crate::propagation::Quantity;
use crate::relaxation::Consequence;
use crate::{Atom, Domains, View};

/// The share of the terms' sizes that is allowed for the rounding of the sum.
const ROUNDING: f64 = 2e-14;

#[derive(Clone, Copy, Debug)]
pub(super) enum Column {
    Whole(Quantity),
    Float(View),
}

impl Column {
    pub fn bounds(self, domains: &Domains) -> Interval {
        match self {
            Column::Float(view) => Real::Float(view).bounds(domains),
            Column::Whole(Quantity::Integer(view)) => Real::Integer(view).bounds(domains),
            Column::Whole(truth) => Interval::new(truth.bounds(domains).0 as f64, truth.bounds(domains).1 as f64),
        }
    }

    fn least_bound(self, coefficient: f64, domains: &Domains) -> Atom {
        match self {
            Column::Float(view) => Real::Float(view).least_bound(coefficient, domains),
            Column::Whole(quantity) if coefficient > 0.0 => quantity.at_least(quantity.bounds(domains).0),
            Column::Whole(quantity) => quantity.at_most(quantity.bounds(domains).1),
        }
    }
}

/// The sum of the columns times `coefficients` is at most `limit`, wherever `premises` hold.
pub(super) struct Certificate {
    pub coefficients: Vec<f64>,
    /// For each coefficient and for the limit, the sum of the sizes of what went into it.
    masses: Vec<f64>,
    limit: f64,
    limit_mass: f64,
    /// What the margins of strict inequalities have taken from the limit.
    pub margin: f64,
    premises: Vec<Atom>,
}

impl Certificate {
    pub fn of<'r>(multiples: impl Iterator<Item = (f64, &'r Row<u32>)>, columns: usize) -> Certificate {
        let zeros = vec![0.0; columns];
        let mut sum = Certificate {
            coefficients: zeros.clone(),
            masses: zeros,
            limit: 0.0,
            limit_mass: 0.0,
            margin: 0.0,
            premises: Vec::new(),
        };
        for (multiplier, row) in multiples {
            let side = multiplier * if multiplier > 0.0 { row.range.high } else { row.range.low };
            if side.is_finite() {
                (sum.limit, sum.limit_mass) = (sum.limit + side, sum.limit_mass + side.abs());
                sum.margin += multiplier * row.margin;
                sum.premises.extend(&row.premises);
                for &(coefficient, column) in &row.terms {
                    sum.coefficients[column as usize] += multiplier * coefficient;
                    sum.masses[column as usize] += (multiplier * coefficient).abs();
                }
            }
        }
        sum
    }

    /// A failure, or bounds on the integers and on the column `objective`.
    pub fn consequence(self, columns: &[Column], objective: Option<usize>, domains: &Domains) -> Consequence {
        let terms = || self.coefficients.iter().copied().enumerate().filter(|term| term.1 != 0.0);
        let end = |(index, coefficient): (usize, f64)| {
            let bounds = columns[index].bounds(domains);
            if coefficient > 0.0 { bounds.low } else { bounds.high }
        };
        let (mut room, mut mass, mut unbounded) = (self.limit, self.limit_mass, Vec::new());
        for term @ (index, coefficient) in terms() {
            match end(term) {
                end if end.is_infinite() => unbounded.push(index),
                end => (room, mass) = (room - coefficient * end, mass + self.masses[index] * end.abs()),
            }
        }
        // The margins prove nothing, but where they take the last of the room, a strict inequality cannot hold.
        let rounding = ROUNDING * mass;
        let is_refuted = unbounded.is_empty() && room < -rounding && room + self.margin <= rounding;
        room += self.margin + rounding;
        let bound = |term @ (index, coefficient): (usize, f64)| {
            let start = match unbounded[..] {
                [] => end(term),
                [only] if only == index => 0.0,
                _ => return None,
            };
            let limit = start + room / coefficient;
            let limit = limit + ROUNDING * limit.abs() * coefficient.signum();
            let atom = match columns[index] {
                _ if limit.is_nan() || limit.abs() > 1e18 => return None,
                Column::Whole(quantity) if coefficient > 0.0 => quantity.at_most(limit.floor() as i64),
                Column::Whole(quantity) => quantity.at_least(limit.ceil() as i64),
                Column::Float(_) if Some(index) != objective => return None,
                Column::Float(view) => Real::Float(view).tightening(coefficient > 0.0, limit, 0.0, domains)?,
            };
            (!domains.is_true(atom)).then_some(atom)
        };
        let inferred = if is_refuted { vec![Atom::FALSE] } else { terms().filter_map(bound).collect() };
        let bounds = terms().map(|(index, coefficient)| columns[index].least_bound(coefficient, domains));
        Consequence { reason: bounds.chain(self.premises.iter().copied()).collect(), inferred }
    }
}
