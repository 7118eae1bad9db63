//! Linear expressions.

use crate::eval::Evaluated;
use crate::eval::arithmetic::{add, multiply};
use crate::flat::{Term, VarId};
use smallvec::SmallVec;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    pub terms: SmallVec<[Term; 4]>,
    pub constant: i64,
}

impl Sum {
    #[inline]
    pub fn add_constant(&mut self, coefficient: i64, value: i64) -> Evaluated<()> {
        self.constant = add(self.constant, multiply(coefficient, value)?)?;
        Ok(())
    }

    #[inline]
    pub fn add_term(&mut self, coefficient: i64, var: VarId) {
        self.terms.push(Term { coefficient, var });
    }

    pub fn add_sum(&mut self, coefficient: i64, other: &Sum) -> Evaluated<()> {
        for term in &other.terms {
            self.add_term(multiply(coefficient, term.coefficient)?, term.var);
        }
        self.add_constant(coefficient, other.constant)
    }

    /// No coefficient is infinite, so none overflows.
    pub fn negate(&mut self) {
        self.terms.iter_mut().for_each(|term| term.coefficient = -term.coefficient);
        self.constant = -self.constant;
    }

    /// Sorts the terms by variable, leaving one for each, and folds those in whose variable has a `value`.
    pub fn normalise(&mut self, value: impl Fn(VarId) -> Option<i64>) -> Evaluated<()> {
        self.terms.sort_unstable_by_key(|term| term.var);
        let mut kept: usize = 0;
        for position in 0..self.terms.len() {
            let term = self.terms[position];
            if let Some(value) = value(term.var) {
                self.add_constant(term.coefficient, value)?;
            } else if kept > 0 && self.terms[kept - 1].var == term.var {
                self.terms[kept - 1].coefficient = add(self.terms[kept - 1].coefficient, term.coefficient)?;
                kept -= usize::from(self.terms[kept - 1].coefficient == 0);
            } else if term.coefficient != 0 {
                self.terms[kept] = term;
                kept += 1;
            }
        }
        self.terms.truncate(kept);
        Ok(())
    }

    /// The greatest common divisor of the coefficients.
    pub fn common_factor(&self) -> i64 {
        let mut factor = 0;
        for term in &self.terms {
            factor = greatest_common_divisor(factor, term.coefficient.abs());
            if factor == 1 {
                break;
            }
        }
        factor
    }
}

pub fn greatest_common_divisor(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
