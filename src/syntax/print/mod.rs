//! `Display` for the syntax tree: MiniZinc that versions 2.6 and 2.10 read alike, and clauses.

mod expressions;
mod items;
mod layout;
mod words;

pub use layout::Laid;
pub use words::{Quoted, StringLiteral};
