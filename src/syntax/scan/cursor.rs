//! A place in the text, from which tokens are read one by one. A copy of it looks ahead.

use std::borrow::Cow;

use logos::Logos;

use super::literal::string_piece;
use super::pasted::{self, CURLY_DOUBLE_QUOTES, CURLY_SINGLE_QUOTES, DASHES};
use super::token::Token;
use crate::diagnostics::{Diagnostic, FileId, Result, Span};

const INTEGERS_IN_A_BATCH: usize = 1024;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    file: FileId,
    /// Of the last token.
    pub start: usize,
    pub end: usize,
    /// A bit for each string that is open, the innermost lowest: whether a curly quote opened it.
    curly_strings: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: FileId) -> Cursor<'a> {
        Cursor { text, file, start: 0, end: 0, curly_strings: 0 }
    }

    pub fn span(&self) -> Span {
        Span::new(self.file, self.start..self.end)
    }

    pub fn slice(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// The last token as a name.
    pub fn word(&self) -> Cow<'a, str> {
        pasted::without_ligatures(self.slice())
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    /// The next token, if it is a sound one.
    pub fn peek(mut self) -> Option<Token> {
        self.skip()
    }

    /// Whether the next token stands at the very start of a line.
    pub fn is_before_first_column(mut self) -> bool {
        self.skip().is_some() && self.text[..self.start].ends_with('\n')
    }

    /// Moves past the next token, and gives it if it is a sound one.
    pub fn skip(&mut self) -> Option<Token> {
        self.next(&mut Vec::new())?.ok()
    }

    /// Moves past a comparison that is used as a name, as in `sort(0, @>=, Xs, Ys)`, and tells whether there is one.
    pub fn order_atom(&mut self) -> bool {
        let rest = self.rest().trim_start();
        let is_next =
            |symbol: &&str| rest.strip_prefix(symbol).is_some_and(|it| it.trim_start().starts_with([',', ')', '(']));
        let Some(symbol) = ["<", "=", ">", "<=", ">=", "!=", "@<", "@=<", "@>", "@>="].into_iter().find(is_next) else {
            return false;
        };
        self.start = self.text.len() - rest.len();
        self.end = self.start + symbol.len();
        true
    }

    /// Reads a token. What MiniZinc would spell otherwise is added to `respellings`.
    pub fn next(&mut self, respellings: &mut Vec<(Span, String)>) -> Option<Result<Token>> {
        loop {
            let mut lexer = Token::lexer(self.rest());
            let token = lexer.next()?;
            (self.start, self.end) = (self.end + lexer.span().start, self.end + lexer.span().end);
            return Some(match token {
                Ok(Token::Quote) => self.open_string(false, respellings),
                Ok(Token::UnclosedComment) => {
                    let error = Diagnostic::error(self.span(), "this comment is never closed by `*/`");
                    self.end = self.text.len();
                    Err(error)
                }
                Ok(token) if !self.rest().bytes().next().is_none_or(|byte| byte.is_ascii()) => {
                    self.continued(token, respellings)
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

    fn open_string(&mut self, is_curly: bool, respellings: &mut Vec<(Span, String)>) -> Result<Token> {
        self.curly_strings = self.curly_strings << 1 | u64::from(is_curly);
        self.string(true, respellings)
    }

    /// Reads on from a string's opening quote, or else from the `)` that closes an interpolation.
    pub fn string(&mut self, is_first: bool, respellings: &mut Vec<(Span, String)>) -> Result<Token> {
        let is_curly = self.curly_strings & 1 == 1;
        let Some(piece) = string_piece(self.rest(), is_curly) else {
            self.curly_strings >>= 1;
            self.end += self.rest().find('\n').unwrap_or(self.rest().len());
            let closer = if is_curly { "a curly quote" } else { "`\"`" };
            return Err(Diagnostic::error(self.span(), format!("this string is not closed by {closer} on its line")));
        };
        self.end += piece.length;
        self.curly_strings >>= u32::from(piece.is_last);
        if is_curly && piece.is_last {
            respellings.push((Span::new(self.file, self.end - '”'.len_utf8()..self.end), "\"".to_owned()));
        }
        let text = piece.text.into();
        Ok(match (is_first, piece.is_last) {
            (true, true) => Token::String(text),
            (true, false) => Token::StringStart(text),
            (false, false) => Token::StringMiddle(text),
            (false, true) => Token::StringEnd(text),
        })
    }

    /// Joins the last token to what follows it outside ASCII, if it is the start of a name or of an operator.
    #[cold]
    fn continued(&mut self, token: Token, respellings: &mut Vec<(Span, String)>) -> Result<Token> {
        let start = self.slice();
        if start.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && self.rest().starts_with(pasted::continues_name)
        {
            return Ok(self.unicode_name(respellings));
        }
        let Some(after_dash) = self.rest().strip_prefix(DASHES) else { return Ok(token) };
        let dash_end = self.text.len() - after_dash.len();
        let (spelling, end) = match start {
            ":" => (":-", dash_end),
            "<" if after_dash.starts_with('>') => ("<->", dash_end + 1),
            // The space keeps MiniZinc from reading an arrow.
            "<" if after_dash.starts_with(|next: char| next.is_ascii_digit()) => ("< ", self.end),
            "<" => {
                self.end = dash_end;
                return Err(Diagnostic::error(self.span(), "a long dash after `<` may be a minus or part of an arrow")
                    .with_help("write `< -` or `<-`"));
            }
            _ => return Ok(token),
        };
        self.end = end;
        Ok(self.respelled(spelling, respellings).unwrap_or(token))
    }

    /// The token that is spelt so, in place of the last one.
    fn respelled(&self, spelling: &str, respellings: &mut Vec<(Span, String)>) -> Option<Token> {
        respellings.push((self.span(), spelling.to_owned()));
        Token::lexer(spelling).next()?.ok()
    }

    fn unicode_name(&mut self, respellings: &mut Vec<(Span, String)>) -> Token {
        let rest = self.rest();
        self.end += rest.find(|letter| !pasted::continues_name(letter)).unwrap_or(rest.len());
        let word = self.word();
        if word.is_ascii() {
            return self.respelled(&word, respellings).unwrap_or(Token::Word);
        }
        respellings.push((self.span(), format!("'{word}'")));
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
        let spelling = match pasted::operator_for(first) {
            Some("-") if self.rest().starts_with('>') => {
                self.end += 1;
                "->"
            }
            Some(operator) => operator,
            None if pasted::is_blank(first) => " ",
            None if first.is_alphabetic() => return Some(Ok(self.unicode_name(respellings))),
            None if CURLY_DOUBLE_QUOTES.contains(&first) => {
                respellings.push((self.span(), "\"".to_owned()));
                return Some(self.open_string(true, respellings));
            }
            None if CURLY_SINGLE_QUOTES.contains(&first)
                && let Some(name) = self.curly_quoted_name() =>
            {
                &format!("'{name}'")
            }
            None => return Some(Err(pasted::stray(first, self.rest(), self.span()))),
        };
        self.respelled(spelling, respellings).map(Ok)
    }

    /// Reads up to a closing curly quote, if there is no doubt about what lies before it.
    fn curly_quoted_name(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let (name, after) = rest.split_at(rest.find(['’', '\n', '"', '\''])?);
        self.end = self.text.len() - after.strip_prefix('’').filter(|_| !name.is_empty())?.len();
        Some(name)
    }
}
