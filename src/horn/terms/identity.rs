//! Whether two terms are the same as they stand: Prolog's `==`.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::bindings::Bindings;
use super::term::{Array, Functor, State, Symbol, SymbolKind, Term};
use crate::eval::{Set, Value};

impl Term {
    /// For evaluated terms, in which no logical variable stands.
    pub fn is_identical(&self, other: &Term) -> bool {
        Bindings::default().are_identical(self, other, usize::MAX) == Some(true)
    }

    /// Those of an array that does not count from 1, as a list does.
    pub fn own_index_sets(&self) -> Option<&[Set]> {
        match self {
            Term::Array(array, 0) if !array.counts_from_one() => Some(&array.index_sets),
            _ => None,
        }
    }

    /// Whether two fixed terms that are not lists have the same value. `None` if either is something else.
    pub fn has_same_value(&self, other: &Term) -> Option<bool> {
        Some(match (self.value()?, other.value()?) {
            (Value::Enum(left, _), Value::Enum(right, _)) if left != right => false,
            (Value::Int(whole), Value::Float(real)) | (Value::Float(real), Value::Int(whole)) => whole as f64 == real,
            (Value::Set(left), Value::Set(right)) => left.members == right.members,
            (left, right) => left.as_int().zip(right.as_int()).map_or_else(|| left == right, |(a, b)| a == b),
        })
    }
}

impl Bindings {
    /// `None` if `limit` comparisons do not settle it, as with cyclic terms.
    pub fn are_identical(&self, left: &Term, right: &Term, limit: usize) -> Option<bool> {
        let mut pending: SmallVec<[(Term, Term); 4]> = smallvec![(left.clone(), right.clone())];
        for _ in 0..limit {
            let Some((left, right)) = pending.pop() else { return Some(true) };
            let same = match (self.follow(&left), self.follow(&right)) {
                (Term::Variable(a), Term::Variable(b)) => a == b,
                (Term::Symbol(a), Term::Symbol(b)) => a.is_identical(b),
                (Term::Compound(a), Term::Compound(b)) if Rc::ptr_eq(a, b) => true,
                (Term::Array(a, i), Term::Array(b, j)) if i == j && Array::are_identical(a, b) => true,
                (a, b) if a.is_list() && b.is_list() => match (a.uncons(), b.uncons()) {
                    (Some((head, tail)), Some((other_head, other_tail))) => {
                        pending.extend([(tail, other_tail), (head, other_head)]);
                        true
                    }
                    (a, b) => a.is_none() && b.is_none(),
                },
                (Term::Compound(a), Term::Compound(b)) => {
                    pending.extend(a.arguments.iter().cloned().zip(b.arguments.iter().cloned()));
                    // The elements of an array are accesses to it, so arrays cannot be compared by them here.
                    let are_distinct_arrays = a.functor == Functor::Access
                        && matches!((a.arguments.first(), b.arguments.first()),
                            (Some(Term::Array(a, 0)), Some(Term::Array(b, 0))) if !Array::are_identical(a, b));
                    let sees_indices = a.functor == Functor::Access || matches!(a.state, State::Evaluated(_));
                    let have_same_indices = |(a, b)| self.follow(a).own_index_sets() == self.follow(b).own_index_sets();
                    (a.functor, a.arguments.len()) == (b.functor, b.arguments.len())
                        && !are_distinct_arrays
                        && (!sees_indices || a.arguments.iter().zip(&b.arguments).all(have_same_indices))
                }
                (Term::Bool(_), Term::Int(_)) | (Term::Int(_), Term::Bool(_)) => false,
                (a, b) => a.has_same_value(b) == Some(true),
            };
            if !same {
                return Some(false);
            }
        }
        None
    }
}

impl Symbol {
    fn is_identical(&self, other: &Symbol) -> bool {
        self.kind == other.kind && (self.kind != SymbolKind::Opaque || self.expr.to_string() == other.expr.to_string())
    }
}

impl Array {
    /// An array of the model is made once, so only computed ones need their text compared.
    pub fn are_identical(left: &Rc<Array>, right: &Rc<Array>) -> bool {
        let is_computed = |array: &Array| !array.parts.is_empty();
        Rc::ptr_eq(left, right)
            || (is_computed(left) && is_computed(right) && left.expr.to_string() == right.expr.to_string())
    }
}
