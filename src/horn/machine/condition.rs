//! `if C then A else B endif` as a goal.

use super::continuation::Continuation;
use super::dispatch::Callee;
use super::fork::{Alternatives, Flow};
use super::state::Machine;
use super::unify::Equality;
use crate::diagnostics::Result;
use crate::horn::terms::{Functor, Sort, State, Term};
use crate::syntax::ast::{BinaryOp, GoalOp, UnaryOp};

impl Machine<'_> {
    pub fn conditional(&mut self, condition: &Term, yes: &Term, no: &Term, rest: Continuation) -> Result<Flow> {
        let condition = match self.decide(&self.follow(condition))? {
            Term::Bool(holds) => return Ok(Flow::Proceed(self.then(if holds { yes } else { no }.clone(), rest))),
            // Both branches must see one value of a search variable, whatever the first assigns.
            open => self.read_search_values(&open)?,
        };
        let denial = Term::evaluated(Functor::Unary(UnaryOp::Not), Sort::Bool, [condition.clone()]);
        let branch = |guard, goal: &Term| Term::structure(Functor::Goal(GoalOp::Conjunction), [guard, goal.clone()]);
        let choice = Term::structure(Functor::Goal(GoalOp::Disjunction), [branch(condition, yes), branch(denial, no)]);
        Ok(Flow::Branch(Alternatives::Goals(choice), rest))
    }

    /// A truth value, with the bindings that made it true, or else the constraint on which it depends.
    fn decide(&mut self, condition: &Term) -> Result<Term> {
        let Some(compound) = condition.as_compound().filter(|it| !matches!(it.state, State::Evaluated(_))) else {
            return self.constraint(condition);
        };
        let (mark, context) = (self.bindings.mark(), self.context);
        match compound.functor {
            Functor::Binary(BinaryOp::Equal) => {
                let suspicions = self.suspicions.len();
                if !self.unify(&compound.arguments[0], &compound.arguments[1], Equality::Goal)? {
                    // A test is meant to fail at times.
                    self.suspicions.truncate(suspicions);
                    self.bindings.undo(mark);
                    return Ok(Term::Bool(false));
                }
                let both = |left, right| Term::evaluated(Functor::Binary(BinaryOp::And), Sort::Bool, [left, right]);
                return Ok(self.take_equations().into_iter().reduce(both).unwrap_or(Term::Bool(true)));
            }
            Functor::Goal(_) | Functor::NotProvable => {}
            Functor::Named(name) if !matches!(self.callee(name, compound)?, Callee::MiniZinc) => {}
            _ => return self.constraint(condition),
        }
        match self.holds(condition.clone(), "the condition of an if") {
            // Constraints joined by `,` and `;` can still be negated as one expression.
            Err(error) if self.test.is_none() && std::mem::take(&mut self.test_needs_solver) => {
                let failed_in = std::mem::replace(&mut self.context, context);
                self.bindings.undo(mark);
                self.constraint(condition).map_err(|_| {
                    self.context = failed_in;
                    error
                })
            }
            outcome => outcome.map(Term::Bool),
        }
    }
}
