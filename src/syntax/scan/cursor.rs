//! A place in the text, from which tokens are read one by one. A copy of it looks ahead.

use logos::Logos;

use super::literal::string_piece;
use super::token::Token;
use crate::diagnostics::{Diagnostic, FileId, Result, Span};
use crate::syntax::ast::Name;

/// What a word processor or a PDF puts in place of a space.
const ODD_SPACES: [char; 7] = ['\u{a0}', '\u{2002}', '\u{2003}', '\u{2009}', '\u{200b}', '\u{202f}', '\u{feff}'];

const INTEGERS_IN_A_BATCH: usize = 1024;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    file: FileId,
    /// Of the last token.
    pub start: usize,
    pub end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: FileId) -> Cursor<'a> {
        Cursor { text, file, start: 0, end: 0 }
    }

    pub fn span(&self) -> Span {
        Span::new(self.file, self.start..self.end)
    }

    pub fn slice(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    /// The next token, if it is a sound one.
    pub fn peek(mut self) -> Option<Token> {
        self.skip()
    }

    /// Moves past the next token, and gives it if it is a sound one.
    pub fn skip(&mut self) -> Option<Token> {
        self.next(&mut Vec::new())?.ok()
    }

    /// Reads a token. What MiniZinc would spell otherwise is added to `respellings`.
    pub fn next(&mut self, respellings: &mut Vec<(Span, String)>) -> Option<Result<Token>> {
        loop {
            let mut lexer = Token::lexer(self.rest());
            let token = lexer.next()?;
            (self.start, self.end) = (self.end + lexer.span().start, self.end + lexer.span().end);
            return Some(match token {
                Ok(Token::Quote) => self.string(true),
                Ok(Token::UnclosedComment) => {
                    let error = Diagnostic::error(self.span(), "this comment is never closed by `*/`");
                    self.end = self.text.len();
                    Err(error)
                }
                Ok(_) if !self.rest().bytes().next().is_none_or(|byte| byte.is_ascii()) && self.is_cut_name() => {
                    Ok(self.unicode_name(respellings))
                }
                Ok(token) => Ok(token),
                Err(()) => match self.unusual(respellings) {
                    Some(token) => token,
                    None => continue,
                },
            });
        }
    }

    /// Reads as many small integers as come next with a comma after each, up to a batch.
    pub fn integers(&mut self) -> Option<Token> {
        let mut integers = Vec::new();
        while integers.len() < INTEGERS_IN_A_BATCH {
            let number = self.rest().as_bytes().trim_ascii_start();
            let digits = number.strip_prefix(b"-").unwrap_or(number);
            let count = digits.iter().take_while(|digit| digit.is_ascii_digit()).count();
            if !(1..=18).contains(&count) || digits.get(count) != Some(&b',') {
                break;
            }
            let size = digits[..count].iter().fold(0, |size, digit| size * 10 + i64::from(digit - b'0'));
            let (start, end) = (self.text.len() - number.len(), self.text.len() - digits.len() + count);
            integers.push((if digits.len() < number.len() { -size } else { size }, Span::new(self.file, start..end)));
            (self.start, self.end) = (start, end + 1);
        }
        (!integers.is_empty()).then_some(Token::Integers(integers))
    }

    /// Reads on from a string's opening quote, or else from the `)` that closes an interpolation.
    pub fn string(&mut self, is_first: bool) -> Result<Token> {
        let Some(piece) = string_piece(self.rest()) else {
            self.end += self.rest().find('\n').unwrap_or(self.rest().len());
            return Err(Diagnostic::error(self.span(), "this string is not closed by `\"` on its line"));
        };
        self.end += piece.length;
        let text = piece.text.into();
        Ok(match (is_first, piece.is_last) {
            (true, true) => Token::String(text),
            (true, false) => Token::StringStart(text),
            (false, false) => Token::StringMiddle(text),
            (false, true) => Token::StringEnd(text),
        })
    }

    /// Whether the last token is the ASCII start of a longer name.
    fn is_cut_name(&self) -> bool {
        self.slice().starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && self.rest().starts_with(char::is_alphabetic)
    }

    fn unicode_name(&mut self, respellings: &mut Vec<(Span, String)>) -> Token {
        let rest = self.rest();
        self.end += rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
        respellings.push((self.span(), format!("'{}'", self.slice())));
        Token::Word
    }

    /// Reads what is no token of MiniZinc's. Gives nothing for a space.
    #[cold]
    fn unusual(&mut self, respellings: &mut Vec<(Span, String)>) -> Option<Result<Token>> {
        let first = self.text[self.start..].chars().next()?;
        if first.is_ascii_digit() || first == '.' {
            return Some(Err(Diagnostic::error(self.span(), "this number is out of range")));
        }
        self.end = self.start + first.len_utf8();
        let (token, respelling) = match first {
            _ if ODD_SPACES.contains(&first) => (None, " ".to_owned()),
            _ if first.is_alphabetic() => return Some(Ok(self.unicode_name(respellings))),
            '−' | '–' | '—' | '‐' | '‑' if self.rest().starts_with('>') => {
                self.end += 1;
                (Token::lexer("->").next()?.ok(), "->".to_owned())
            }
            '−' | '–' | '—' | '‐' | '‑' => (Some(Token::Minus), "-".to_owned()),
            '“' | '„' | '”' if let Some(text) = self.curly_quoted(&['”', '“']) => {
                let value = string_piece(&format!("{text}\""))?.text;
                (Some(Token::String(value.into())), format!("\"{text}\""))
            }
            '‘' | '’' if let Some(text) = self.curly_quoted(&['’']) => {
                (Some(Token::Name(Name::new(text))), format!("'{text}'"))
            }
            _ => return Some(Err(self.stray(first))),
        };
        respellings.push((self.span(), respelling));
        token.map(Ok)
    }

    /// Reads up to a closing curly quote, if there is no doubt about what lies before it.
    fn curly_quoted(&mut self, closers: &[char]) -> Option<&'a str> {
        let rest = self.rest();
        let length = rest.find(|letter| closers.contains(&letter) || matches!(letter, '\n' | '"' | '\''))?;
        let (text, after) = rest.split_at(length);
        let closer = after.chars().next().filter(|closer| closers.contains(closer))?;
        if text.contains("\\(") || text.ends_with('\\') {
            return None;
        }
        self.end += length + closer.len_utf8();
        Some(text)
    }

    fn stray(&self, character: char) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(self.span(), message);
        match character {
            '“' | '”' | '„' => error("a curly quote cannot stand here").with_help("write a straight `\"`"),
            '‘' | '’' => error("a curly quote cannot stand here").with_help("write a straight `'`"),
            '…' => {
                error("an ellipsis `…` cannot stand here").with_help("a range is written with two full stops: `1..n`")
            }
            '\'' => error("this quoted name is not closed by `'` on its line"),
            '&' => error("unexpected character `&`").with_help("\"and\" is written `/\\`"),
            '#' => error("unexpected character `#`").with_help("a comment starts with `%`"),
            _ => {
                error(&format!("unexpected character `{}` (U+{:04X})", character.escape_debug(), u32::from(character)))
            }
        }
    }
}
