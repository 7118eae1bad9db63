//! Why a program has no solution.

mod explanation;
mod goal;
mod json;
mod members;
mod run;
mod text;

pub use explanation::{Explanation, Member, MemberKind, Verdict};
pub use run::ExplainOptions;
