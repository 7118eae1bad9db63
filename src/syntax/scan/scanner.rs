//! The layer between the tokens and the parser. It tells items from clauses, finds where each ends,
//! and settles what a token means from where it stands.

use super::cursor::Cursor;
use super::table::table;
use super::token::{Keyword, Token};
use crate::diagnostics::{Diagnostic, FileId, Result, Span};
use crate::syntax::ast::{BinaryOp, GoalOp, Name};

/// Brackets, among which `if` and `endif` count, may nest this deep.
const DEEPEST_NESTING: usize = 10_000;

/// What kind of statement is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Item,
    Assignment,
    Clause,
    Goal,
}

impl Mode {
    pub fn is_clausal(self) -> bool {
        matches!(self, Mode::Clause | Mode::Goal)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Plain,
    Let,
    Interpolation,
}

/// What the meaning of a token may depend on in those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Nothing,
    Start,
    Operand,
    Comma,
    Let,
    Output,
    OutputColons,
    Colons,
    Other,
}

/// Gives the tokens of one statement at a time: call [`Scanner::begin`], then iterate.
pub struct Scanner<'a> {
    cursor: Cursor<'a>,
    mode: Mode,
    after: After,
    brackets: Vec<(Bracket, Span)>,
    open_lets: usize,
    /// Where the statement starts, with any space and comments before it.
    origin: Cursor<'a>,
    /// The `;` or `.` that ended the statement, once it is reached.
    pub terminator: Option<Span>,
    /// In a clause, a `;` outside brackets that ends a line, which may have been meant for a `.`.
    pub doubtful_semicolon: Option<Span>,
    /// The line after that `;` starts in the first column, as a new statement would.
    pub is_unindented_after_semicolon: bool,
    /// The last token of each operand in the statement that a `%` follows on its line.
    pub operands_before_comments: Vec<Span>,
    respellings: Vec<(Span, String)>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, file: FileId) -> Scanner<'a> {
        Scanner {
            cursor: Cursor::new(text, file),
            mode: Mode::Item,
            after: After::Nothing,
            brackets: Vec::new(),
            open_lets: 0,
            origin: Cursor::new(text, file),
            terminator: None,
            doubtful_semicolon: None,
            is_unindented_after_semicolon: false,
            operands_before_comments: Vec::new(),
            respellings: Vec::new(),
        }
    }

    pub fn starting_at(mut self, position: usize) -> Scanner<'a> {
        (self.cursor.start, self.cursor.end) = (position, position);
        self
    }

    /// What the next statement is and the span of its first token, unless the text is at its end.
    pub fn look_ahead(&self) -> Option<(Mode, Span)> {
        let mut ahead = self.cursor;
        let first = ahead.next(&mut Vec::new())?.ok();
        let span = ahead.span();
        let is_name = matches!(first, Some(Token::Word | Token::Name(_)));
        if first == Some(Token::Neck) {
            return Some((Mode::Goal, span));
        } else if !is_name && !ahead.slice().starts_with(char::is_alphabetic) {
            return Some((Mode::Item, span));
        }
        let mut next = ahead.skip();
        if next == Some(Token::OpenParenthesis) {
            next = token_after_arguments(ahead);
        } else if matches!(next, Some(Token::Equal | Token::TermOperator(GoalOp::Identical)))
            || ahead.slice().starts_with("=<")
        {
            return Some((if is_name { Mode::Assignment } else { Mode::Item }, span));
        }
        let is_clause = match next {
            Some(Token::Neck) => true,
            // `constraint (x > 1).` is an item with the wrong ending, and no fact.
            Some(Token::Dot) => !matches!(first, Some(Token::Keyword(Keyword::Constraint | Keyword::Output))),
            Some(Token::Semicolon) | None => is_name,
            _ => false,
        };
        Some((if is_clause { Mode::Clause } else { Mode::Item }, span))
    }

    pub fn begin(&mut self, mode: Mode) {
        self.mode = mode;
        self.origin = self.cursor;
        self.after = After::Nothing;
        self.brackets.clear();
        self.open_lets = 0;
        self.terminator = None;
        self.doubtful_semicolon = None;
        self.is_unindented_after_semicolon = false;
        self.operands_before_comments.clear();
    }

    pub fn first_span(&self) -> Span {
        let mut first = self.origin;
        first.skip();
        first.span()
    }

    pub fn last_span(&self) -> Span {
        self.cursor.span()
    }

    pub fn innermost_bracket(&self) -> Option<Span> {
        self.brackets.last().map(|&(_, span)| span)
    }

    /// What MiniZinc would spell otherwise, with any odd space after the last statement.
    pub fn into_respellings(mut self) -> Vec<(Span, String)> {
        self.cursor.next(&mut self.respellings);
        self.respellings
    }

    /// After an error, moves past the end of the statement.
    pub fn recover(&mut self) {
        if self.cursor.slice() != "." {
            self.by_ref().for_each(drop);
        }
    }

    /// Settles what a token means, or gives nothing if it ends the statement.
    fn interpret(&mut self, token: Token) -> Option<Result<Token>> {
        let in_clause = self.mode.is_clausal();
        let ends_statement = if in_clause { Token::Dot } else { Token::Semicolon };
        Some(Ok(match token {
            Token::Comma | Token::Int(_) => token,
            Token::If if !self.is_head() => return Some(self.open(Bracket::Plain, token)),
            Token::Endif if !self.is_head() => return Some(self.close(token)),
            Token::Dot | Token::Semicolon if token == ends_statement && self.brackets.is_empty() => {
                self.terminator = Some(self.cursor.span());
                return None;
            }
            Token::Semicolon if self.brackets.is_empty() => {
                let next = self.cursor.rest().trim_start_matches([' ', '\t']).chars().next();
                if next.is_none_or(|next| matches!(next, '\n' | '%')) && !self.is_unindented_after_semicolon {
                    self.doubtful_semicolon = Some(self.cursor.span());
                    self.is_unindented_after_semicolon = self.cursor.is_before_first_column();
                }
                token
            }
            Token::OpenBracket | Token::OpenMatrix | Token::OpenBrace
                if !in_clause
                    && !matches!(self.after, After::Operand | After::Let)
                    && let Some(table) = table(&mut self.cursor, &token) =>
            {
                table
            }
            Token::OpenParenthesis | Token::OpenBracket | Token::OpenMatrix => {
                return Some(self.open(Bracket::Plain, token));
            }
            Token::OpenBrace if self.after == After::Let => return Some(self.open(Bracket::Let, token)),
            Token::OpenBrace => return Some(self.open(Bracket::Plain, token)),
            Token::StringStart(_) => return Some(self.open(Bracket::Interpolation, token)),
            Token::CloseParenthesis | Token::CloseBracket | Token::CloseMatrix | Token::CloseBrace => {
                return Some(self.close(token));
            }
            // `[1:-1]` holds no `:-`, and `x=<>` no `=<`.
            Token::Neck if !self.brackets.is_empty() => self.shortened(Token::Colon),
            Token::PrologOperator(_) if self.cursor.slice() == "=<" && self.cursor.rest().starts_with('>') => {
                self.shortened(Token::Equal)
            }
            Token::PrologOperator(operator) if in_clause => Token::Operator(operator),
            Token::TermOperator(GoalOp::Identical) if !in_clause => Token::Equal,
            Token::TermOperator(GoalOp::Univ) if !in_clause => self.shortened(Token::Equal),
            Token::PrologOperator(_) | Token::TermOperator(_) | Token::NotProvable | Token::Cut if !in_clause => {
                return Some(Err(self.outside_clause(&token)));
            }
            Token::Concat if self.cursor.peek().is_some_and(|next| starts_type(&next)) && !in_clause => {
                Token::TypeConcat
            }
            Token::Reciprocal if self.cursor.rest().starts_with('(') => Token::Inverse,
            Token::Operator(BinaryOp::Power) if self.cursor.rest().starts_with("-1(") => {
                self.cursor.end += 2;
                Token::Inverse
            }
            Token::Word => self.word(),
            Token::Keyword(Keyword::Output) if self.after == After::Colons => self.name(),
            _ if in_clause && self.is_name_in_clause(&token) => self.name(),
            _ => token,
        }))
    }

    fn shortened(&mut self, token: Token) -> Token {
        self.cursor.end = self.cursor.start + 1;
        token
    }

    fn name(&self) -> Token {
        Token::Name(Name::new(&self.cursor.word()))
    }

    fn word(&self) -> Token {
        let text = &*self.cursor.word();
        let in_clause = self.mode.is_clausal();
        match text {
            "_" => Token::Underscore,
            "is" if in_clause && self.after == After::Operand => Token::Equal,
            "ins" if in_clause && self.after == After::Operand => Token::Ins,
            _ if in_clause && text.starts_with(|first: char| first == '_' || first.is_uppercase()) => {
                Token::Variable(Name::new(text))
            }
            _ if self.after == After::OutputColons && self.cursor.peek() != Some(Token::OpenParenthesis) => {
                Token::SectionName(Name::new(text))
            }
            _ => self.name(),
        }
    }

    fn is_head(&self) -> bool {
        self.mode == Mode::Clause && self.after == After::Start
    }

    /// Whether one of MiniZinc's keywords is here the name of a predicate or an atom.
    fn is_name_in_clause(&self, token: &Token) -> bool {
        self.cursor.slice().starts_with(|first: char| first.is_ascii_alphabetic())
            && match token {
                _ if self.is_head() => true,
                Token::Keyword(_) => self.open_lets == 0,
                Token::Let => self.cursor.peek() != Some(Token::OpenBrace),
                Token::Bool(_) | Token::Infinity => self.cursor.rest().starts_with('('),
                Token::Operator(_) | Token::In => self.after != After::Operand,
                _ => false,
            }
    }

    fn open(&mut self, bracket: Bracket, token: Token) -> Result<Token> {
        self.open_lets += usize::from(bracket == Bracket::Let);
        self.brackets.push((bracket, self.cursor.span()));
        if self.brackets.len() == DEEPEST_NESTING + 1 {
            let message = format!("brackets are nested more than {DEEPEST_NESTING} deep");
            return Err(Diagnostic::error(self.cursor.span(), message));
        }
        Ok(token)
    }

    fn close(&mut self, token: Token) -> Result<Token> {
        match self.brackets.pop() {
            Some((Bracket::Let, _)) => self.open_lets -= 1,
            Some(open @ (Bracket::Interpolation, _)) if token == Token::CloseParenthesis => {
                let piece = self.cursor.string(false, &mut self.respellings)?;
                if matches!(piece, Token::StringMiddle(_)) {
                    self.brackets.push(open);
                }
                return Ok(piece);
            }
            _ => {}
        }
        Ok(token)
    }

    fn outside_clause(&self, token: &Token) -> Diagnostic {
        let message = format!("`{}` can stand only in a clause or a goal", self.cursor.slice());
        let spelling = match token {
            Token::PrologOperator(operator) => operator.symbol(),
            Token::TermOperator(_) => "!=",
            _ => "not",
        };
        Diagnostic::error(self.cursor.span(), message).with_help(format!("MiniZinc writes `{spelling}`"))
    }
}

