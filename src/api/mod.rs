//! The public face of the crate, which `lib.rs` exports.

mod explanation;
mod message;
mod options;
mod program;
mod results;
mod sharding;
mod solutions;

pub use message::{Message, Place};
pub use options::{OutputMode, SolveOptions};
pub use program::Program;
pub use results::{Compiled, Needs, Outcome, Solution, Status};
