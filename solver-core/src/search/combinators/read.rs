//! Fixing a variable to something that is known only during search.

use crate::View;
use crate::search::error::SearchError;
use crate::search::expression::Expression;
use crate::search::machine::{Evaluator, Prepare};
use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};

/// Fixes `target` to the value of an expression, without branching. It is an error if that is not an integer.
///
/// With [`Expression::domain`] this is an indexical: it lets constraints speak of a domain as the search found it.
pub fn read(target: View, value: impl Into<Expression>) -> Strategy {
    let value = value.into();
    Strategy::new(move |layout, next| {
        let value = value.prepare(layout);
        layout.add(Read { target, value }, next)
    })
}

/// Fixes `target` to the value that is number `rank`, from 1, in the domain of `variable`. It fails if there is no
/// such value, and it is an error if `rank` is not fixed.
pub fn read_nth(target: View, variable: View, rank: View) -> Strategy {
    Strategy::from_step(ReadNth { target, variable, rank })
}

struct Read {
    target: View,
    value: Evaluator,
}

impl Step for Read {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let value = self.value.evaluate(node)?;
        let integer = value.to_word().ok_or_else(|| {
            SearchError::Expression(format!("a constraint needs an integer, but the search expression is {value}"))
        })?;
        node.fix(self.target, integer)?;
        Ok(Flow::Next)
    }
}

struct ReadNth {
    target: View,
    variable: View,
    rank: View,
}

impl Step for ReadNth {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let domains = &*node.solver;
        if !domains.is_fixed(self.rank) {
            let fault = "the position of the value to read from a domain is not fixed";
            return Err(SearchError::Expression(fault.into()).into());
        }
        let index = u64::try_from(domains.min(self.rank) - 1).ok();
        let value = index.and_then(|index| domains.nth_value(self.variable, index)).ok_or(Stop::Failed)?;
        node.fix(self.target, value)?;
        Ok(Flow::Next)
    }
}
