//! Reads a long array or matrix of plain constants as one token. Anything else in it leaves it to the grammar.

use std::rc::Rc;

use super::cursor::Cursor;
use super::token::Token;
use crate::syntax::constants::{Constants, FEWEST_CONSTANTS};

/// Reads on from the `[` or `[|` that was just read. The cursor moves only if there is a token.
pub fn table(cursor: &mut Cursor, is_matrix: bool) -> Option<Token> {
    let mut ahead = *cursor;
    let (mut constants, mut columns, mut row_start) = (Constants::default(), None, 0);
    loop {
        while let Some(Token::Integers(integers)) = ahead.integers() {
            integers.into_iter().try_for_each(|(value, _)| constants.push_int(value))?;
        }
        let mut token = plain_token(&mut ahead)?;
        if !matches!(token, Token::Bar | Token::CloseMatrix | Token::CloseBracket) {
            push(&mut constants, token, &mut ahead)?;
            token = plain_token(&mut ahead)?;
        }
        let length = constants.len() - row_start;
        match (token, is_matrix) {
            (Token::Comma, _) => {}
            (Token::Bar, true) if length > 0 && *columns.get_or_insert(length) == length => row_start += length,
            (Token::CloseMatrix, true) if length == 0 || *columns.get_or_insert(length) == length => break,
            (Token::CloseBracket, false) => break,
            _ => return None,
        }
    }
    (constants.len() >= FEWEST_CONSTANTS).then(|| {
        cursor.end = ahead.end;
        Token::Table((Rc::new(constants), columns))
    })
}

/// The next token, unless it needs another spelling.
fn plain_token(cursor: &mut Cursor) -> Option<Token> {
    let mut respellings = Vec::new();
    cursor.next(&mut respellings)?.ok().filter(|_| respellings.is_empty())
}

fn push(constants: &mut Constants, first: Token, cursor: &mut Cursor) -> Option<()> {
    let is_negative = first == Token::Minus;
    match if is_negative { plain_token(cursor)? } else { first } {
        Token::Bool(value) if !is_negative => constants.push_bool(value),
        Token::Int(size) => constants.push_int(i64::try_from(size).ok().map(|it| if is_negative { -it } else { it })?),
        Token::Float(size) => constants.push_float(if is_negative { -size } else { size }),
        _ => None,
    }
}
