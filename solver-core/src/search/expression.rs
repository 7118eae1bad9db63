//! Arithmetic that a strategy evaluates as it runs, over statistics, search variables and domains.

use crate::View;
use crate::search::machine::{Evaluator, Prepare};
use crate::search::operator::{BinaryOperator, Relation, UnaryOperator};
use crate::search::program::{Expr, Op, Part, Read, Statistic};
use crate::search::protocol::Layout;

/// A number that is worked out during search, such as `Expression::failures().less_than(100)`.
///
/// Integers stay exact, and overflow is an error. As a condition, 0 is false and any other value true. Statistics
/// count from the start of the combinator that holds the expression if that is [`if_then_else`], [`restart`] or
/// [`post`], and otherwise from the nearest such combinator around it.
///
/// [`if_then_else`]: crate::search::if_then_else
/// [`restart`]: crate::search::restart
/// [`post`]: crate::search::post
pub struct Expression {
    expr: Expr,
    /// By [`Part`].
    variables: Vec<View>,
}

/// A number that the search keeps across backtracking, named by a number of the caller's choosing. It starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SearchVariable(pub usize);

/// Something to read from a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DomainFact {
    /// The least value.
    Min,
    /// The greatest value.
    Max,
    /// The number of values.
    Size,
    /// The only value. It is an error if there are several.
    Value,
}

impl Expression {
    fn of<const N: usize>(op: Op, operands: [Expression; N]) -> Self {
        let mut variables = Vec::new();
        let operands = operands.map(|mut operand| {
            shift_parts(&mut operand.expr, variables.len() as u32);
            variables.append(&mut operand.variables);
            operand.expr
        });
        Expression { expr: Expr::apply(op, operands), variables }
    }

    fn leaf(expr: Expr) -> Self {
        Expression { expr, variables: Vec::new() }
    }

    /// A fact about the domain of a variable, after propagation.
    pub fn domain(fact: DomainFact, variable: View) -> Self {
        let read = match fact {
            DomainFact::Min => Read::Min,
            DomainFact::Max => Read::Max,
            DomainFact::Size => Read::Size,
            DomainFact::Value => Read::Value,
        };
        Expression::of(Op::Read(read), [Expression { expr: Expr::Variable(Part(0)), variables: vec![variable] }])
    }

    /// The choices made on the way to this node.
    pub fn depth() -> Self {
        Expression::of(Op::Statistic(Statistic::Depth), [])
    }

    /// The right branches taken on the way to this node.
    pub fn discrepancies() -> Self {
        Expression::of(Op::Statistic(Statistic::Discrepancies), [])
    }

    /// The nodes entered before this one.
    pub fn nodes() -> Self {
        Expression::of(Op::Statistic(Statistic::Nodes), [])
    }

    /// The failures so far.
    pub fn failures() -> Self {
        Expression::of(Op::Statistic(Statistic::Failures), [])
    }

    /// How often the combinator's own search has succeeded, whatever became of that afterwards.
    pub fn solutions() -> Self {
        Expression::of(Op::Statistic(Statistic::Solutions), [])
    }

    /// The milliseconds that have passed.
    pub fn time() -> Self {
        Expression::of(Op::Statistic(Statistic::Time), [])
    }

    /// The objective in the best solution of the whole search. Before the first it is infinitely bad.
    pub fn incumbent() -> Self {
        Expression::of(Op::Statistic(Statistic::Incumbent), [])
    }

    /// Applies a function to it.
    pub fn apply(self, operator: UnaryOperator) -> Self {
        Expression::of(Op::Unary(operator), [self])
    }

    /// Combines it with another.
    pub fn combine(self, operator: BinaryOperator, right: impl Into<Expression>) -> Self {
        Expression::of(Op::Binary(operator), [self, right.into()])
    }

    /// 1 if it stands in that relation to `right`, else 0.
    pub fn compare(self, relation: Relation, right: impl Into<Expression>) -> Self {
        Expression::of(Op::Compare(relation), [self, right.into()])
    }

    /// The condition `self < right`.
    pub fn less_than(self, right: impl Into<Expression>) -> Self {
        self.compare(Relation::Less, right)
    }

    /// The condition `self <= right`.
    pub fn at_most(self, right: impl Into<Expression>) -> Self {
        self.compare(Relation::AtMost, right)
    }

    /// One of two expressions, by whether this one is true. The other is not evaluated.
    pub fn choose(self, if_true: impl Into<Expression>, if_false: impl Into<Expression>) -> Self {
        Expression::of(Op::If, [self, if_true.into(), if_false.into()])
    }

    /// Whether both are true. `right` is evaluated only if it decides that.
    pub fn and(self, right: impl Into<Expression>) -> Self {
        self.choose(right.into().compare(Relation::Different, 0), false)
    }

    /// Whether either is true. `right` is evaluated only if it decides that.
    pub fn or(self, right: impl Into<Expression>) -> Self {
        self.choose(true, right.into().compare(Relation::Different, 0))
    }
}

fn shift_parts(expr: &mut Expr, shift: u32) {
    match expr {
        Expr::Variable(Part(number)) => *number += shift,
        Expr::Apply(_, operands) if shift > 0 => operands.iter_mut().for_each(|operand| shift_parts(operand, shift)),
        _ => {}
    }
}

impl Prepare for Expression {
    fn prepare(self, layout: &mut Layout) -> Evaluator {
        Evaluator::of(&self.expr, self.variables, layout)
    }
}

impl From<i64> for Expression {
    fn from(value: i64) -> Self {
        Expression::leaf(Expr::Int(value))
    }
}

impl From<f64> for Expression {
    fn from(value: f64) -> Self {
        Expression::leaf(Expr::Float(value))
    }
}

impl From<bool> for Expression {
    fn from(truth: bool) -> Self {
        i64::from(truth).into()
    }
}

impl From<SearchVariable> for Expression {
    fn from(variable: SearchVariable) -> Self {
        Expression::of(Op::Slot, [(variable.0 as i64).into()])
    }
}
