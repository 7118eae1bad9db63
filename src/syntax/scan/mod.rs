//! From text to the tokens of one item, clause or goal at a time.

mod cursor;
mod literal;
mod scanner;
mod token;

pub use scanner::{Mode, Scanner};
pub use token::{Keyword, Token, is_plain_name};
