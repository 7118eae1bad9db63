//! From text to syntax trees and back.
//!
//! `scan` cuts the text into statements and tokens, the grammar in `grammar/` reads each statement with the
//! help of `assemble`, and `print` writes the tree of [`ast`] as text again.

mod assemble;
pub mod ast;
mod constant_sets;
mod constants;
mod name;
mod operator;
mod outline;
mod parser;
mod print;
mod remainder;
mod scan;
mod slips;
mod syntax_error;
#[cfg(test)]
mod tests;
mod visit;

pub use constant_sets::{SetPool, constant_array};
pub use outline::{UnparsedFunction, outline};
pub use parser::{parse, parse_goal};
pub use print::{Laid, Quoted, StringLiteral};
pub use scan::{Bracket, Lexeme, LexemeKind, disguise_in, lexemes};
