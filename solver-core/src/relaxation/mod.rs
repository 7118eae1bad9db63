//! The linear relaxation of a model: a bound on the objective, and a point to search near.
//!
//! The simplex method works in floating point, and is only asked for multipliers. Any multipliers give a valid combination of
//! the rows, and that is worked out in integers (Neumaier and Shcherbina, 2004). So rounding can weaken an inference, but
//! never make it wrong.

mod combination;
mod inverse;
mod program;
mod scaling;
mod simplex;

pub(crate) use combination::Consequence;
pub(crate) use program::Relaxation;
pub(crate) use scaling::scales;
pub(crate) use simplex::{OPERATIONS_PER_UNIT, Outcome, Rest, Simplex, Variable};
