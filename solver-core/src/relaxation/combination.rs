//! A sum of multiples of rows in exact arithmetic, and what follows from it.

use crate::propagation::{Quantity, Row};
use crate::variables::Atom;

/// The largest multiplier becomes about this.
const PRECISION: f64 = (1_u64 << 44) as f64;
/// To shorten their reason, inferences may be made as if the slack were larger by one part in so many.
const SLACK_GIVEN_UP: i128 = 16;

/// The atoms of `reason` imply each of `inferred`.
#[derive(Debug, Default)]
pub(crate) struct Consequence {
    pub(crate) reason: Vec<Atom>,
    pub(crate) inferred: Vec<Atom>,
}

/// A column with its bounds now, and those that hold for the rest of the search.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub quantity: Quantity,
    pub bounds: (i64, i64),
    pub root: (i64, i64),
}

/// `terms <= limit`.
pub(super) struct Combination {
    terms: Vec<(usize, i128)>,
    limit: i128,
}

impl Combination {
    pub fn of(multiples: &[(f64, &Row)], columns: usize) -> Combination {
        let scale = PRECISION / multiples.iter().map(|multiple| multiple.0.abs()).fold(0.0, f64::max);
        let (mut coefficients, mut limit) = (vec![0; columns], 0);
        for &(multiplier, row) in multiples {
            let multiplier = i128::from((multiplier * scale).round().clamp(-PRECISION, PRECISION) as i64);
            limit += multiplier * i128::from(if multiplier > 0 { row.high } else { row.low });
            row.terms.iter().for_each(|&(column, it)| coefficients[column as usize] += multiplier * i128::from(it));
        }
        Combination { terms: coefficients.into_iter().enumerate().filter(|term| term.1 != 0).collect(), limit }
    }

    pub fn consequence(&self, columns: &[Column]) -> Consequence {
        let least = |coefficient: i128, (min, max): (i64, i64)| {
            coefficient * i128::from(if coefficient > 0 { min } else { max })
        };
        let mut slack = self.limit;
        // Each bound that the search has moved, with how much of the slack that has taken.
        let mut moved: Vec<(i128, usize, i128)> = Vec::new();
        for &(index, coefficient) in &self.terms {
            let (now, at_root) = (least(coefficient, columns[index].bounds), least(coefficient, columns[index].root));
            slack -= now;
            moved.extend((now > at_root).then_some((now - at_root, index, coefficient)));
        }
        moved.sort_unstable();
        let mut spare = if slack < 0 { -slack - 1 } else { slack / SLACK_GIVEN_UP };
        let mut consequence = Consequence::default();
        for (taken, index, coefficient) in moved {
            let given_back = taken.min(spare) / coefficient.abs();
            if given_back * coefficient.abs() < taken {
                let (Column { quantity, bounds: (min, max), .. }, steps) = (columns[index], given_back as i64);
                consequence.reason.push(if coefficient > 0 {
                    quantity.at_least(min - steps)
                } else {
                    quantity.at_most(max + steps)
                });
            }
            spare -= given_back * coefficient.abs();
            slack += given_back * coefficient.abs();
        }
        if slack < 0 {
            consequence.inferred.push(Atom::FALSE);
            return consequence;
        }
        for &(index, coefficient) in &self.terms {
            let Column { quantity, bounds: (min, max), .. } = columns[index];
            if coefficient.abs() * i128::from(max - min) > slack {
                let steps = (slack / coefficient.abs()) as i64;
                consequence.inferred.push(if coefficient > 0 {
                    quantity.at_most(min + steps)
                } else {
                    quantity.at_least(max - steps)
                });
            }
        }
        consequence
    }
}
