//! Why a term has no value.

use crate::diagnostics::Diagnostic;
use crate::eval::Fault;
use crate::horn::terms::{Term, VariableId};

pub type Evaluation<T> = Result<T, Stuck>;

pub enum Stuck {
    Unbound(VariableId),
    /// An atom, a structure or a goal.
    NotAValue(Term),
    /// No function takes such arguments. As data, it may still be a structure.
    Mistyped(Diagnostic),
    /// A partial function outside its domain: the nearest Boolean expression is false.
    Undefined,
    /// The members of this list are needed, but only the search knows how many it has.
    RunTimeList(Term),
    Error(Diagnostic),
}

/// A failure that is more likely a slip than meant. It is an error if it is certain, or if the whole goal then fails.
pub struct Suspicion {
    pub slip: Diagnostic,
    pub is_certain: bool,
}

impl From<Diagnostic> for Stuck {
    fn from(error: Diagnostic) -> Stuck {
        Stuck::Error(error)
    }
}

impl From<Fault> for Stuck {
    fn from(fault: Fault) -> Stuck {
        match fault {
            Fault::Undefined(_) => Stuck::Undefined,
            Fault::Error(error) => Stuck::Error(error),
        }
    }
}
