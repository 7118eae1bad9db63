//! Makes terms from templates and from other terms, and matches the head of a clause.

use rustc_hash::FxHashMap;

use super::state::Machine;
use super::unify::Equality;
use crate::diagnostics::{Result, check_stack};
use crate::horn::clauses::Template;
use crate::horn::terms::{Arguments, Functor, State, Term, VariableId};

type Renaming = FxHashMap<VariableId, Term>;

impl Machine<'_> {
    /// An empty slot gets a new variable.
    pub fn instantiate(&mut self, template: &Template, slots: &mut [Option<Term>]) -> Result<Term> {
        Ok(match template {
            Template::Constant(term) => term.clone(),
            Template::ModelName(name, span) => self.model_name(*name, *span)?,
            Template::Slot(slot) => {
                let term = slots[slot.index].get_or_insert_with(|| self.bindings.fresh(slot.name, slot.span));
                self.bindings.follow(term).clone()
            }
            Template::List(members, tail) => self.instantiate_list(members, tail, slots)?,
            Template::Compound { functor, arguments, state, scope, span } => {
                check_stack(*span)?;
                self.spend(1)?;
                let mut terms = Arguments::with_capacity(arguments.len());
                for argument in arguments {
                    terms.push(self.instantiate(argument, slots)?);
                }
                Term::compound(*functor, terms, *state, *scope, *span)
            }
        })
    }

    fn instantiate_list(&mut self, members: &[Template], tail: &Template, slots: &mut [Option<Term>]) -> Result<Term> {
        self.spend(members.len() as u64)?;
        let members: Arguments = members.iter().map(|it| self.instantiate(it, slots)).collect::<Result<_>>()?;
        Ok(members.into_iter().rfold(self.instantiate(tail, slots)?, |tail, head| Term::cons(head, tail)))
    }

    /// Unifies a head with the arguments of a call, and posts the constraints that this takes.
    pub fn match_head(&mut self, head: &[Template], arguments: &[Term], slots: &mut [Option<Term>]) -> Result<bool> {
        self.begin_unification();
        for (pattern, argument) in head.iter().zip(arguments) {
            if !self.match_pattern(pattern, argument, slots, true)? {
                return Ok(false);
            }
        }
        Ok(self.retry_postponed(Equality::Match)? && self.post_equations()?)
    }

    /// As unification with the instance, but without making the parts that the term already has.
    fn match_pattern(
        &mut self,
        pattern: &Template,
        term: &Term,
        slots: &mut [Option<Term>],
        whole: bool,
    ) -> Result<bool> {
        let mut term = self.follow(term);
        let instance = match pattern {
            Template::Slot(slot) if slots[slot.index].is_none() => {
                slots[slot.index] = if whole { Some(term) } else { self.settle(&term)? };
                return Ok(slots[slot.index].is_some());
            }
            Template::List(members, tail) => {
                let mut members = &members[..];
                while let Some((member, others)) = members.split_first()
                    && let Some((head, rest)) = term.uncons()
                {
                    if !self.match_pattern(member, &head, slots, false)? {
                        return Ok(false);
                    }
                    (members, term) = (others, self.follow(&rest));
                }
                if members.is_empty() {
                    return self.match_pattern(tail, &term, slots, false);
                }
                self.instantiate_list(members, tail, slots)?
            }
            Template::Compound { functor, arguments, state: State::Inert, span, .. }
                if let Some(compound) = term.as_compound()
                    && compound.functor == *functor
                    && compound.arguments.len() == arguments.len() =>
            {
                check_stack(*span)?;
                for (inner, argument) in arguments.iter().zip(&compound.arguments) {
                    if !self.match_pattern(inner, argument, slots, false)? {
                        return Ok(false);
                    }
                }
                return Ok(true);
            }
            _ => self.instantiate(pattern, slots)?,
        };
        self.unify_parts(term, instance, Equality::Match, whole)
    }

    /// The term with its bound variables replaced by their values, so that it outlives backtracking.
    pub fn resolve(&mut self, term: &Term) -> Result<Term> {
        self.rebuild(term, &mut None)
    }

    /// As [`resolve`](Self::resolve), with new variables in place of the unbound ones.
    pub fn copy(&mut self, term: &Term) -> Result<Term> {
        self.rebuild(term, &mut Some(Renaming::default()))
    }

    fn rebuild(&mut self, term: &Term, renaming: &mut Option<Renaming>) -> Result<Term> {
        check_stack(self.context.site)?;
        let (mut heads, mut last) = (Vec::new(), self.follow(term));
        while last.youngest().is_some()
            && let Some((head, tail)) = last.uncons()
        {
            self.spend(1)?;
            heads.push(self.rebuild(&head, renaming)?);
            last = self.follow(&tail);
        }
        let last = match (&last, &mut *renaming) {
            (Term::Variable(variable), Some(renaming)) => {
                let (name, span) = self.bindings.origin(*variable);
                renaming.entry(*variable).or_insert_with(|| self.bindings.fresh(name, span)).clone()
            }
            (Term::Compound(compound), _) if compound.youngest.is_some() => {
                debug_assert_ne!(compound.functor, Functor::Cons);
                self.spend(1)?;
                let arguments =
                    compound.arguments.iter().map(|it| self.rebuild(it, renaming)).collect::<Result<_>>()?;
                Term::compound(compound.functor, arguments, compound.state, compound.scope, compound.span)
            }
            _ => last,
        };
        Ok(heads.into_iter().rfold(last, |tail, head| Term::cons(head, tail)))
    }
}
