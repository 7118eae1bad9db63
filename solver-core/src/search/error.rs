//! Why a search cannot start or go on.

use std::fmt;

use crate::Atom;

/// A fault in a strategy or in how it is run. A search that finds nothing is not a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SearchError {
    /// The strategy and the options have no meaning together. The text gives the reason.
    Refused(String),
    /// A variable that was not fixed was stored under this name.
    StoredUnfixed(String),
    /// A retrieval asked for another number of values than was stored.
    LengthMismatch {
        /// The name of the record.
        name: String,
        /// How many values it holds.
        stored: usize,
        /// How many were asked for.
        retrieved: usize,
    },
    /// A search expression has no value, or not one that can be used. The text gives the reason.
    Expression(String),
    /// A branching chose an atom that was already true or false.
    SettledDecision(Atom),
    /// A float objective can be made better without end.
    Unbounded,
    /// An instruction of a search program cannot be carried out.
    #[doc(hidden)]
    Instruction { site: u32, reason: String },
}

impl fmt::Display for SearchError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(reason) | Self::Expression(reason) | Self::Instruction { reason, .. } => {
                formatter.write_str(reason)
            }
            Self::Unbounded => formatter.write_str("the objective is unbounded"),
            Self::StoredUnfixed(name) => write!(formatter, "cannot store `{name}`: a variable in it is not fixed"),
            Self::SettledDecision(atom) => write!(formatter, "cannot branch on {atom:?}, which is already settled"),
            Self::LengthMismatch { name, stored, retrieved } => {
                write!(formatter, "cannot retrieve `{name}` as a list of {retrieved}: a list of {stored} was stored")
            }
        }
    }
}

impl std::error::Error for SearchError {}
