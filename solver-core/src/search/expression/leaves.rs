//! Constants, search variables and reads of a domain.

use crate::search::error::SearchError;
use crate::search::expression::term::{Expression, Term};
use crate::search::number::Number;
use crate::search::protocol::{Node, Program, Stop};
use crate::{Domains, View};

impl Term for Number {
    fn evaluate(&self, _: &mut Node) -> Result<Number, Stop> {
        match self {
            Number::Float(value) if value.is_nan() => {
                Err(SearchError::Expression("a constant in a search expression is not a number".into()).into())
            }
            _ => Ok(*self),
        }
    }
}

impl From<i64> for Expression {
    fn from(value: i64) -> Self {
        Expression::new(Number::Int(value))
    }
}

impl From<f64> for Expression {
    fn from(value: f64) -> Self {
        Expression::new(Number::Float(value))
    }
}

impl From<bool> for Expression {
    fn from(truth: bool) -> Self {
        Expression::new(Number::from(truth))
    }
}

/// A number that the search keeps across backtracking, named by a number of the caller's choosing. It starts at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SearchVariable(pub usize);

struct ReadVariable {
    variable: SearchVariable,
    place: usize,
}

impl Term for ReadVariable {
    fn prepare(&mut self, program: &mut Program) {
        self.place = program.variable(self.variable.0);
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(node.memory.variables[self.place])
    }
}

impl From<SearchVariable> for Expression {
    fn from(variable: SearchVariable) -> Self {
        Expression::new(ReadVariable { variable, place: 0 })
    }
}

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

impl DomainFact {
    fn of(self, variable: View, domains: &Domains) -> Result<Number, SearchError> {
        match self {
            Self::Value if !domains.is_fixed(variable) => Err(SearchError::Expression(format!(
                "a search expression needs the value of a variable that is not fixed: it can still be {} to {}",
                domains.min(variable),
                domains.max(variable)
            ))),
            Self::Min | Self::Value => Ok(Number::Int(domains.min(variable))),
            Self::Max => Ok(Number::Int(domains.max(variable))),
            Self::Size => Ok(domains.size(variable).into()),
        }
    }
}

struct ReadDomain {
    fact: DomainFact,
    variable: View,
}

impl Term for ReadDomain {
    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        // A watcher evaluates its expression before the engine has propagated.
        node.propagate()?;
        Ok(self.fact.of(self.variable, node.solver)?)
    }
}

impl Expression {
    /// A fact about the domain of a variable, after propagation.
    pub fn domain(fact: DomainFact, variable: View) -> Self {
        Expression::new(ReadDomain { fact, variable })
    }
}
