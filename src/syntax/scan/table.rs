//! Reads a long array, matrix or set of plain constants as one token. Anything else in it leaves it to the grammar.

use std::rc::Rc;

use super::cursor::Cursor;
use super::token::{Table, Token};
use crate::int_set::IntSet;
use crate::syntax::constant_sets::SetPool;
use crate::syntax::constants::Constants;
use crate::syntax::name::Name;
use crate::syntax::operator::BinaryOp;

/// Reads on from the `[`, `[|` or `{` that was just read. The cursor moves only if there is a token.
pub fn table(cursor: &mut Cursor, opener: &Token) -> Option<Token> {
    let mut reader = Reader { cursor: *cursor, ranges: Vec::new(), pool: SetPool::default() };
    let (constants, columns) = if *opener == Token::OpenBrace {
        reader.members(false)?;
        (Constants::Members(Rc::new(IntSet::from_ranges(reader.ranges))), None)
    } else {
        reader.array(*opener == Token::OpenMatrix)?
    };
    constants.is_long().then(|| {
        cursor.end = reader.cursor.end;
        Token::Table(Rc::new(Table { constants: Rc::new(constants), columns, names: reader.pool.names }))
    })
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    /// Of the set that is being read.
    ranges: Vec<(i64, i64)>,
    pool: SetPool,
}

impl Reader<'_> {
    /// The elements, and the number of columns of a matrix.
    fn array(&mut self, is_matrix: bool) -> Option<(Constants, Option<usize>)> {
        let (mut constants, mut columns, mut row_start) = (Constants::default(), None, 0);
        loop {
            while let Some(Token::Integers(integers)) = self.cursor.integers() {
                integers.into_iter().try_for_each(|(value, _)| constants.push_int(value))?;
            }
            let mut token = self.token()?;
            if !matches!(token, Token::Bar | Token::CloseMatrix | Token::CloseBracket) {
                token = self.element(token, &mut constants)?;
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
        Some((constants, columns))
    }

    /// The next token, unless it needs another spelling.
    fn token(&mut self) -> Option<Token> {
        let mut respellings = Vec::new();
        self.cursor.next(&mut respellings)?.ok().filter(|_| respellings.is_empty())
    }

    fn integer(&mut self, first: Token) -> Option<i64> {
        let is_negative = first == Token::Minus;
        let Token::Int(size) = (if is_negative { self.token()? } else { first }) else { return None };
        i64::try_from(size).ok().map(|size| if is_negative { -size } else { size })
    }

    /// Adds the element that starts with `first`, and gives the token after it.
    fn element(&mut self, first: Token, constants: &mut Constants) -> Option<Token> {
        match first {
            Token::Bool(value) => constants.push_bool(value)?,
            Token::Float(size) => constants.push_float(size)?,
            Token::Minus if let Some(Token::Float(size)) = self.cursor.peek() => {
                self.token()?;
                constants.push_float(-size)?
            }
            Token::OpenBrace => {
                self.members(true)?;
                return self.rest_of_set(constants);
            }
            _ => {
                let (value, next) = (self.integer(first)?, self.token()?);
                if next != Token::Range(BinaryOp::Range) {
                    return constants.push_int(value).map(|()| next);
                }
                self.range_from(value)?;
                return self.rest_of_set(constants);
            }
        }
        self.token()
    }

    /// Reads on from a `{`.
    fn members(&mut self, takes_names: bool) -> Option<()> {
        loop {
            let member = match self.token()? {
                Token::CloseBrace => return Some(()),
                Token::Word if takes_names && self.cursor.slice() != "_" => {
                    self.pool.name(Name::new(&self.cursor.word()), self.cursor.span())?
                }
                Token::Name(name) if takes_names => self.pool.name(name, self.cursor.span())?,
                first => self.integer(first).and_then(|value| self.pool.integer(value))?,
            };
            self.ranges.push((member, member));
            match self.token()? {
                Token::Comma => {}
                Token::CloseBrace => return Some(()),
                _ => return None,
            }
        }
    }

    /// Reads on from a `..`.
    fn range_from(&mut self, low: i64) -> Option<()> {
        let first = self.token()?;
        let high = self.integer(first)?;
        self.ranges.push((self.pool.integer(low)?, high));
        Some(())
    }

    /// Reads the parts that `union` joins to the first, adds the set, and gives the token after it.
    fn rest_of_set(&mut self, constants: &mut Constants) -> Option<Token> {
        loop {
            let next = self.token()?;
            if next != Token::Operator(BinaryOp::Union) {
                return constants.push_set(self.pool.union_of(self.ranges.drain(..))).map(|()| next);
            }
            match self.token()? {
                Token::OpenBrace => self.members(true)?,
                first => {
                    let low = self.integer(first)?;
                    self.token().filter(|dots| *dots == Token::Range(BinaryOp::Range))?;
                    self.range_from(low)?
                }
            }
        }
    }
}
