//! What a node of the kernel's search means in the terms of the user's program.
//!
//! A decision on a choice variable is traced back to its or-node in the [`outline`] of the goal, and is named by the
//! constraints that the alternative starts with. [`wording`] puts the values that were read into those. Any other
//! decision is on one of the model's [`variables`], or on one of the [`operands`] of a search annotation. [`causes`]
//! says why a node failed.

mod bounds;
mod causes;
mod decision;
mod narrator;
mod operands;
mod outline;
mod variables;
mod wording;

pub use causes::{Cause, CauseKind, Causes, Failure};
pub use decision::truth;
pub use narrator::{Account, Narrator, Way};
pub use variables::Variables;
pub use wording::shortened;
