//! The two ways to give a term its value: `settle` where it may as well be data, `evaluate` where it may not.

use crate::diagnostics::{Result, check_stack};
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Compound, Functor, State, Term};
use crate::syntax::ast::BinaryOp;

impl Machine<'_> {
    /// Evaluates the arithmetic at the top of a term and in its members, as unification does.
    /// What has no value stays as it is. `None` if it is undefined.
    pub fn settle(&mut self, term: &Term) -> Result<Option<Term>> {
        let term = self.follow(term);
        let Some(compound) = term.as_compound().filter(|_| term.is_pending()) else { return Ok(Some(term)) };
        check_stack(self.context.site)?;
        if compound.functor == Functor::Cons {
            return self.settle_list(term);
        }
        if let Some(numbers) = self.numbers_in_register(&term)? {
            return Ok(Some(numbers));
        }
        let outcome = match self.select(compound) {
            Ok(Some(selected)) if selected.traits().has_read => Ok(selected),
            Ok(Some(selected)) => return self.settle(&selected),
            Ok(None) if compound.functor == Functor::If && self.is_goal_like(&compound.arguments[1]) => {
                return Ok(Some(term));
            }
            Ok(None) => self.compute(compound),
            Err(stuck) => Err(stuck),
        };
        match outcome {
            Ok(value) => self.name(value).map(Some),
            Err(Stuck::Undefined) => Ok(None),
            Err(Stuck::Error(error)) => Err(error),
            Err(stuck @ Stuck::RunTimeList(_)) => Err(self.explain(stuck)),
            Err(Stuck::Mistyped(_) | Stuck::Unbound(_) | Stuck::NotAValue(_)) => Ok(Some(term)),
        }
    }

    fn is_goal_like(&self, term: &Term) -> bool {
        self.bindings.follow(term).as_compound().is_some_and(|it| matches!(it.state, State::Inert))
    }

    fn settle_list(&mut self, mut rest: Term) -> Result<Option<Term>> {
        let mut heads = Vec::new();
        while rest.is_pending()
            && let Some((head, tail)) = rest.uncons()
        {
            self.spend(1)?;
            let Some(head) = self.settle(&head)? else { return Ok(None) };
            heads.push(head);
            rest = tail;
        }
        // Members that have no value yet get another try when they are used, so the list need not be walked again.
        let cell = |tail, head| Term::structure(Functor::Cons, [head, tail]);
        Ok(self.settle(&rest)?.map(|tail| heads.into_iter().rfold(tail, cell)))
    }

    /// The value of a term as MiniZinc sees it, with its reads still in it. No logical variable is left in it.
    pub fn evaluate(&mut self, term: &Term) -> Evaluation<Term> {
        let term = self.follow(term);
        let compound = match &term {
            Term::Variable(variable) => return Err(Stuck::Unbound(*variable)),
            Term::Compound(compound) if !matches!(compound.state, State::Evaluated(_)) => compound,
            _ => return Ok(term),
        };
        check_stack(self.context.site)?;
        if compound.functor == Functor::Cons {
            return match self.members(&term) {
                Err(Stuck::RunTimeList(_)) => {
                    self.mapping_of(&term).map(|(element, source)| Term::mapping(element, source))
                }
                members => Ok(Term::evaluated_list(self.evaluate_all(&members?)?)),
            };
        }
        match self.select(compound)? {
            Some(selected) => self.evaluate(&selected),
            None => self.compute(compound),
        }
    }

    pub fn evaluate_all(&mut self, terms: &[Term]) -> Evaluation<Vec<Term>> {
        terms.iter().map(|term| self.evaluate(term)).collect()
    }

    /// As [`evaluate`](Self::evaluate), where it is an error to have no value.
    pub fn value(&mut self, term: &Term) -> Result<Term> {
        self.evaluate(term).map_err(|stuck| self.explain(stuck))
    }

    /// The operations that only pick or arrange their arguments, and so work on any terms, goals too.
    fn select(&mut self, compound: &Compound) -> Evaluation<Option<Term>> {
        self.spend(1)?;
        let selected = match (compound.functor, &compound.arguments[..]) {
            (Functor::If, [condition, yes, no]) => self.select_branch(condition, yes, no),
            (Functor::Access, [list, index]) => self.select_member(list, index),
            (Functor::Binary(BinaryOp::Concat), [front, back]) => self.concatenate(front, back),
            (Functor::Named(name), arguments) => self.list_function(name, arguments),
            (Functor::Closure(id), captured) => self.expand(id, captured),
            _ => Ok(None),
        };
        if matches!(selected, Err(Stuck::RunTimeList(_))) { Ok(None) } else { selected }
    }

    fn select_branch(&mut self, condition: &Term, yes: &Term, no: &Term) -> Evaluation<Option<Term>> {
        Ok(match self.peek(condition)? {
            Some(Term::Bool(holds)) => Some(if holds { yes } else { no }.clone()),
            _ => None,
        })
    }

    /// The value of a term, unless it takes a step of the search to get it.
    pub fn peek(&mut self, term: &Term) -> Evaluation<Option<Term>> {
        let outer = self.test.replace("this expression");
        let value = self.evaluate(term);
        self.test = outer;
        match value {
            Err(Stuck::Error(_)) if std::mem::take(&mut self.test_needs_solver) => Ok(None),
            value => value.map(Some),
        }
    }

    fn compute(&mut self, compound: &Compound) -> Evaluation<Term> {
        let guards = compound.functor.is_condition()
            || matches!(compound.functor, Functor::If | Functor::Goal(_) | Functor::Binary(BinaryOp::Default));
        let outer = self.is_guarded;
        self.is_guarded |= guards;
        let value = self.operation(compound);
        self.is_guarded = outer;
        value
    }

    fn operation(&mut self, compound: &Compound) -> Evaluation<Term> {
        let arguments = &compound.arguments[..];
        match compound.functor {
            Functor::Unary(operator) => self.unary(operator, compound),
            Functor::Binary(operator) => self.binary(operator, compound),
            Functor::Goal(operator) => self.goal_operator(operator, compound),
            Functor::If => self.if_expression(compound),
            Functor::Access => self.access(compound),
            Functor::Named(name) if arguments.is_empty() => self.atom_value(name, compound),
            Functor::Named(name) => self.function_call(name, compound),
            Functor::Closure(id) => self.opaque(id, arguments),
            Functor::Run(_)
            | Functor::Stored(_)
            | Functor::Loop
            | Functor::Cons
            | Functor::NotProvable
            | Functor::Branch(_) => Err(Stuck::NotAValue(compound.to_term())),
        }
    }
}
