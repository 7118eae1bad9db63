//! The way of a program through the stages: load, check, compile the goal, and then print or flatten.

pub mod interface;
mod reassignments;
mod refutation;
mod self_contained;
mod stages;

pub use crate::encode::Needs;
pub use crate::flatten::{Flattened, OutputMode, OutputOptions, Printed, Selection, SolutionPrinter};
pub use refutation::{placed_error, refutation_warning};
pub use self_contained::ModelText;
pub use stages::{Compiled, Session, check_types};
