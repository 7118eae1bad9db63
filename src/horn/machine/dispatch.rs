//! Runs one goal: finds out what it is, and calls it.

use smallvec::{SmallVec, smallvec};

use super::calls::Recursion;
use super::continuation::Continuation;
use super::fork::{Alternatives, Flow};
use super::lessons::{CallSite, Treatment};
use super::state::Machine;
use super::unify::Equality;
use crate::diagnostics::Result;
use crate::eval::Origin;
use crate::horn::clauses::{Clause, PredicateId};
use crate::horn::primitive::Primitive;
use crate::horn::terms::{Arguments, Compound, Functor, Scope, State, Term};
use crate::syntax::ast::{BinaryOp, GoalOp, Name};

type Slots = SmallVec<[Option<Term>; 12]>;

pub enum Callee {
    Predicate(PredicateId),
    Primitive(Primitive),
    MiniZinc,
}

/// One of a fork's [`Alternatives`].
pub enum Alternative<'a> {
    Goal(Term),
    Clause { predicate: PredicateId, clause: &'a Clause, arguments: Arguments, wanted_body: Option<Term> },
}

impl<'a> Machine<'a> {
    pub fn step(&mut self, goal: &Term, mut rest: Continuation) -> Result<Flow> {
        let mut goal = self.follow(goal);
        // The first goal of a conjunction needs no frame.
        while let Some(Compound {
            functor: Functor::Goal(GoalOp::Conjunction), arguments, state: State::Inert, ..
        }) = goal.as_compound()
        {
            self.spend(1)?;
            rest = self.then(arguments[1].clone(), rest);
            goal = self.follow(&arguments[0]);
        }
        let Some(compound) = goal.as_compound() else { return Ok(Flow::proceed_if(self.post(&goal)?, rest)) };
        self.context.site = compound.span_or(self.context.site);
        let arguments = &compound.arguments[..];
        let holds = match compound.functor {
            _ if matches!(compound.state, State::Evaluated(_)) => self.post(&goal)?,
            Functor::Goal(GoalOp::Disjunction) => return Ok(Flow::Branch(Alternatives::Goals(goal), rest)),
            Functor::Goal(GoalOp::Identical | GoalOp::NotIdentical) => self.post(&goal)?,
            Functor::Goal(GoalOp::NotUnifiable) => self.may_differ(&arguments[0], &arguments[1])?,
            Functor::Goal(GoalOp::Univ) => self.univ(&arguments[0], &arguments[1], compound.scope)?,
            Functor::NotProvable => self.deny(&arguments[0])?,
            Functor::Branch(id) => {
                let branch = self.program.branch(id);
                let mut slots: Slots = smallvec![None; branch.slots];
                branch.captured.iter().zip(arguments).for_each(|(&slot, value)| slots[slot] = Some(value.clone()));
                let goal = self.instantiate(&branch.goal, &mut slots)?;
                return Ok(Flow::Proceed(self.then(goal, rest)));
            }
            Functor::If => return self.conditional(&arguments[0], &arguments[1], &arguments[2], rest),
            Functor::Binary(BinaryOp::Equal) => self.equate(&arguments[0], &arguments[1], Equality::Goal)?,
            Functor::Named(name) => match self.callee(name, compound)? {
                Callee::Predicate(predicate) => {
                    if compound.scope == Scope::Program && self.program.predicate(predicate).scope == Scope::Library {
                        self.library_calls.insert(self.context.site, goal.clone());
                    }
                    return self.call(predicate, compound, None, rest);
                }
                Callee::Primitive(primitive) => return self.primitive(primitive, arguments, rest),
                Callee::MiniZinc => self.post(&goal)?,
            },
            _ => self.post(&goal)?,
        };
        Ok(Flow::proceed_if(holds, rest))
    }

