//! The relational semantics: an undefined value makes the nearest Boolean expression false.

use crate::diagnostics::Diagnostic;
use crate::eval::{Evaluated, Fault};
use crate::flat::Literal;
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::{Builder, signed};
use crate::flatten::lower::logic::Literals;

/// An open Boolean expression, with what has to be restored when it closes.
pub struct Scope {
    outer: Goal,
    first_condition: usize,
}

impl Builder {
    /// Whether what `goal` posts holds in every solution.
    #[inline]
    pub fn is_root(&self, goal: Goal) -> bool {
        goal == Goal::POST && self.guards.is_empty()
    }

    #[inline]
    pub fn open(&mut self, goal: Goal) -> Scope {
        Scope { outer: std::mem::replace(&mut self.context, goal), first_condition: self.conditions.len() }
    }

    /// The goal for the expression proper, once its operands have been evaluated.
    #[inline]
    pub fn core_goal(&self, scope: &Scope) -> Goal {
        if self.is_total(scope) { self.context } else { self.context.weakened() }
    }

    /// Whether the operands so far are always defined.
    #[inline]
    pub fn is_total(&self, scope: &Scope) -> bool {
        self.conditions.len() == scope.first_condition
    }

    /// Closes a scope whose conditions are of no interest.
    pub fn discard(&mut self, scope: Scope) {
        self.context = scope.outer;
        self.conditions.truncate(scope.first_condition);
    }

    /// Joins the literal for the expression proper with the conditions under which its operands are defined.
    #[inline]
    pub fn close(&mut self, scope: Scope, core: Evaluated<Literal>) -> Evaluated<Literal> {
        let goal = std::mem::replace(&mut self.context, scope.outer);
        match core {
            Ok(core) if self.conditions.len() == scope.first_condition => Ok(core),
            _ => self.close_partial(goal, scope.first_condition, core),
        }
    }

    fn close_partial(&mut self, goal: Goal, first_condition: usize, core: Evaluated<Literal>) -> Evaluated<Literal> {
        let mut literals: Literals = self.conditions.drain(first_condition..).map(|it| signed(it, goal.sign)).collect();
        match core {
            Ok(core) => literals.push(core),
            Err(Fault::Undefined(cause)) => {
                if self.is_root(goal) {
                    self.warn_undefined(&cause);
                }
                return Ok(Literal::Const(!goal.sign));
            }
            Err(error) => return Err(error),
        }
        Ok(self.combine(true, literals, goal))
    }

    /// Explains why the model is about to fail.
    pub fn warn_undefined(&mut self, cause: &Diagnostic) {
        if !self.has_failed {
            self.warnings.push(Diagnostic::no_solution(cause.span(), cause.message()));
        }
    }

    /// Closes a scope that was opened around a value, and gives the condition under which that is defined.
    pub fn close_value<T>(&mut self, scope: Scope, value: Evaluated<T>) -> Evaluated<(Literal, Option<T>)> {
        let (value, core) = match value {
            Ok(value) => (Some(value), Ok(Literal::TRUE)),
            Err(fault) => (None, Err(fault)),
        };
        Ok((self.close(scope, core)?, value))
    }

    /// The goal for a condition that will be passed to [`Builder::require`].
    pub fn condition_goal(&self) -> Goal {
        if self.context.sign { self.context } else { Goal::EXACT }
    }

    /// Makes the value at hand undefined unless `condition` holds.
    pub fn require(&mut self, condition: Literal, otherwise: impl FnOnce() -> String) -> Evaluated<()> {
        match self.refreshed(condition) {
            Literal::Const(true) => {}
            Literal::Const(false) => return Err(Fault::undefined(otherwise())),
            condition if self.context.sign && self.context.mode == Mode::Post => self.enforce(condition),
            condition => self.conditions.push(condition),
        }
        Ok(())
    }
}
