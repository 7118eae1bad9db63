//! The tokens of a whole text by their broad kinds, for tools that must make sense of text that does not parse.

use super::cursor::Cursor;
use super::token::Token;
use crate::diagnostics::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    /// With its quotes, if it has any.
    Name,
    /// A word of items and types, which in a clause is a name.
    Keyword,
    /// `.name`.
    Field,
    /// A string without interpolation, closed or not.
    String,
    /// A number, a Boolean, or what follows an operand without being an operator.
    Constant,
    Open(Bracket),
    Close(Bracket),
    /// An operator, a punctuation mark, or what is no token.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Matrix,
    /// `if` and `endif`.
    Conditional,
    /// The first and the last piece of a string with `\(...)`.
    Interpolation,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub kind: LexemeKind,
    pub start: u32,
    pub end: u32,
}

/// All but the spaces and the comments.
pub fn lexemes(text: &str) -> Vec<Lexeme> {
    let mut cursor = Cursor::new(text, Span::NONE.file);
    let (mut lexemes, mut respellings) = (Vec::new(), Vec::new());
    // For each open parenthesis, whether the `)` goes back into a string.
    let mut is_interpolation = Vec::new();
    while let Some(mut token) = cursor.next(&mut respellings) {
        if matches!(token, Ok(Token::CloseParenthesis)) && is_interpolation.pop() == Some(true) {
            token = cursor.string(false, &mut respellings).or(Ok(Token::StringEnd("".into())));
        }
        match token {
            Ok(Token::OpenParenthesis) => is_interpolation.push(false),
            Ok(Token::StringStart(_) | Token::StringMiddle(_)) => is_interpolation.push(true),
            _ => {}
        }
        let kind = match token {
            Ok(token) => kind(&token),
            Err(_) if cursor.slice().starts_with('"') => LexemeKind::String,
            Err(_) => LexemeKind::Other,
        };
        lexemes.push(Lexeme { kind, start: cursor.start as u32, end: cursor.end as u32 });
    }
    lexemes
}

fn kind(token: &Token) -> LexemeKind {
    use LexemeKind::{Close, Open};
    match token {
        Token::Word | Token::Name(_) | Token::Backticks(_) => LexemeKind::Name,
        Token::Keyword(_) => LexemeKind::Keyword,
        Token::RecordField(_) => LexemeKind::Field,
        Token::String(_) => LexemeKind::String,
        Token::OpenParenthesis => Open(Bracket::Round),
        Token::CloseParenthesis => Close(Bracket::Round),
        Token::OpenBracket => Open(Bracket::Square),
        Token::CloseBracket => Close(Bracket::Square),
        Token::OpenBrace => Open(Bracket::Curly),
        Token::CloseBrace => Close(Bracket::Curly),
        Token::OpenMatrix => Open(Bracket::Matrix),
        Token::CloseMatrix => Close(Bracket::Matrix),
        Token::If => Open(Bracket::Conditional),
        Token::Endif => Close(Bracket::Conditional),
        Token::StringStart(_) => Open(Bracket::Interpolation),
        Token::StringEnd(_) => Close(Bracket::Interpolation),
        _ if token.ends_operand() => LexemeKind::Constant,
        _ => LexemeKind::Other,
    }
}
