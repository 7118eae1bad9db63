//! The words of a printed program. Compiled models keep them, so none may change.

use clpzinc_solver_core::search::program::{Function, Measure, Mode, Op, Read, Sort, Statistic};
use clpzinc_solver_core::search::{BinaryOperator, Relation, UnaryOperator};

pub const PROGRAM: &str = "clpzinc_program";
pub const LABEL_REST: &str = "clpzinc_label_rest";
pub(super) const GATE: &str = "clpzinc_reach";

pub(super) type Words<T> = &'static [(&'static str, T)];

pub(super) const MODES: Words<Mode> = &[
    ("complete", Mode::Complete),
    ("monotone", Mode::Monotone),
    ("limited", Mode::Limited),
    ("exact", Mode::Exact),
    ("exact with state", Mode::ExactWithState),
];

pub(super) const SORTS: Words<Sort> =
    &[("int", Sort::INT), ("float", Sort::FLOAT), ("set", Sort::SET), ("ints", Sort::INTS), ("floats", Sort::FLOATS)];

pub(super) const MEASURES: Words<Measure> = &[
    ("depth", Measure::Depth),
    ("discrepancies", Measure::Discrepancies),
    ("last discrepancy", Measure::LastDiscrepancy),
];

pub(super) const OPERATIONS: Words<Op> = &[
    ("neg", Op::Unary(UnaryOperator::Negate)),
    ("abs", Op::Unary(UnaryOperator::Abs)),
    ("floor", Op::Unary(UnaryOperator::Floor)),
    ("ceil", Op::Unary(UnaryOperator::Ceil)),
    ("not", Op::Unary(UnaryOperator::Not)),
    ("luby", Op::Unary(UnaryOperator::Luby)),
    ("+", Op::Binary(BinaryOperator::Add)),
    ("-", Op::Binary(BinaryOperator::Subtract)),
    ("*", Op::Binary(BinaryOperator::Multiply)),
    ("/", Op::Binary(BinaryOperator::Divide)),
    ("div", Op::Binary(BinaryOperator::Quotient)),
    ("mod", Op::Binary(BinaryOperator::Remainder)),
    ("pow", Op::Binary(BinaryOperator::Power)),
    ("min", Op::Binary(BinaryOperator::Min)),
    ("max", Op::Binary(BinaryOperator::Max)),
    ("<", Op::Compare(Relation::Less)),
    ("<=", Op::Compare(Relation::AtMost)),
    (">", Op::Compare(Relation::Greater)),
    (">=", Op::Compare(Relation::AtLeast)),
    ("=", Op::Compare(Relation::Equal)),
    ("!=", Op::Compare(Relation::Different)),
    ("int2float", Op::Function(Function::ToFloat)),
    ("round", Op::Function(Function::Round)),
    ("rank", Op::Function(Function::Rank)),
    ("of_rank", Op::Function(Function::OfRank)),
    ("sqrt", Op::Function(Function::Sqrt)),
    ("exp", Op::Function(Function::Exp)),
    ("ln", Op::Function(Function::Ln)),
    ("log2", Op::Function(Function::Log2)),
    ("log10", Op::Function(Function::Log10)),
    ("sin", Op::Function(Function::Sin)),
    ("cos", Op::Function(Function::Cos)),
    ("tan", Op::Function(Function::Tan)),
    ("asin", Op::Function(Function::Asin)),
    ("acos", Op::Function(Function::Acos)),
    ("atan", Op::Function(Function::Atan)),
    ("sinh", Op::Function(Function::Sinh)),
    ("cosh", Op::Function(Function::Cosh)),
    ("tanh", Op::Function(Function::Tanh)),
    ("asinh", Op::Function(Function::Asinh)),
    ("acosh", Op::Function(Function::Acosh)),
    ("atanh", Op::Function(Function::Atanh)),
    ("ite", Op::If),
    ("within", Op::Within),
    ("in", Op::In),
    ("list", Op::List),
    ("entry", Op::Entry),
    ("length", Op::Length),
    ("tail", Op::Tail),
    ("++", Op::Concat),
    ("reverse", Op::Reverse),
    ("sort_by", Op::SortBy),
    ("sum", Op::Sum),
    ("product", Op::Product),
    ("least", Op::Least),
    ("greatest", Op::Greatest),
    ("arg_min", Op::ArgMin),
    ("arg_max", Op::ArgMax),
    ("forall", Op::All),
    ("exists", Op::Any),
    ("..", Op::Range),
    ("set_of", Op::SetOf),
    ("union", Op::Union),
    ("intersect", Op::Intersect),
    ("diff", Op::Difference),
    ("card", Op::Card),
    ("min_of", Op::Read(Read::Min)),
    ("max_of", Op::Read(Read::Max)),
    ("size_of", Op::Read(Read::Size)),
    ("nth_of", Op::Read(Read::Nth)),
    ("domain_of", Op::Read(Read::Domain)),
    ("value_of", Op::Read(Read::Value)),
    ("degree_of", Op::Read(Read::Degree)),
    ("weight_of", Op::Read(Read::Weight)),
    ("solution_of", Op::Read(Read::Solution)),
    ("depth", Op::Statistic(Statistic::Depth)),
    ("discrepancies", Op::Statistic(Statistic::Discrepancies)),
    ("nodes", Op::Statistic(Statistic::Nodes)),
    ("failures", Op::Statistic(Statistic::Failures)),
    ("solutions", Op::Statistic(Statistic::Solutions)),
    ("time", Op::Statistic(Statistic::Time)),
    ("incumbent", Op::Statistic(Statistic::Incumbent)),
    ("has_sol", Op::Statistic(Statistic::HasSolution)),
    ("random", Op::Random),
    ("recall", Op::Recall),
    ("slot", Op::Slot),
];

pub(super) fn word_for<T: PartialEq>(meaning: T, words: Words<T>) -> &'static str {
    words.iter().find(|entry| entry.1 == meaning).map_or_else(|| unreachable!("each has a word"), |entry| entry.0)
}

pub(super) fn meaning_of<T: Copy>(word: &str, words: Words<T>) -> Option<T> {
    words.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
}

pub fn operation_named(name: &str) -> Option<Op> {
    meaning_of(name, OPERATIONS)
}
