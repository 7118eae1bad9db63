//! Notices a `%` that was meant for the remainder of a division, as in `x % 2 = 0`.
//!
//! It starts a comment, so the fault shows as a syntax error on a later line, as a type error, or not at all.

use super::ast::BinaryOp;
use super::scan::{Cursor, Scanner, Token};
use crate::diagnostics::{Diagnostic, Span};

const MEND: &str = "the remainder of a division is written `mod`, as in `x mod 2`";

/// How much a comment after an operand looks like the rest of an expression.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Prose,
    /// Enough to account for a syntax error.
    Possible,
    /// Enough for a warning about what is sound.
    Plain,
}

/// Whether a comment in the statement is so plainly the cause of its error that no other guess is needed.
pub fn is_evident(scanner: &Scanner, text: &str) -> bool {
    signs(scanner, text, Likeness::Plain).next().is_some()
}

/// Adds the mend to a syntax error, if a comment in its statement may have caused it.
pub fn with_mend(error: Diagnostic, scanner: &Scanner, text: &str) -> Diagnostic {
    let Some(sign) = signs(scanner, text, Likeness::Possible).next() else { return error };
    error.with_label(sign, "this starts a comment").with_help(MEND)
}

/// For the statement that the scanner has read.
pub fn warnings(scanner: &Scanner, text: &str) -> impl Iterator<Item = Diagnostic> {
    let warning = |sign| Diagnostic::warning(sign, "`%` starts a comment, so the rest of this line is not read");
    signs(scanner, text, Likeness::Plain).map(move |sign| warning(sign).with_help(MEND))
}

fn signs(scanner: &Scanner, text: &str, least: Likeness) -> impl Iterator<Item = Span> {
    scanner.operands_before_comments.iter().filter_map(move |&operand| {
        let (gap, comment) = text[operand.end as usize..].split_once('%')?;
        let (sign, comment) = (operand.end as usize + gap.len(), comment.lines().next()?);
        let is_after_number = text[operand.range()].starts_with(|first: char| first.is_ascii_digit());
        let line_before = || text[..sign].rsplit('\n').nth(1).unwrap_or_default();
        if comment.trim().parse::<u32>().is_ok() && line_before().contains('%') {
            // The comments number their lines.
            return None;
        }
        let likeness = likeness(Cursor::new(comment, operand.file), is_after_number);
        (likeness >= least).then(|| Span::new(operand.file, sign..sign + 1))
    })
}

fn likeness(mut comment: Cursor<'_>, is_after_number: bool) -> Likeness {
    let (mut tokens, mut depth) = (Vec::new(), 0);
    // Whether the comment has what its statement lacks: a closing bracket, or the end.
    let mut completes = false;
    while !completes && let Some(token) = comment.next(&mut Vec::new()) {
        let Ok(token) = token else { return Likeness::Prose };
        let is_operand = |token: &Token| matches!(token, Token::Word | Token::Int(_) | Token::Float(_));
        let follows_operand = tokens.last().is_some_and(|last| is_operand(last) || last.ends_operand());
        if is_operand(&token) && follows_operand && comment.slice() != "is" || token == Token::Colon {
            return Likeness::Prose;
        }
        match token {
            Token::OpenParenthesis | Token::OpenBracket | Token::OpenBrace => depth += 1,
            Token::CloseParenthesis | Token::CloseBracket | Token::CloseBrace => depth -= 1,
            _ => {}
        }
        completes = depth < 0 || depth == 0 && matches!(token, Token::Semicolon | Token::Dot);
        tokens.push(token);
    }
    match tokens[..] {
        // A word with its full stop, and the number of an item in a list.
        [Token::Word, Token::Dot] => Likeness::Possible,
        [Token::Int(_), Token::Dot | Token::CloseParenthesis] if comment.peek() == Some(Token::Word) => Likeness::Prose,
        [Token::Word | Token::Int(_) | Token::OpenParenthesis, ..] if completes => Likeness::Plain,
        [Token::Int(2..), ..] if !is_after_number => Likeness::Plain,
        [Token::Word, ref relation, Token::Int(0), ..] if !is_after_number && is_equation(relation) => Likeness::Plain,
        [Token::Word | Token::Int(_) | Token::OpenParenthesis, _, ..] => Likeness::Possible,
        _ => Likeness::Prose,
    }
}

fn is_equation(token: &Token) -> bool {
    matches!(token, Token::Equal | Token::Operator(BinaryOp::NotEqual) | Token::TermOperator(_))
}
