//! `==` and `\=`, which are tests of the search where they depend on run-time values.

use crate::diagnostics::{Result, check_stack};
use crate::horn::machine::{Equality, Machine};
use crate::horn::terms::{Sort, State, Term};
use crate::syntax::ast::BinaryOp;

/// More than any term that the budget allows, unless it is cyclic.
const LONGEST_COMPARISON: usize = 50_000_000;

impl Machine<'_> {
    /// Whether two terms are the same as they stand.
    pub fn are_identical(&mut self, left: &Term, right: &Term) -> Result<bool> {
        let (Some(left), Some(right)) = (self.settle(left)?, self.settle(right)?) else { return Ok(false) };
        let same = self.bindings.are_identical(&left, &right, LONGEST_COMPARISON);
        same.ok_or_else(|| self.error("these terms are cyclic, or too large to compare"))
    }

    /// `left == right` as a truth value or a test.
    pub fn identity(&mut self, left: &Term, right: &Term) -> Result<Term> {
        let (Some(left), Some(right)) = (self.settle(left)?, self.settle(right)?) else { return Ok(Term::Bool(false)) };
        let is_same = self.are_identical(&left, &right)?;
        let is_static = |term: &Term| self.run_time_steps == 0 && !term.traits().is_run_time();
        if is_same || (is_static(&left) && is_static(&right)) {
            return Ok(Term::Bool(is_same));
        }
        let (left, right, mut tests) = (self.resolve(&left)?, self.resolve(&right)?, Vec::new());
        let may_be_same = self.add_identity_tests(&left, &right, &mut tests)?;
        Ok(if may_be_same { Term::joined(BinaryOp::And, &tests) } else { Term::Bool(false) })
    }

    fn add_identity_tests(&mut self, left: &Term, right: &Term, tests: &mut Vec<Term>) -> Result<bool> {
        check_stack(self.context.site)?;
        self.spend(1)?;
        let (own, other) = (left.traits(), right.traits());
        let is_evaluated = |term: &Term| term.as_compound().is_none_or(|it| matches!(it.state, State::Evaluated(_)));
        let is_static = |term: &Term| is_evaluated(term) && !term.traits().is_run_time();
        if left.is_identical(right) || (is_static(left) && is_static(right)) {
            return Ok(left.is_identical(right));
        }
        let is_list = |term: &Term| term.is_list() || term.traits().sort == Sort::Sequence;
        let sides = match (left.uncons(), right.uncons()) {
            (Some((head, tail)), Some((other_head, other_tail))) => {
                return Ok(self.add_identity_tests(&head, &other_head, tests)?
                    && self.add_identity_tests(&tail, &other_tail, tests)?);
            }
            _ if is_list(left) && is_list(right) => {
                let may_be_same = self.unify(left, right, Equality::Match)?;
                tests.append(&mut self.conditions);
                if left.youngest().or(right.youngest()).is_some() || tests.iter().any(|it| it.traits().has_variable) {
                    return Err(self.error("`==` cannot compare a run-time list with one that has variables"));
                }
                return Ok(may_be_same);
            }
            _ if own.sort != other.sort || own.has_variable != other.has_variable => None,
            _ if !own.has_variable && (own.sort.is_number() || own.sort == Sort::Set) => {
                Some((left.clone(), right.clone()))
            }
            _ if own.has_variable => self.variable_number(left)?.zip(self.variable_number(right)?),
            _ => None,
        };
        match (sides, left.as_compound(), right.as_compound()) {
            (Some((left, right)), ..) => tests.push(Term::binary(left, BinaryOp::Equal, right)),
            (_, Some(a), Some(b)) if a.functor == b.functor && a.arguments.len() == b.arguments.len() => {
                for (left, right) in a.arguments.iter().zip(&b.arguments) {
                    if !self.add_identity_tests(left, right, tests)? {
                        return Ok(false);
                    }
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `left \= right`. False if it is known to fail.
    pub fn may_differ(&mut self, left: &Term, right: &Term) -> Result<bool> {
        let (Some(left), Some(right)) = (self.settle(left)?, self.settle(right)?) else { return Ok(true) };
        let (mark, outer) = (self.bindings.mark(), self.test.replace("`\\=`"));
        let unifies = self.unify(&left, &right, Equality::Match).and_then(|unifies| {
            let are_tests = self.conditions.iter().all(|it| !it.traits().has_variable);
            Ok(unifies && (are_tests || self.post_equations()?))
        });
        self.test = outer;
        self.bindings.undo(mark);
        let tests = std::mem::take(&mut self.conditions);
        Ok(!unifies? || (!tests.is_empty() && self.post(&Term::joined(BinaryOp::And, &tests).negation())?))
    }
}
