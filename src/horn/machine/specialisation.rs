//! A predicate as it is specialised for the search to call.

use super::calls::CallId;
use crate::horn::clauses::PredicateId;
use crate::horn::shapes::Shape;
use crate::horn::terms::{GeneratedId, Term};

/// What the evaluation knows of a [`Procedure`](crate::horn::tree::Procedure).
pub struct Specialisation {
    pub predicate: PredicateId,
    /// Whether it is quiet, how far it is trusted, and whether it unfolds.
    pub manner: (bool, u8, bool),
    pub arguments: Pattern,
    /// The values of the unbound variables among the arguments. `None` while no solution is known.
    pub results: Option<Pattern>,
    /// Its body is being evaluated.
    pub is_open: bool,
    /// A call has relied on `results` before the body was done.
    pub is_recursive: bool,
    pub is_outdated: bool,
}

pub struct Pattern {
    pub shape: Shape,
    pub example: Term,
    pub registers: Vec<GeneratedId>,
}

/// The procedure whose body is being evaluated.
#[derive(Clone, Copy)]
pub struct Inside {
    pub predicate: PredicateId,
    pub call: Option<CallId>,
}