impl Iterator for Scanner<'_> {
    type Item = Result<(u32, Token, u32)>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.terminator.is_some() {
            return None;
        }
        if self.after == After::Nothing {
            self.after = After::Start;
            let token = match self.mode {
                Mode::Item => Token::StartItem,
                Mode::Assignment => Token::StartAssignment,
                Mode::Clause => Token::StartClause,
                Mode::Goal => Token::StartGoal,
            };
            return Some(Ok((self.cursor.end as u32, token, self.cursor.end as u32)));
        }
        if self.after == After::Comma
            && let Some(integers) = self.cursor.integers()
        {
            return Some(Ok((self.cursor.start as u32, integers, self.cursor.end as u32)));
        }
        let token = if self.mode.is_clausal() && self.after != After::Operand && self.cursor.order_atom() {
            Ok(self.name())
        } else {
            match self.cursor.next(&mut self.respellings)? {
                Ok(token) => self.interpret(token)?,
                Err(error) => Err(error),
            }
        };
        Some(token.map(|token| {
            self.after = match token {
                Token::Comma => After::Comma,
                Token::Let => After::Let,
                Token::Keyword(Keyword::Output) => After::Output,
                Token::DoubleColon if self.after == After::Output => After::OutputColons,
                Token::DoubleColon => After::Colons,
                _ if token.ends_operand() => After::Operand,
                _ => After::Other,
            };
            if self.after == After::Operand && self.cursor.rest().bytes().find(|&byte| byte != b' ') == Some(b'%') {
                self.operands_before_comments.push(self.cursor.span());
            }
            (self.cursor.start as u32, token, self.cursor.end as u32)
        }))
    }
}

fn starts_type(token: &Token) -> bool {
    matches!(token, Token::Keyword(Keyword::Record | Keyword::Tuple | Keyword::Var | Keyword::Par))
}

/// The token after the `)` that matches the `(` just read. An unsound text gives some other token.
fn token_after_arguments(mut ahead: Cursor) -> Option<Token> {
    let mut is_interpolation = vec![false];
    while let Some(&innermost) = is_interpolation.last() {
        match ahead.skip() {
            Some(Token::OpenParenthesis) => is_interpolation.push(false),
            Some(Token::StringStart(_)) => is_interpolation.push(true),
            Some(Token::CloseParenthesis) => {
                if !innermost || !matches!(ahead.string(false, &mut Vec::new()), Ok(Token::StringMiddle(_))) {
                    is_interpolation.pop();
                }
            }
            end @ (None | Some(Token::Dot)) => return end,
            Some(_) => {}
        }
    }
    ahead.skip()
}
