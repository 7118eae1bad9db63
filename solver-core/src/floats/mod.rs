//! Float variables: interval propagation with outward rounding, and a linear program over all the constraints.
//!
//! A float variable is an integer variable that holds the float's **rank**, so the trail, atoms and nogoods know nothing of
//! floats. Propagation loses no solution in the real numbers. Equations seldom have one in floats, so the search fixes all
//! floats at once, at a point that it has checked against the tolerances.

mod certificate;
mod columns;
mod constraint;
mod curve;
mod envelope;
mod interval;
mod linear;
mod narrowing;
mod point;
mod pool;
mod program;
mod rank;
mod real;
mod row;
mod system;
pub(crate) mod tolerance;

pub use constraint::FloatConstraint;
pub use curve::Curve;
pub use interval::Interval;
pub use linear::{Linear, Relation};
pub(crate) use point::Point;
pub(crate) use program::{Finding, Program};
pub use rank::{INFINITE_RANK, float_of_rank, rank};
pub use real::Real;
pub use system::System;
