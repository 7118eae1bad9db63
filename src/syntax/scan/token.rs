//! The tokens, as `logos` finds them without regard to where they stand.

use std::rc::Rc;

use logos::{Lexer, Logos};

use super::literal;
use crate::diagnostics::Span;
use crate::syntax::ast::{BinaryOp, Constants, GoalOp, Name};

/// A whole long array or set of constants.
#[derive(Debug, PartialEq)]
pub struct Table {
    pub constants: Rc<Constants>,
    /// Their number, in a matrix.
    pub columns: Option<usize>,
    /// See [`SetPool::names`](crate::syntax::SetPool::names).
    pub names: Vec<(Name, Span)>,
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t\n\r\f]+")]
#[logos(skip(r"%[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
pub enum Token {
    /// A name without quotes. The scanner makes a `Name` or a `Variable` of it.
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"'[^'\n]+'", |lexer| name_between(lexer, 1, 1))]
    Name(Name),
    #[regex(r"`[A-Za-z_][A-Za-z0-9_]*`", |lexer| name_between(lexer, 1, 1))]
    Backticks(Name),
    /// The word `ins` between two operands of a clause.
    Ins,
    #[regex(r"\$[A-Za-z][A-Za-z0-9_]*", |lexer| name_between(lexer, 1, 0))]
    TypeVariable(Name),
    #[regex(r"\$\$[A-Za-z][A-Za-z0-9_]*", |lexer| name_between(lexer, 2, 0))]
    EnumVariable(Name),
    #[regex(r"\.[A-Za-z_][A-Za-z0-9_]*", |lexer| name_between(lexer, 1, 0))]
    #[regex(r"\.'[^'\n]+'", |lexer| name_between(lexer, 2, 1))]
    RecordField(Name),
    #[regex(r"\.[0-9]+", |lexer| lexer.slice()[1..].parse().ok())]
    TupleField(u32),

    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Bool(bool),
    /// Too large a number becomes `u64::MAX`, which the parser refuses.
    #[regex("[0-9]+", |lexer| lexer.slice().parse().unwrap_or(u64::MAX))]
    #[regex("0[xX][0-9A-Fa-f]+", |lexer| u64::from_str_radix(&lexer.slice()[2..], 16).unwrap_or(u64::MAX))]
    #[regex("0o[0-7]+", |lexer| u64::from_str_radix(&lexer.slice()[2..], 8).unwrap_or(u64::MAX))]
    Int(u64),
    #[regex(r"[0-9]+(\.[0-9]+|(\.[0-9]+)?[eE][-+]?[0-9]+)", |lexer| literal::decimal_float(lexer.slice()))]
    #[regex(r"0[xX][0-9A-Fa-f]*\.?[0-9A-Fa-f]*[pP][-+]?[0-9]+", |lexer| literal::hexadecimal_float(lexer.slice()))]
    Float(f64),
    /// The scanner reads the rest of the string.
    #[token("\"")]
    Quote,
    #[token("/*")]
    UnclosedComment,

    #[token("<->", |_| BinaryOp::Equivalent)]
    #[token("↔", |_| BinaryOp::Equivalent)]
    #[token("⟷", |_| BinaryOp::Equivalent)]
    #[token("⇔", |_| BinaryOp::Equivalent)]
    #[token("->", |_| BinaryOp::Implies)]
    #[token("→", |_| BinaryOp::Implies)]
    #[token("⇒", |_| BinaryOp::Implies)]
    #[token("<-", |_| BinaryOp::ImpliedBy)]
    #[token("←", |_| BinaryOp::ImpliedBy)]
    #[token("⇐", |_| BinaryOp::ImpliedBy)]
    #[token("\\/", |_| BinaryOp::Or)]
    #[token("∨", |_| BinaryOp::Or)]
    #[token("xor", |_| BinaryOp::Xor)]
    #[token("⊻", |_| BinaryOp::Xor)]
    #[token("/\\", |_| BinaryOp::And)]
    #[token("∧", |_| BinaryOp::And)]
    #[token("!=", |_| BinaryOp::NotEqual)]
    #[token("≠", |_| BinaryOp::NotEqual)]
    #[token("<", |_| BinaryOp::Less)]
    #[token("<=", |_| BinaryOp::LessEqual)]
    #[token("≤", |_| BinaryOp::LessEqual)]
    #[token(">", |_| BinaryOp::Greater)]
    #[token(">=", |_| BinaryOp::GreaterEqual)]
    #[token("≥", |_| BinaryOp::GreaterEqual)]
    #[token("~=", |_| BinaryOp::WeakEqual)]
    #[token("~!=", |_| BinaryOp::WeakNotEqual)]
    #[token("subset", |_| BinaryOp::Subset)]
    #[token("⊆", |_| BinaryOp::Subset)]
    #[token("superset", |_| BinaryOp::Superset)]
    #[token("⊇", |_| BinaryOp::Superset)]
    #[token("union", |_| BinaryOp::Union)]
    #[token("∪", |_| BinaryOp::Union)]
    #[token("diff", |_| BinaryOp::Diff)]
    #[token("symdiff", |_| BinaryOp::SymDiff)]
    #[token("intersect", |_| BinaryOp::Intersect)]
    #[token("∩", |_| BinaryOp::Intersect)]
    #[token("~+", |_| BinaryOp::WeakAdd)]
    #[token("~-", |_| BinaryOp::WeakSubtract)]
    #[token("*", |_| BinaryOp::Multiply)]
    #[token("/", |_| BinaryOp::Divide)]
    #[token("div", |_| BinaryOp::Div)]
    #[token("mod", |_| BinaryOp::Mod)]
    #[token("~*", |_| BinaryOp::WeakMultiply)]
    #[token("~/", |_| BinaryOp::WeakDivide)]
    #[token("~div", |_| BinaryOp::WeakDiv)]
    #[token("^", |_| BinaryOp::Power)]
    #[token("default", |_| BinaryOp::Default)]
    Operator(BinaryOp),
    #[token("=:=", |_| BinaryOp::Equal)]
    #[token("#=", |_| BinaryOp::Equal)]
    #[token("=\\=", |_| BinaryOp::NotEqual)]
    #[token("#\\=", |_| BinaryOp::NotEqual)]
    #[token("=<", |_| BinaryOp::LessEqual)]
    #[token("#=<", |_| BinaryOp::LessEqual)]
    #[token("#<", |_| BinaryOp::Less)]
    #[token("#>", |_| BinaryOp::Greater)]
    #[token("#>=", |_| BinaryOp::GreaterEqual)]
    #[token("#/\\", |_| BinaryOp::And)]
    #[token("#\\/", |_| BinaryOp::Or)]
    #[token("#==>", |_| BinaryOp::Implies)]
    #[token("#<==", |_| BinaryOp::ImpliedBy)]
    #[token("#<==>", |_| BinaryOp::Equivalent)]
    PrologOperator(BinaryOp),
    #[token("..", |_| BinaryOp::Range)]
    #[token("<..", |_| BinaryOp::RangeExcludingLow)]
    #[token("..<", |_| BinaryOp::RangeExcludingHigh)]
    #[token("<..<", |_| BinaryOp::RangeExcludingBoth)]
    Range(BinaryOp),
    #[token("\\=", |_| GoalOp::NotUnifiable)]
    #[token("==", |_| GoalOp::Identical)]
    #[token("\\==", |_| GoalOp::NotIdentical)]
    #[token("=..", |_| GoalOp::Univ)]
    TermOperator(GoalOp),
    #[token("ann", |_| Keyword::Ann)]
    #[token("annotation", |_| Keyword::Annotation)]
    #[token("any", |_| Keyword::Any)]
    #[token("array", |_| Keyword::Array)]
    #[token("bool", |_| Keyword::Bool)]
    #[token("constraint", |_| Keyword::Constraint)]
    #[token("enum", |_| Keyword::Enum)]
    #[token("float", |_| Keyword::Float)]
    #[token("function", |_| Keyword::Function)]
    #[token("include", |_| Keyword::Include)]
    #[token("int", |_| Keyword::Int)]
    #[token("list", |_| Keyword::List)]
    #[token("maximize", |_| Keyword::Maximize)]
    #[token("minimize", |_| Keyword::Minimize)]
    #[token("of", |_| Keyword::Of)]
    #[token("opt", |_| Keyword::Opt)]
    #[token("output", |_| Keyword::Output)]
    #[token("par", |_| Keyword::Par)]
    #[token("predicate", |_| Keyword::Predicate)]
    #[token("record", |_| Keyword::Record)]
    #[token("satisfy", |_| Keyword::Satisfy)]
    #[token("set", |_| Keyword::Set)]
    #[token("solve", |_| Keyword::Solve)]
    #[token("string", |_| Keyword::String)]
    #[token("test", |_| Keyword::Test)]
    #[token("tuple", |_| Keyword::Tuple)]
    #[token("type", |_| Keyword::Type)]
    #[token("var", |_| Keyword::Var)]
    Keyword(Keyword),

    #[token("infinity")]
    #[token("∞")]
    Infinity,
    #[token("<>")]
    Absent,
    #[token("!")]
    Cut,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("++")]
    Concat,
    #[token("=")]
    Equal,
    #[token("in")]
    #[token("∈")]
    In,
    #[token("not")]
    #[token("¬")]
    Not,
    #[token("\\+")]
    NotProvable,
    #[token("⁻¹")]
    Reciprocal,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[|")]
    OpenMatrix,
    #[token("|]")]
    CloseMatrix,
    #[token("|")]
    Bar,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token(":-")]
    Neck,
    #[token(".")]
    Dot,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("elseif")]
    Elseif,
    #[token("else")]
    Else,
    #[token("endif")]
    Endif,
    #[token("let")]
    Let,
    #[token("where")]
    Where,

    // The scanner makes the rest.
    StartItem,
    StartAssignment,
    StartClause,
    StartGoal,
    Variable(Name),
    Underscore,
    /// Integers that follow a comma, and that a comma follows. They are the bulk of data files.
    Integers(Vec<(i64, Span)>),
    Table(Rc<Table>),
    SectionName(Name),
    String(Rc<str>),
    StringStart(Rc<str>),
    StringMiddle(Rc<str>),
    StringEnd(Rc<str>),
    TypeConcat,
    Inverse,
}