    /// The caller's own clauses come first, then the model's predicates, the library, and MiniZinc.
    pub fn find_callee(&self, name: Name, arity: usize, scope: Scope) -> Option<Callee> {
        if let Some(predicate) = self.program.own_predicate(name, arity, scope) {
            return Some(Callee::Predicate(predicate));
        }
        let in_minizinc = || self.oracle.function(name, arity).or(self.oracle.declaration(name).filter(|_| arity == 0));
        if scope == Scope::Program && in_minizinc() == Some(Origin::Model) && self.oracle.yields_goal(name, arity) {
            return Some(Callee::MiniZinc);
        }
        (self.program.exported_predicate(name, arity).map(Callee::Predicate))
            .or_else(|| Primitive::find(&name, arity).map(Callee::Primitive))
            .or_else(|| (in_minizinc().is_some() || (name == "has_sol" && arity == 0)).then_some(Callee::MiniZinc))
    }

    pub fn callee(&self, name: Name, goal: &Compound) -> Result<Callee> {
        let arity = goal.arguments.len();
        self.find_callee(name, arity, goal.scope).ok_or_else(|| self.unknown_predicate(name, arity))
    }

    /// With `wanted_body`, each clause's body is unified with that term instead of being run.
    pub fn call(
        &mut self,
        predicate: PredicateId,
        goal: &Compound,
        wanted_body: Option<Term>,
        rest: Continuation,
    ) -> Result<Flow> {
        let mut arguments = Arguments::with_capacity(goal.arguments.len());
        for argument in &goal.arguments {
            let Some(value) = self.settle(argument)? else { return Ok(Flow::Fail) };
            arguments.push(value);
        }
        self.spend(1)?;
        let can_unfold = || arguments.iter().all(|it| !it.traits().is_run_time_collection());
        let is_plain = (self.context.unfolds && can_unfold()) || wanted_body.is_some() || self.test.is_some();
        let predicate = self.program.predicate(predicate).compact.filter(|_| !is_plain).unwrap_or(predicate);
        let site = (predicate, if goal.span.is_none() { self.context.site } else { goal.span }, self.context.site);
        self.check_arguments(predicate, &arguments)?;
        if wanted_body.is_none()
            && let Some(flow) = self.residual_call(site, &arguments, &rest)?
        {
            return Ok(flow);
        }
        let recursion = wanted_body.is_none().then(|| self.recursion(site, &arguments)).flatten();
        match &recursion {
            Some(it) if it.depth >= it.deepest => return Ok(Flow::Proceed(rest)),
            // The next evaluation will not come here, so this path is of no use.
            Some(it)
                if it.needs_search(self.context.unfolds)
                    && self.lessons.may_be_residual(predicate)
                    && self.lessons.make_residual(it.outermost) =>
            {
                return Ok(Flow::Fail);
            }
            Some(it) if it.is_repeated && self.lessons.treatment(predicate) == Treatment::Unfolded => {
                return Err(self.cannot_pass(predicate, "be unfolded"));
            }
            _ => {}
        }
        self.context.call = self.calls.enter(site, self.context.call, recursion);
        self.try_clauses(predicate, arguments, wanted_body, rest)
    }

    /// `None` while nothing depends on the search.
    fn recursion(&mut self, site: CallSite, arguments: &[Term]) -> Option<Recursion> {
        let cut = if let Treatment::Cut(depth) = self.lessons.treatment(site.0) { Some(depth) } else { None };
        (self.test.is_none() && (self.run_time_steps > 0 || cut.is_some())).then_some(())?;
        let chain = [self.context.call, self.inside.and_then(|inside| inside.call)];
        let mut recursion = self.calls.recursion(site, chain, arguments, self.progress(), &self.bindings);
        if let Some(depth) = cut.filter(|_| recursion.depth == 0) {
            recursion.deepest = self.values_in(arguments).filter(|&own| own > 0).map_or(depth, |own| own.min(depth));
        }
        Some(recursion)
    }

