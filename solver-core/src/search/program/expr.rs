//! Expressions: values that the search works out, and the constraints that it makes of them.

use crate::search::operator::{BinaryOperator, Relation, UnaryOperator};
use crate::search::program::sort::Sort;

/// Something of the model, by a number that the [`Host`](crate::search::Host) knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part(pub u32);

/// A register is set before it is used, on every path. It holds no decision variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register {
    pub number: u32,
    pub sort: Sort,
}

/// A Boolean is the integer 0 or 1, and the two extreme integers are the infinities.
///
/// An expression may be undefined. That makes the nearest condition false, or else the instruction fail.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Int(i64),
    Float(f64),
    /// Disjoint ranges in increasing order.
    Set(Vec<[i64; 2]>),
    Register(Register),
    Variable(Part),
    /// A place in [`Program::tables`](super::Program::tables).
    Table(u32),
    /// What was last stored, or else the second, which also gives its sort.
    Stored(StateKey, Box<Expr>),
    Apply(Op, Vec<Expr>),
    Loop(Box<Loop>),
}

/// A list that never changes, with the index of its first member.
#[derive(Clone, Debug, PartialEq)]
pub enum Table {
    Ints(i64, Vec<i64>),
    Variables(i64, Part),
}

#[derive(Clone, Debug, PartialEq)]
pub struct StateKey {
    pub name: String,
    pub indices: Vec<Expr>,
}

/// A list comprehension.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub generators: Vec<Generator>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Generator {
    pub register: Register,
    /// A set, or a list of integers.
    pub source: Expr,
    pub filter: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Unary(UnaryOperator),
    Binary(BinaryOperator),
    Compare(Relation),
    /// Of a float.
    Function(Function),
    /// Only the branch that is taken is evaluated.
    If,
    /// `x, low, high`: `x`, but undefined outside those bounds.
    Within,
    In,

    /// Of any number of members.
    List,
    /// `list, index`. A list counts from 1, and a table from its own first index.
    Entry,
    Length,
    Tail,
    Concat,
    Reverse,
    /// `list, keys`. It is stable.
    SortBy,
    Sum,
    Product,
    Least,
    Greatest,
    /// The position, from 1, of the first least member.
    ArgMin,
    ArgMax,
    /// They stop at the first member that decides.
    All,
    Any,

    Range,
    SetOf,
    Union,
    Intersect,
    Difference,
    Card,

    Read(Read),
    Statistic(Statistic),
    /// `low, high`.
    Random,
    /// The search variable whose handle is the argument.
    Recall,
    /// The [`SearchVariable`](crate::search::SearchVariable) whose number is the argument.
    Slot,
}

/// Something about a decision variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Read {
    Min,
    Max,
    Size,
    /// The second argument is the rank, from 1.
    Nth,
    Domain,
    /// It is an error if the variable is not fixed.
    Value,
    Weight,
    /// How many constraints it stands in.
    Degree,
    /// Its value in the last solution.
    Solution,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Statistic {
    Depth,
    Discrepancies,
    Nodes,
    Failures,
    Solutions,
    Time,
    Incumbent,
    HasSolution,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    ToFloat,
    Round,
    /// Between a float and the integer that a float variable holds for it.
    Rank,
    OfRank,
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

impl Expr {
    pub fn apply(op: Op, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Apply(op, arguments.into())
    }

    pub fn compare(self, relation: Relation, other: Expr) -> Expr {
        Expr::apply(Op::Compare(relation), [self, other])
    }

    /// The conjunction of the parts if `op` is [`Op::All`], and their disjunction if it is [`Op::Any`].
    pub fn joined(op: Op, mut parts: Vec<Expr>) -> Expr {
        if parts.len() == 1 { parts.swap_remove(0) } else { Expr::apply(op, [Expr::Apply(Op::List, parts)]) }
    }

    /// The arguments, if it applies this operation.
    pub fn arguments_of(&self, wanted: Op) -> Option<&[Expr]> {
        match self {
            Expr::Apply(op, arguments) if *op == wanted => Some(arguments),
            _ => None,
        }
    }

    /// Visits it and all within it, parents first.
    pub fn for_each<'e>(&'e self, visit: &mut impl FnMut(&'e Expr)) {
        visit(self);
        match self {
            Expr::Stored(key, default) => key.indices.iter().chain([&**default]).for_each(|it| it.for_each(visit)),
            Expr::Apply(_, arguments) => arguments.iter().for_each(|argument| argument.for_each(visit)),
            Expr::Loop(list) => {
                let sources = list.generators.iter().flat_map(|it| [&it.source].into_iter().chain(&it.filter));
                sources.chain([&list.body]).for_each(|part| part.for_each(visit));
            }
            _ => {}
        }
    }

    pub fn reads_domains(&self) -> bool {
        let mut reads = false;
        self.for_each(&mut |part| reads |= matches!(part, Expr::Apply(Op::Read(_), _)));
        reads
    }

    /// Whether it depends on nothing but registers, so that it has one value wherever it is evaluated.
    pub fn is_pure(&self) -> bool {
        let mut is_pure = true;
        self.for_each(&mut |part| {
            is_pure &= !matches!(
                part,
                Expr::Stored(..) | Expr::Apply(Op::Read(_) | Op::Statistic(_) | Op::Random | Op::Recall | Op::Slot, _)
            );
        });
        is_pure
    }
}