/// A word that belongs to items and types, and that a clause may use as a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Ann,
    Annotation,
    Any,
    Array,
    Bool,
    Constraint,
    Enum,
    Float,
    Function,
    Include,
    Int,
    List,
    Maximize,
    Minimize,
    Of,
    Opt,
    Output,
    Par,
    Predicate,
    Record,
    Satisfy,
    Set,
    Solve,
    String,
    Test,
    Tuple,
    Type,
    Var,
}

fn name_between(lexer: &Lexer<Token>, before: usize, after: usize) -> Name {
    let text = lexer.slice();
    Name::new(&text[before..text.len() - after])
}

impl Token {
    /// Whether an operator, and not an operand, is what may follow.
    pub fn ends_operand(&self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Variable(_) | Underscore | RecordField(_) | TupleField(_) | Reciprocal | Cut | Endif)
            || matches!(self, Bool(_) | Int(_) | Float(_) | String(_) | StringEnd(_) | Infinity | Absent)
            || matches!(self, CloseParenthesis | CloseBracket | CloseBrace | CloseMatrix | Table(_))
    }
}

/// Whether MiniZinc reads `text` as a name when it stands without quotes.
pub fn is_plain_name(text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    let is_word = lexer.next() == Some(Ok(Token::Word)) && lexer.span() == (0..text.len());
    let first = text.strip_prefix('_').unwrap_or(text).bytes().next();
    is_word && first.is_some_and(|first| first.is_ascii_alphabetic()) && !matches!(text, "case" | "op")
}
