//! The public face of the crate, which `lib.rs` exports.

mod comparison;
mod explain;
mod how_it_runs;
mod message;
mod options;
mod program;
mod results;
mod search_tree;
mod sharding;
mod solutions;
mod values;

pub use comparison::{Comparison, Strategy, Trial};
pub use explain::{ExplainOptions, Explanation, Member, MemberKind, Verdict};
pub use message::{Message, Place};
pub use options::{OutputMode, SolveOptions};
pub use program::Program;
pub use results::{Compiled, Needs, Outcome, Solution, Status};
pub use search_tree::SearchTree;
pub use values::Values;
