//! The rows that float constraints give to the linear program.

use smallvec::SmallVec;

use super::interval::Interval;
use super::real::Real;
use crate::Atom;

/// The sum of `terms` lies within `range` wherever all of `premises` hold.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Row<T = Term> {
    pub terms: Vec<(f64, T)>,
    pub range: Interval,
    /// By how much the upper end lies below that of a strict inequality.
    pub margin: f64,
    pub premises: SmallVec<[Atom; 4]>,
}

/// A number, or the truth of an atom as 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Term {
    Number(Real),
    Truth(Atom),
}

impl Row {
    pub fn new(terms: impl IntoIterator<Item = (f64, Real)>, low: f64, high: f64) -> Row {
        let terms = terms.into_iter().map(|(coefficient, real)| (coefficient, Term::Number(real))).collect();
        Row { terms, range: Interval::new(low, high), margin: 0.0, premises: SmallVec::new() }
    }

    pub fn given(mut self, premises: impl IntoIterator<Item = Atom>) -> Row {
        self.premises.extend(premises);
        self
    }
}
