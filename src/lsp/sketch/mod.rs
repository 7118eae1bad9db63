//! What a file declares, and where, as told by its tokens and brackets alone.
//!
//! The parser gives nothing for a statement with a fault, and the statement under the cursor usually has one. A sketch
//! exists for any text. On a sound one it agrees with the parser, which a test checks on the library and the examples.

mod comments;
mod locals;
mod statements;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;

use std::sync::Arc;

pub use comments::{comment_on, is_in_comment};
pub use locals::{Binding, Local, locals_at};
pub use statements::Statement;
pub use symbols::{Symbol, SymbolKind};
pub use tokens::{Run, Tokens};

use crate::syntax::LexemeKind;

pub struct Sketch {
    pub tokens: Tokens,
    pub statements: Vec<Statement>,
    /// In the order written.
    pub symbols: Vec<Symbol>,
}

impl Sketch {
    pub fn new(text: Arc<str>) -> Sketch {
        let tokens = Tokens::new(text);
        let statements = statements::statements(&tokens);
        let symbols = statements.iter().flat_map(|statement| symbols::symbols(&tokens, statement)).collect();
        Sketch { tokens, statements, symbols }
    }

    /// The name of each included file, with its token.
    pub fn includes(&self) -> impl Iterator<Item = (&str, usize)> {
        let seconds = self.statements.iter().map(|statement| statement.tokens.start + 1);
        seconds.filter_map(|token| Some((self.included_at(token)?, token)))
    }

    /// The name of a file, if the token is the string of an include.
    pub fn included_at(&self, token: usize) -> Option<&str> {
        let is_include =
            self.tokens.kind(token) == LexemeKind::String && self.tokens.text(token.checked_sub(1)?) == "include";
        is_include.then(|| self.tokens.text(token).trim_matches('"'))
    }

    /// The statement in which a token stands.
    pub fn statement_of(&self, token: usize) -> Option<&Statement> {
        let position = self.statements.partition_point(|statement| statement.tokens.start <= token);
        self.statements[..position].last().filter(|statement| token < statement.tokens.end || !statement.is_ended)
    }

    pub fn symbols_of_kind(&self, kind: SymbolKind) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().filter(move |symbol| symbol.kind == kind)
    }
}