    pub fn try_clauses(
        &mut self,
        predicate: PredicateId,
        arguments: Arguments,
        wanted_body: Option<Term>,
        rest: Continuation,
    ) -> Result<Flow> {
        let Some(position) = self.next_clause(predicate, &arguments, 0, wanted_body.is_some())? else {
            self.note_unmatched(predicate, &arguments);
            return Ok(Flow::Fail);
        };
        if self.next_clause(predicate, &arguments, position + 1, wanted_body.is_some())?.is_some() {
            return Ok(Flow::Branch(Alternatives::Clauses { predicate, arguments, position, wanted_body }, rest));
        }
        let clause = self.candidate(predicate, &arguments, position);
        self.enter(Alternative::Clause { predicate, clause, arguments, wanted_body }, rest)
    }

    fn candidate(&self, predicate: PredicateId, arguments: &[Term], position: usize) -> &'a Clause {
        let predicate = self.program.predicate(predicate);
        &predicate.clauses[predicate.candidates(arguments)[position] as usize]
    }

    /// The position of the first candidate from `start` on that is worth trying.
    fn next_clause(&mut self, id: PredicateId, arguments: &[Term], start: usize, any: bool) -> Result<Option<usize>> {
        let predicate = self.program.predicate(id);
        let candidates = &predicate.candidates(arguments)[start..];
        let is_worth =
            |&number: &u32| any || predicate.clauses[number as usize].may_succeed(arguments, &self.model_names);
        let skipped = candidates.iter().position(is_worth);
        self.spend(skipped.unwrap_or(candidates.len()) as u64 / 8)?;
        Ok(skipped.map(|skipped| start + skipped))
    }

    /// The first alternative, and the others.
    pub fn split(&mut self, alternatives: Alternatives) -> Result<(Alternative<'a>, Option<Alternatives>)> {
        Ok(match alternatives {
            Alternatives::Goals(goal) | Alternatives::Cases(goal) => match self.bindings.follow(&goal).as_compound() {
                Some(Compound { functor: Functor::Goal(GoalOp::Disjunction), arguments, .. }) => {
                    (Alternative::Goal(arguments[0].clone()), Some(Alternatives::Goals(arguments[1].clone())))
                }
                _ => (Alternative::Goal(goal), None),
            },
            Alternatives::Clauses { predicate, arguments, position, wanted_body } => {
                let others =
                    self.next_clause(predicate, &arguments, position + 1, wanted_body.is_some())?.map(|position| {
                        let (arguments, wanted_body) = (arguments.clone(), wanted_body.clone());
                        Alternatives::Clauses { predicate, arguments, position, wanted_body }
                    });
                let clause = self.candidate(predicate, &arguments, position);
                (Alternative::Clause { predicate, clause, arguments, wanted_body }, others)
            }
        })
    }

    pub fn enter(&mut self, alternative: Alternative<'a>, rest: Continuation) -> Result<Flow> {
        let (predicate, clause, arguments, wanted_body) = match alternative {
            Alternative::Goal(goal) => return Ok(Flow::Proceed(self.then(goal, rest))),
            Alternative::Clause { predicate, clause, arguments, wanted_body } => {
                (predicate, clause, arguments, wanted_body)
            }
        };
        let mut slots: Slots = smallvec![None; clause.slots];
        if !self.match_head(&clause.head, &arguments, &mut slots)? {
            self.note_unmatched(predicate, &arguments);
            return Ok(Flow::Fail);
        }
        let body = if wanted_body.is_some() { &clause.body } else { &clause.lazy_body };
        Ok(match (self.instantiate(body, &mut slots)?, wanted_body) {
            (body, Some(wanted)) => Flow::proceed_if(self.equate(&wanted, &body, Equality::Match)?, rest),
            (Term::Bool(true), None) => Flow::Proceed(rest),
            (body, None) => Flow::Proceed(self.then(body, rest)),
        })
    }
}
