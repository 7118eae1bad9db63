//! The protocol of search expressions.

use crate::search::number::Number;
use crate::search::protocol::{Node, Program, Stop};

/// A number that is worked out during search, such as `Expression::failures().less_than(100)`.
///
/// Integers stay exact, and overflow is an error. As a condition, 0 is false and any other value true. Statistics
/// count from the start of the combinator that holds the expression if that is [`if_then_else`], [`restart`] or
/// [`post`], and otherwise from the nearest such combinator around it.
///
/// [`if_then_else`]: crate::search::if_then_else
/// [`restart`]: crate::search::restart
/// [`post`]: crate::search::post
pub struct Expression(Box<dyn Term>);

/// One kind of expression.
pub(crate) trait Term {
    /// Called once, as the step that holds it is laid out.
    fn prepare(&mut self, _program: &mut Program) {}

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop>;
}

impl Expression {
    pub(crate) fn new(term: impl Term + 'static) -> Self {
        Expression(Box::new(term))
    }

    pub(crate) fn prepare(mut self, program: &mut Program) -> Box<dyn Term> {
        self.0.prepare(program);
        self.0
    }

    pub(crate) fn into_term(self) -> Box<dyn Term> {
        self.0
    }
}
