//! From text to the tokens of one item, clause or goal at a time.

mod cursor;
mod lexemes;
mod literal;
mod pasted;
mod scanner;
mod table;
mod token;

pub use cursor::Cursor;
pub use lexemes::{Bracket, Lexeme, LexemeKind, lexemes};
pub use pasted::disguise_in;
pub use scanner::{Mode, Scanner};
pub use token::{Keyword, Table, Token, is_plain_name};
