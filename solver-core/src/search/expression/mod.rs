//! Arithmetic that a strategy evaluates as it runs, over statistics, search variables and domains.

mod compound;
mod leaves;
mod operator;
mod statistic;
mod term;

pub use leaves::{DomainFact, SearchVariable};
pub(crate) use operator::luby;
pub use operator::{BinaryOperator, Relation, UnaryOperator};
pub use term::Expression;
pub(crate) use term::Term;
