//! Linear expressions with float coefficients.

use std::hash::{Hash, Hasher};

use clpzinc_solver_core::floats::float_of_rank;

use crate::flat::VarId;

/// Numbers that cancel to less than this share of their size are taken to cancel exactly.
const CANCELLATION: f64 = 8.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatTerm {
    pub coefficient: f64,
    pub var: VarId,
    /// Whether the variable is a float, and so holds a rank.
    pub is_float: bool,
}

impl FloatTerm {
    /// The variable's value, given what it holds.
    pub fn number(self, held: i64) -> f64 {
        if self.is_float { float_of_rank(held) } else { held as f64 }
    }
}

/// It holds no NaN.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FloatSum {
    pub terms: Vec<FloatTerm>,
    pub constant: f64,
}

impl FloatSum {
    pub fn of_float(var: VarId) -> FloatSum {
        FloatSum { terms: vec![FloatTerm { coefficient: 1.0, var, is_float: true }], constant: 0.0 }
    }

    /// The term, if it is just one variable.
    pub fn plain(&self) -> Option<FloatTerm> {
        if let ([term @ FloatTerm { coefficient: 1.0, .. }], 0.0) = (&self.terms[..], self.constant) {
            Some(*term)
        } else {
            None
        }
    }

    pub fn map(mut self, scale: impl Fn(f64) -> f64) -> FloatSum {
        self.terms.iter_mut().for_each(|term| term.coefficient = scale(term.coefficient));
        FloatSum { constant: scale(self.constant), ..self }
    }

    pub fn add(&mut self, other: FloatSum) {
        self.terms.extend(other.terms);
        self.add_constant(other.constant);
    }

    fn add_constant(&mut self, value: f64) {
        let total = self.constant + value;
        self.constant = if value.is_finite() && total.abs() <= CANCELLATION * value.abs() { 0.0 } else { total };
    }

    /// Sorts the terms by variable, leaving one for each, and folds those in whose variable `holds` one value.
    pub fn normalise(&mut self, holds: impl Fn(VarId) -> Option<i64>) {
        self.terms.sort_by_key(|term| term.var);
        for same in std::mem::take(&mut self.terms).chunk_by(|one, other| one.var == other.var) {
            let coefficient: f64 = same.iter().map(|term| term.coefficient).sum();
            match holds(same[0].var) {
                Some(held) => self.add_constant(coefficient * same[0].number(held)),
                None if coefficient.is_finite() && coefficient.abs() <= CANCELLATION * same[0].coefficient.abs() => {}
                None => self.terms.push(FloatTerm { coefficient, ..same[0] }),
            }
        }
    }

    pub fn is_finite(&self) -> bool {
        self.constant.is_finite() && self.terms.iter().all(|term| term.coefficient.is_finite())
    }
}

impl Eq for FloatSum {}

impl Hash for FloatSum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms.iter().for_each(|term| (term.var, term.coefficient.to_bits()).hash(state));
        (self.constant + 0.0).to_bits().hash(state);
    }
}
