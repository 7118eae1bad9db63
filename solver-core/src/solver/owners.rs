//! The pieces that constraints become in the solver, and whose they are.

use rustc_hash::FxHashMap;

use crate::propagation::ListId;
use crate::state::ClauseId;
use crate::variables::{Atom, Slot};

/// The piece of the solver that met a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Culprit {
    Propagator(u32),
    Clause(ClauseId),
    Precedence(u32),
    Implication {
        premise: ListId,
        conclusion: Atom,
    },
    Disequality {
        variable: u32,
        other: Slot,
        offset: i64,
    },
    Push {
        slot: Slot,
        other: Slot,
        offset: i64,
    },
    /// An atom was imposed that was false.
    Imposition,
    /// Bounds crept round a cycle of constraints.
    Cycle,
}

/// For each piece of the solver, the caller's number for the constraint that it is part of.
#[derive(Default)]
pub(super) struct Owners {
    pub present: Option<u32>,
    pub of_piece: FxHashMap<Culprit, u32>,
    /// By premise, the conclusion and owner of each implication. A reason names the premise alone.
    pub of_implication: FxHashMap<Atom, Vec<(Atom, u32)>>,
    /// The owner of the constraint that failed as it was posted.
    pub of_refusal: Option<u32>,
}
