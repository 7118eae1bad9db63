//! Cuts tokens into items, clauses and goals. One that is unfinished ends where the next begins a line.

use super::tokens::{Run, Tokens};
use crate::syntax::LexemeKind;

#[derive(Clone, Debug)]
pub struct Statement {
    /// Without the closing `;` or `.`.
    pub tokens: Run,
    /// Whether it is a clause or a goal.
    pub is_clausal: bool,
    pub is_ended: bool,
}

const ITEM_OPENERS: [&str; 9] =
    ["annotation", "constraint", "enum", "function", "include", "predicate", "solve", "test", "type"];

/// After these a type or a name goes on, also on the next line.
const UNFINISHED: [&str; 8] = ["of", "var", "par", "opt", "function", "::", "++", ":-"];

pub fn statements(tokens: &Tokens) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut start = 0;
    while start < tokens.len() {
        let statement = statement(tokens, start);
        start = statement.tokens.end + usize::from(statement.is_ended);
        statements.push(statement);
    }
    statements
}

fn statement(tokens: &Tokens, start: usize) -> Statement {
    let is_clausal = is_clausal(tokens, start);
    let (mut token, mut is_in_open_let) = (start, false);
    while token < tokens.len() {
        let is_ended = match tokens.text(token) {
            // In an item, a dot is more likely the start of a field than a wrong ending.
            "." => is_clausal,
            ";" => !is_clausal && !is_in_open_let,
            _ => false,
        };
        if is_ended || (token > start && begins_another(tokens, token, start, is_clausal)) {
            return Statement { tokens: start..token, is_clausal, is_ended };
        }
        is_in_open_let |= tokens.text(token) == "let" && tokens.partner(token + 1).is_none();
        token = tokens.after(token);
    }
    Statement { tokens: start..tokens.len(), is_clausal, is_ended: false }
}

/// The token after a name and its arguments.
fn after_head(tokens: &Tokens, name: usize) -> usize {
    if tokens.text(name + 1) == "(" { tokens.after(name + 1) } else { name + 1 }
}

fn is_clausal(tokens: &Tokens, start: usize) -> bool {
    let next = after_head(tokens, start);
    match (tokens.kind(start), tokens.text(next)) {
        (LexemeKind::Other, _) if tokens.text(start) == ":-" => true,
        (LexemeKind::Name | LexemeKind::Keyword, ":-") => true,
        (LexemeKind::Name | LexemeKind::Keyword, ".") => !matches!(tokens.text(start), "constraint" | "output"),
        // A head that is being typed.
        (LexemeKind::Name, following) if tokens.text(start + 1) == "(" => {
            tokens.partner(start + 1).is_none() || following.is_empty() || tokens.is_in_first_column(next)
        }
        _ => false,
    }
}

fn begins_another(tokens: &Tokens, token: usize, start: usize, is_clausal: bool) -> bool {
    if !tokens.is_in_first_column(token) {
        return false;
    }
    let next = tokens.text(after_head(tokens, token));
    let before = tokens.text_before(token);
    let follows_operand = !matches!(tokens.kind(token - 1), LexemeKind::Other | LexemeKind::Keyword);
    match tokens.kind(token) {
        LexemeKind::Name | LexemeKind::Keyword if next == ":-" => true,
        LexemeKind::Keyword if is_clausal => !["(", ",", "."].contains(&tokens.text(token + 1)),
        LexemeKind::Keyword if ITEM_OPENERS.contains(&tokens.text(token)) => true,
        LexemeKind::Keyword => {
            let is_inner =
                matches!((before, tokens.text(token)), (_, "of" | "satisfy" | "minimize" | "maximize") | (")", "ann"));
            !is_inner && !UNFINISHED.contains(&before)
        }
        LexemeKind::Name => match next {
            ":" => !UNFINISHED.contains(&before),
            "." => !is_clausal || follows_operand,
            "=" => !is_clausal && tokens.text(token + 1) == "=" && follows_operand,
            _ => false,
        },
        _ => tokens.text(token) == ":-" && !(is_clausal && token == after_head(tokens, start)),
    }
}
