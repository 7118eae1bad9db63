//! The names by which a goal calls the operations of the search's machine.

use clpzinc_solver_core::search::program::{Function, Op, Read, Statistic};
use clpzinc_solver_core::search::{BinaryOperator, UnaryOperator};

/// Where several operations share a name, the sort of the argument tells them apart.
const FUNCTIONS: &[(&str, usize, Op)] = &[
    ("min", 1, Op::Read(Read::Min)),
    ("max", 1, Op::Read(Read::Max)),
    ("card", 1, Op::Read(Read::Size)),
    ("dom_nth", 2, Op::Read(Read::Nth)),
    ("domain_of", 1, Op::Read(Read::Domain)),
    ("weight", 1, Op::Read(Read::Weight)),
    ("degree", 1, Op::Read(Read::Degree)),
    ("sol", 1, Op::Read(Read::Solution)),
    ("random", 2, Op::Random),
    ("abs", 1, Op::Unary(UnaryOperator::Abs)),
    ("floor", 1, Op::Unary(UnaryOperator::Floor)),
    ("ceil", 1, Op::Unary(UnaryOperator::Ceil)),
    ("luby", 1, Op::Unary(UnaryOperator::Luby)),
    ("min", 2, Op::Binary(BinaryOperator::Min)),
    ("max", 2, Op::Binary(BinaryOperator::Max)),
    ("pow", 2, Op::Binary(BinaryOperator::Power)),
    ("int2float", 1, Op::Function(Function::ToFloat)),
    ("round", 1, Op::Function(Function::Round)),
    ("sqrt", 1, Op::Function(Function::Sqrt)),
    ("exp", 1, Op::Function(Function::Exp)),
    ("ln", 1, Op::Function(Function::Ln)),
    ("log2", 1, Op::Function(Function::Log2)),
    ("log10", 1, Op::Function(Function::Log10)),
    ("sin", 1, Op::Function(Function::Sin)),
    ("cos", 1, Op::Function(Function::Cos)),
    ("tan", 1, Op::Function(Function::Tan)),
    ("asin", 1, Op::Function(Function::Asin)),
    ("acos", 1, Op::Function(Function::Acos)),
    ("atan", 1, Op::Function(Function::Atan)),
    ("sinh", 1, Op::Function(Function::Sinh)),
    ("cosh", 1, Op::Function(Function::Cosh)),
    ("tanh", 1, Op::Function(Function::Tanh)),
    ("asinh", 1, Op::Function(Function::Asinh)),
    ("acosh", 1, Op::Function(Function::Acosh)),
    ("atanh", 1, Op::Function(Function::Atanh)),
    ("length", 1, Op::Length),
    ("reverse", 1, Op::Reverse),
    ("sort_by", 2, Op::SortBy),
    ("sum", 1, Op::Sum),
    ("product", 1, Op::Product),
    ("min", 1, Op::Least),
    ("max", 1, Op::Greatest),
    ("arg_min", 1, Op::ArgMin),
    ("arg_max", 1, Op::ArgMax),
    ("forall", 1, Op::All),
    ("exists", 1, Op::Any),
    ("array2set", 1, Op::SetOf),
    ("card", 1, Op::Card),
];

const STATISTICS: &[(&str, Statistic)] = &[
    ("depth", Statistic::Depth),
    ("discrepancies", Statistic::Discrepancies),
    ("nodes", Statistic::Nodes),
    ("failures", Statistic::Failures),
    ("solutions", Statistic::Solutions),
    ("time", Statistic::Time),
    ("incumbent", Statistic::Incumbent),
];

pub fn operations_named(name: &str, arity: usize) -> impl Iterator<Item = Op> {
    FUNCTIONS.iter().filter(move |it| (it.0, it.1) == (name, arity)).map(|it| it.2)
}

pub fn operation_name(op: Op) -> Option<&'static str> {
    FUNCTIONS.iter().find(|it| it.2 == op).map(|it| it.0)
}

/// Whether it is a function that MiniZinc lacks, and that therefore is a structure in a program that takes it apart.
pub fn is_own_function(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("domain_of" | "weight" | "degree" | "sol" | "stored" | "luby", 1) | ("random", 2))
}

/// Whether a call of this name may depend on the search though its arguments do not.
pub fn may_read(name: &str, arity: usize) -> bool {
    is_own_function(name, arity) || operations_named(name, arity).any(|op| matches!(op, Op::Read(_)))
}

/// What `stat(name)` is.
pub fn statistic_named(name: &str) -> Option<Statistic> {
    STATISTICS.iter().find(|it| it.0 == name).map(|it| it.1)
}

pub fn statistic_name(statistic: Statistic) -> Option<&'static str> {
    STATISTICS.iter().find(|it| it.1 == statistic).map(|it| it.0)
}
