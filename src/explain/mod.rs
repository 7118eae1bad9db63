//! Why a model has no solution.
//!
//! A **conflict** is a set of parts of the model that cannot hold together, and a **correction** is one without which the
//! model has a solution. Both are found by asking a [`judge`] about one set after another.
//!
//! 1. [`subject`] flattens any excerpt of the model.
//! 2. [`constraints`] gives the judges of its constraints, and [`declarations`] that of its domains and definitions.
//! 3. [`shrink`] makes a conflict minimal, and [`correction`] finds a smallest correction.
//! 4. [`inquiry`] takes these steps in order, from whole items down to their instances.

mod constraints;
mod correction;
mod declarations;
mod inquiry;
mod judge;
mod shrink;
mod subject;

pub use inquiry::{Finding, Findings, Question, inquire};
pub use subject::Subject;
