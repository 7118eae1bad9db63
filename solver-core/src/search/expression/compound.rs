//! Expressions made of expressions.

use crate::search::expression::operator::{BinaryOperator, Relation, UnaryOperator};
use crate::search::expression::term::{Expression, Term};
use crate::search::number::Number;
use crate::search::protocol::{Node, Program, Stop};

impl Expression {
    /// Applies a function to it.
    pub fn apply(self, operator: UnaryOperator) -> Self {
        Expression::new(Unary { operator, operand: self.into_term() })
    }

    /// Combines it with another.
    pub fn combine(self, operator: BinaryOperator, right: impl Into<Expression>) -> Self {
        Expression::new(Binary { operator, operands: [self.into_term(), right.into().into_term()] })
    }

    /// 1 if it stands in that relation to `right`, else 0.
    pub fn compare(self, relation: Relation, right: impl Into<Expression>) -> Self {
        Expression::new(Comparison { relation, operands: [self.into_term(), right.into().into_term()] })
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
        Expression::new(Conditional([self, if_true.into(), if_false.into()].map(Expression::into_term)))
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

fn prepare_all(terms: &mut [Box<dyn Term>], program: &mut Program) {
    terms.iter_mut().for_each(|term| term.prepare(program));
}

struct Unary {
    operator: UnaryOperator,
    operand: Box<dyn Term>,
}

impl Term for Unary {
    fn prepare(&mut self, program: &mut Program) {
        self.operand.prepare(program);
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(self.operator.apply(self.operand.evaluate(node)?)?)
    }
}

struct Binary {
    operator: BinaryOperator,
    operands: [Box<dyn Term>; 2],
}

impl Term for Binary {
    fn prepare(&mut self, program: &mut Program) {
        prepare_all(&mut self.operands, program);
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        let [left, right] = &self.operands;
        Ok(self.operator.apply(left.evaluate(node)?, right.evaluate(node)?)?)
    }
}

struct Comparison {
    relation: Relation,
    operands: [Box<dyn Term>; 2],
}

impl Term for Comparison {
    fn prepare(&mut self, program: &mut Program) {
        prepare_all(&mut self.operands, program);
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        let [left, right] = &self.operands;
        Ok(self.relation.holds(left.evaluate(node)?.compare(right.evaluate(node)?)).into())
    }
}

struct Conditional([Box<dyn Term>; 3]);

impl Term for Conditional {
    fn prepare(&mut self, program: &mut Program) {
        prepare_all(&mut self.0, program);
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        let [condition, if_true, if_false] = &self.0;
        if condition.evaluate(node)?.is_true() { if_true.evaluate(node) } else { if_false.evaluate(node) }
    }
}
