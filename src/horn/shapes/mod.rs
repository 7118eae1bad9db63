//! Generalisation: one term with registers in it that can stand for several (Plotkin's anti-unification, 1970).
//!
//! It lets a recursive call use the procedure that is being built, and the alternatives of a choice share the rest of
//! the goal. The terms must have no bound logical variables in them.

mod family;
mod shape;

pub use family::{Family, position, select, split_list};
pub use shape::{Maker, Shape};
