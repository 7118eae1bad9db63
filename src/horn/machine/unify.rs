//! The one equality: it binds variables, tests values, takes structures apart, and leaves the rest to the solver.

use clpzinc_solver_core::search::program::{Op, Read};

use super::state::Machine;
use super::stuck::Stuck;
use crate::diagnostics::{Result, check_stack};
use crate::eval::Value;
use crate::horn::clauses::model_name_help;
use crate::horn::terms::{Array, Compound, Functor, Scope, Sort, State, Term, Traits};
use crate::syntax::ast::BinaryOp;

/// The two uses differ only where a term could be read as data or as a constraint, or is a likely slip.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equality {
    /// `A = B`.
    Goal,
    /// A clause's head, or a primitive's result.
    Match,
}

impl Machine<'_> {
    /// Unifies, and posts the constraints that this takes.
    pub fn equate(&mut self, left: &Term, right: &Term, equality: Equality) -> Result<bool> {
        Ok(self.unify(left, right, equality)? && self.post_equations()?)
    }

    /// On success, `conditions` holds what the solver must make true as well.
    pub fn unify(&mut self, left: &Term, right: &Term, equality: Equality) -> Result<bool> {
        let equality = if self.test.is_some() { Equality::Match } else { equality };
        self.begin_unification();
        Ok(self.unify_parts(left.clone(), right.clone(), equality, true)? && self.retry_postponed(equality)?)
    }

    pub fn begin_unification(&mut self) {
        self.conditions.clear();
        self.postponed.clear();
    }

    pub fn post_equations(&mut self) -> Result<bool> {
        for constraint in std::mem::take(&mut self.conditions) {
            if !self.post(&constraint)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `whole` tells that the two are not parts of larger terms.
    pub fn unify_parts(
        &mut self,
        mut left: Term,
        mut right: Term,
        equality: Equality,
        mut whole: bool,
    ) -> Result<bool> {
        check_stack(self.context.site)?;
        loop {
            self.spend(1)?;
            let (Some(a), Some(b)) = (self.settle(&left)?, self.settle(&right)?) else { return Ok(false) };
            match (&a, &b) {
                (Term::Variable(x), Term::Variable(y)) if x == y => {}
                // The younger points to the older, which keeps it out of the sight of older terms.
                (Term::Variable(x), Term::Variable(y)) => self.bindings.bind(*x.max(y), Term::Variable(*x.min(y))),
                (Term::Variable(variable), value) | (value, Term::Variable(variable)) => {
                    self.conditions.extend(self.is_guarded.then(|| test_of_definedness(value)).flatten());
                    self.bindings.bind(*variable, value.clone());
                }
                (Term::Array(x, i), Term::Array(y, j)) if i == j && Array::are_identical(x, y) => {}
                _ if is_stuck(&a) || is_stuck(&b) => return self.unify_stuck(a, b, equality, whole),
                (array @ Term::Array(_, 0), Term::Int(_)) | (Term::Int(_), array @ Term::Array(_, 0))
                    if equality == Equality::Goal && whole && !array.traits().is_fixed() =>
                {
                    let error = self.error(format!("`{}` is an array, and cannot equal a number", self.show(array)));
                    return Err(
                        error.with_help("`labeling_list` and its like take a list, and `maplist` makes any goal do so")
                    );
                }
                (array @ Term::Array(_, 0), number) | (number, array @ Term::Array(_, 0))
                    if equality == Equality::Goal && whole && number.traits().sort == Sort::Int =>
                {
                    let message = format!("`{}` is a list, and cannot equal `{}`", self.show(array), self.show(number));
                    self.suspect(false, |machine| machine.error(message));
                    return Ok(false);
                }
                _ if is_run_time_list(&a, &b) || is_run_time_list(&b, &a) => {
                    let (own, other) = if is_run_time_list(&a, &b) { (a, b) } else { (b, a) };
                    let Some(other) = self.as_list(other.clone())?.or(is_run_time_list(&other, &own).then_some(other))
                    else {
                        return Ok(false);
                    };
                    let Some([head, tail, other_head, other_tail]) = self.unify_lengths(&own, &other)? else {
                        return Ok(true);
                    };
                    if !self.unify_parts(head, other_head, equality, false)? {
                        return Ok(false);
                    }
                    (left, right, whole) = (tail, other_tail, false);
                    continue;
                }
                _ if a.is_list() || b.is_list() => match (self.as_list(a)?, self.as_list(b)?) {
                    (Some(a), Some(b)) => match (a.uncons(), b.uncons()) {
                        (Some((head, tail)), Some((other_head, other_tail))) => {
                            if !self.unify_parts(head, other_head, equality, false)? {
                                return Ok(false);
                            }
                            (left, right, whole) = (tail, other_tail, false);
                            continue;
                        }
                        (a, b) => return Ok(a.is_none() && b.is_none()),
                    },
                    _ => return Ok(false),
                },
                _ => {
                    return match (as_structure(&a), as_structure(&b)) {
                        (Some(a), Some(b)) => self.unify_arguments(a, b, equality),
                        (Some(_), None) => self.unify_structure_and_value(&a, b, equality == Equality::Goal && whole),
                        (None, Some(_)) => self.unify_structure_and_value(&b, a, equality == Equality::Goal && whole),
                        (None, None) => self.unify_values(a, b),
                    };
                }
            }
            return Ok(true);
        }
    }

    /// Notes what the length of a run-time list must be. If the other list has a first member, it gives the head and the
    /// tail of each.
    fn unify_lengths(&mut self, own: &Term, other: &Term) -> Result<Option<[Term; 4]>> {
        let own = self.name_list(own)?;
        let (element, source) = self.mapping_of(&own).map_err(|stuck| self.explain(stuck))?;
        let length = Term::run(Op::Length, Sort::Int, [source.clone()]);
        let condition = match other.uncons() {
            Some(_) => Term::binary(length, BinaryOp::Greater, Term::Int(0)),
            None if other.is_list() => Term::binary(length, BinaryOp::Equal, Term::Int(0)),
            None if own.is_identical(other) => return Ok(None),
            None if !own.traits().has_variable && !other.traits().has_variable => {
                Term::binary(own, BinaryOp::Equal, other.clone())
            }
            None => return Err(self.explain(Stuck::RunTimeList(own))),
        };
        self.conditions.push(condition);
        let Some((other_head, other_tail)) = other.uncons() else { return Ok(None) };
        let head = element.at(&Term::run(Op::Entry, Sort::Int, [source.clone(), Term::Int(1)]))?;
        Ok(Some([head, Term::mapping(element, Term::run(Op::Tail, Sort::Sequence, [source])), other_head, other_tail]))
    }

    /// A fixed set counts as the list of its members.
    pub fn as_list(&mut self, term: Term) -> Result<Option<Term>> {
        match &term {
            Term::Value(value) if let Value::Set(set) = &**value => {
                self.spend(set.members.card().saturating_mul(2))?;
                Ok(Some(Term::evaluated_list(set.values().map(|it| Term::from_value(&it)).collect::<Vec<_>>())))
            }
            _ => Ok(term.is_list().then_some(term)),
        }
    }

    fn unify_arguments(&mut self, left: &Compound, right: &Compound, equality: Equality) -> Result<bool> {
        if left.functor != right.functor || left.arguments.len() != right.arguments.len() {
            return Ok(false);
        }
        for (position, (a, b)) in left.arguments.iter().zip(&right.arguments).enumerate() {
            let are_arrays = [a, b].map(|it| self.bindings.follow(it).is_list()) == [true; 2];
            // `q[I]` matches the elements of `q`, and asks nothing of any other array.
            let same = if left.functor == Functor::Access && position == 0 && are_arrays {
                match (self.bindings.follow(a), self.bindings.follow(b)) {
                    (Term::Array(a, 0), Term::Array(b, 0)) => Array::are_identical(a, b),
                    (Term::Array(array, 0), _) | (_, Term::Array(array, 0)) if !array.counts_from_one() => false,
                    _ => self.are_identical(a, b)?,
                }
            } else {
                self.unify_parts(a.clone(), b.clone(), equality, false)?
            };
            if !same {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A comparison is data beside `true` or `false`, unless the user asked for just this equation.
    fn unify_structure_and_value(&mut self, structure: &Term, value: Term, is_explicit: bool) -> Result<bool> {
        let is_open = !value.traits().is_fixed();
        let may_be_boolean = structure.as_compound().is_some_and(|it| it.functor != Functor::NotProvable);
        if !may_be_boolean || !(is_explicit || (is_open && value.traits().sort == Sort::Bool)) {
            return Ok(false);
        }
        match self.evaluate(structure) {
            Ok(other) if other.traits().sort != Sort::Annotation => self.unify_values(value, other),
            Err(Stuck::Error(error)) => Err(error),
            Err(Stuck::Mistyped(error)) if is_explicit && is_open => Err(error),
            Err(Stuck::Unbound(variable))
                if model_name_help(self.bindings.origin(variable).0, self.oracle).is_some() =>
            {
                Err(self.explain(Stuck::Unbound(variable)))
            }
            // Beside a decision variable, an unknown name is a slip far more often than a failure that was meant.
            Err(Stuck::NotAValue(part)) if is_explicit && structure.youngest().is_none() => {
                let is_call = part.as_atom().is_none() && value.traits().sort.is_integral();
                let is_certain = self.is_stray(&part) && (value.traits().has_variable || is_call);
                if is_certain || value.traits().has_variable {
                    self.suspect(is_certain, |machine| machine.not_a_value(&part));
                }
                Ok(false)
            }
            _ => Ok(false),
        }
    }

    fn unify_values(&mut self, left: Term, right: Term) -> Result<bool> {
        if let Some(same) = left.has_same_value(&right) {
            return Ok(same);
        }
        let (left, right) = self.comparable(left, right);
        let is_text = |term: &Term| matches!(term.value(), Some(Value::String(_) | Value::Annotation(..)));
        if is_text(&left) || is_text(&right) {
            return Ok(false);
        }
        if !left.traits().is_partial && left.is_identical(&right) {
            return Ok(true);
        }
        if self.match_is_uncertain.is_some() {
            self.note_mismatch(&left, &right);
            return Ok(false);
        }
        let (left, right) = self.ranked(BinaryOp::Equal, (left, right))?;
        let sides = if left.traits().is_fixed() { [right, left] } else { [left, right] };
        let state = State::Evaluated(Traits::of(Sort::Bool, sides.iter().map(Term::traits)));
        let (functor, site) = (Functor::Binary(BinaryOp::Equal), self.context.site);
        self.conditions.push(Term::compound(functor, sides.into(), state, Scope::Program, site));
        Ok(true)
    }

    fn note_mismatch(&mut self, left: &Term, right: &Term) {
        if let Some(is_uncertain) = &mut self.match_is_uncertain {
            *is_uncertain |= left.traits().is_run_time() || right.traits().is_run_time();
        }
    }

    /// Arithmetic that has no value yet is a pattern for an expression of the same shape.
    fn unify_stuck(&mut self, left: Term, right: Term, equality: Equality, whole: bool) -> Result<bool> {
        match (left.shape(), right.shape()) {
            (Some(a), Some(b)) if a.functor == b.functor && !matches!(a.functor, Functor::Closure(_)) => {
                let same = self.unify_arguments(a, b, equality)?;
                if !same && a.functor == Functor::Access && !matches!(a.arguments[0], Term::Array(..)) {
                    self.note_mismatch(&left, &right);
                }
                // Which variable this is, and so whether it matches, would be known but for the registers.
                if let Some(picked) = [&left, &right].into_iter().find(|it| !same && is_picked_from_list(it)) {
                    return Err(
                        self.error(format!("which variable `{}` is, is known only at run time", self.show(picked)))
                    );
                }
                Ok(same)
            }
            _ => {
                self.postponed.push((left, right, whole));
                Ok(true)
            }
        }
    }

    /// `p(N + 1, N)` can match only once its second argument has.
    pub fn retry_postponed(&mut self, equality: Equality) -> Result<bool> {
        while !self.postponed.is_empty() {
            let (mark, waiting) = (self.bindings.mark(), std::mem::take(&mut self.postponed));
            let count = waiting.len();
            for (left, right, whole) in waiting {
                if !self.unify_parts(left, right, equality, whole)? {
                    return Ok(false);
                }
            }
            if self.postponed.len() >= count && self.bindings.mark() == mark {
                let (left, right, whole) = self.postponed.swap_remove(0);
                let (stuck, other) = if is_stuck(&left) { (left, right) } else { (right, left) };
                return self.fail_or_refuse(&stuck, &other, equality, whole);
            }
        }
        Ok(true)
    }

    /// Arithmetic is not solved for its unknowns. To fail would claim that there is no solution, so that is done
    /// only where the term is plainly a pattern, or data such as `Key - Value`.
    fn fail_or_refuse(&mut self, stuck: &Term, other: &Term, equality: Equality, whole: bool) -> Result<bool> {
        let is_access = stuck.as_compound().is_some_and(|it| it.functor == Functor::Access);
        let is_explicit = equality == Equality::Goal && whole;
        let is_pattern = if other.number().is_some() {
            is_access && !is_explicit
        } else if other.is_list() {
            !matches!(stuck.parts(), Some((Functor::Closure(_) | Functor::Binary(BinaryOp::Concat), _)))
        } else {
            as_structure(other).is_some() || !whole || (is_access && !is_explicit)
        };
        match self.evaluate(stuck) {
            Err(why @ Stuck::Unbound(_)) if !is_pattern => Err(self.explain(why)),
            Err(why @ (Stuck::NotAValue(_) | Stuck::Mistyped(_))) if is_explicit && !is_pattern => {
                Err(self.explain(why))
            }
            Err(why @ (Stuck::NotAValue(_) | Stuck::Mistyped(_))) if self.is_meant_as_value(stuck) => {
                let is_certain = is_explicit || stuck.as_compound().is_some_and(|it| it.scope == Scope::Library);
                self.suspect(is_certain, |machine| machine.explain(why));
                Ok(false)
            }
            _ => Ok(false),
        }
    }
}

/// For a run-time integer or a picked variable that may be undefined.
fn test_of_definedness(value: &Term) -> Option<Term> {
    let traits = value.traits();
    (traits.is_partial && traits.is_run_time() && traits.sort == Sort::Int).then_some(())?;
    let number = match value.parts() {
        _ if !traits.has_variable => value.clone(),
        Some((Functor::Access, [_, indices @ ..])) if indices.iter().all(|it| !it.traits().has_variable) => {
            Term::run(Op::Read(Read::Min), Sort::Int, [value.clone()])
        }
        _ => return None,
    };
    Some(Term::binary(number.clone(), BinaryOp::Equal, number))
}

/// Arithmetic that [`Machine::settle`] could not evaluate.
fn is_stuck(term: &Term) -> bool {
    term.is_pending() && !term.is_list()
}

/// A run-time set counts as one beside a list.
fn is_run_time_list(term: &Term, other: &Term) -> bool {
    let traits = term.traits();
    traits.sort == Sort::Sequence || (traits.sort == Sort::Set && traits.is_run_time_value() && other.is_list())
}

fn is_picked_from_list(term: &Term) -> bool {
    let is_generalised = term.traits().origin.is_some() && term.traits().has_variable;
    is_generalised && matches!(term.parts(), Some((Functor::Access, [Term::Compound(_), _])))
}

/// A compound that equality takes apart, as it does a comparison or a goal but not a number.
fn as_structure(term: &Term) -> Option<&Compound> {
    term.as_compound().filter(|compound| match compound.state {
        State::Inert | State::Pending => true,
        State::Evaluated(traits) => {
            matches!(traits.sort, Sort::Bool | Sort::Annotation)
                && !matches!(compound.functor, Functor::Access | Functor::If | Functor::Run(_))
        }
    })
}
