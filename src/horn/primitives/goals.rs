//! Primitives that take a goal as an argument and work at compile time.

use std::ops::ControlFlow;

use clpzinc_solver_core::search::program;

use crate::diagnostics::Result;
use crate::horn::machine::{Alternatives, Callee, Continuation, Equality, Flow, Machine, Stuck};
use crate::horn::primitive::OnGoals;
use crate::horn::terms::{Arguments, Compound, Functor, Scope, State, SymbolKind, Term};
use crate::horn::tree::{NodeKind, Role};
use crate::syntax::ast::{BinaryOp, GoalOp};

impl Machine<'_> {
    pub fn on_goals(&mut self, primitive: OnGoals, arguments: &[Term], rest: Continuation) -> Result<Flow> {
        let holds = match primitive {
            OnGoals::Fail => false,
            OnGoals::Call => {
                let goal = self.with_arguments(&arguments[0], &arguments[1..])?;
                return Ok(Flow::Proceed(self.then(goal, rest)));
            }
            OnGoals::Quietly | OnGoals::Bookkeeping => {
                self.context.is_quiet = true;
                self.context.keeps_first = matches!(primitive, OnGoals::Bookkeeping);
                return Ok(Flow::Proceed(self.then(arguments[0].clone(), rest)));
            }
            OnGoals::Clause => match self.bound_goal(&arguments[0])?.as_compound() {
                Some(head) if let Some(Callee::Predicate(predicate)) = self.callee_of(head) => {
                    return self.call(predicate, head, Some(arguments[1].clone()), rest);
                }
                _ => false,
            },
            OnGoals::Builtin => self.is_builtin(&arguments[0])?,
            OnGoals::FindAll => self.find_all(&arguments[0], &arguments[1], &arguments[2])?,
            OnGoals::Matches => self.matches(&arguments[0])?,
            OnGoals::Trusted | OnGoals::Distrusted => {
                let change = if matches!(primitive, OnGoals::Trusted) { 1 } else { -1 };
                self.context.trust = self.context.trust.saturating_add_signed(change);
                return Ok(Flow::Proceed(self.then(arguments[0].clone(), rest)));
            }
            OnGoals::Constraint => {
                let goal = self.bound_goal(&arguments[0])?;
                self.post(&goal)?
            }
            OnGoals::Cases => return Ok(Flow::Branch(Alternatives::Cases(arguments[0].clone()), rest)),
            OnGoals::Each => self.each_member(&arguments[0], &arguments[1])?,
            OnGoals::MemberAt => {
                let (list, place) =
                    (self.settle(&arguments[0])?.unwrap_or(Term::Nil), self.integer("nth1", &arguments[1])?);
                let place = self.name(place)?;
                match self.member_at(&list, &place) {
                    Err(Stuck::Undefined) => false,
                    member => {
                        let member = member.map_err(|stuck| self.explain(stuck))?;
                        let member = self.name(member)?;
                        self.equate(&arguments[2], &member, Equality::Match)?
                    }
                }
            }
        };
        Ok(Flow::proceed_if(holds, rest))
    }

    fn bound_goal(&self, goal: &Term) -> Result<Term> {
        match self.follow(goal) {
            Term::Variable(variable) => Err(self.explain(Stuck::Unbound(variable))),
            goal => Ok(goal),
        }
    }

    fn callee_of(&self, goal: &Compound) -> Option<Callee> {
        match (goal.functor, goal.state) {
            (_, State::Evaluated(_)) => None,
            (Functor::Named(name), _) => self.find_callee(name, goal.arguments.len(), goal.scope),
            _ => None,
        }
    }

    fn with_arguments(&self, goal: &Term, more: &[Term]) -> Result<Term> {
        let goal = self.bound_goal(goal)?;
        let (name, own, scope, span) = match &goal {
            _ if more.is_empty() => return Ok(goal),
            Term::Compound(compound) if let Functor::Named(name) = compound.functor => {
                (name, &compound.arguments[..], compound.scope, compound.span)
            }
            // A predicate may share its name with a variable of the model.
            Term::Symbol(symbol) if let SymbolKind::Model(name) = symbol.kind => {
                (name, &[][..], Scope::Program, symbol.expr.span)
            }
            _ => return Err(self.error(format!("`{}` is not the name of a predicate", self.show(&goal)))),
        };
        let arguments: Arguments = own.iter().chain(more).cloned().collect();
        let operator = BinaryOp::from_symbol(&name).filter(|_| arguments.len() == 2);
        Ok(Term::compound(operator.map_or(Functor::Named(name), Functor::Binary), arguments, State::Inert, scope, span))
    }

    fn is_builtin(&mut self, goal: &Term) -> Result<bool> {
        Ok(match &self.bound_goal(goal)? {
            Term::Bool(truth) => !truth,
            Term::Compound(compound) => match compound.functor {
                Functor::Goal(GoalOp::Conjunction | GoalOp::Disjunction) | Functor::Cons => false,
                _ if matches!(compound.state, State::Evaluated(_)) => true,
                Functor::Named(name) => match self.callee_of(compound) {
                    Some(callee) => !matches!(callee, Callee::Predicate(_)),
                    None => {
                        // An interpreter would take an unknown name for a goal that fails.
                        let outer = std::mem::replace(&mut self.context.site, compound.span);
                        self.suspect(false, |machine| machine.unknown_predicate(name, compound.arguments.len()));
                        self.context.site = outer;
                        false
                    }
                },
                _ => true,
            },
            other => matches!(other, Term::Symbol(_)),
        })
    }

    fn find_all(&mut self, pattern: &Term, goal: &Term, list: &Term) -> Result<bool> {
        let mut found = Vec::new();
        self.run_test(goal.clone(), "`findall`", &mut |machine| {
            if let Some(value) = machine.settle(pattern)? {
                found.push(machine.copy(&value)?);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        self.equate(list, &Term::list(found), Equality::Match)
    }

    /// The first solution of a goal in which two decision expressions are equal only if they are the same.
    /// It fails too if a value read at run time could have made an earlier solution.
    fn matches(&mut self, goal: &Term) -> Result<bool> {
        let (mark, outer) = (self.bindings.mark(), self.match_is_uncertain.replace(false));
        let found = self.holds(goal.clone(), "`matches`");
        let is_uncertain = std::mem::replace(&mut self.match_is_uncertain, outer) == Some(true);
        let is_certain_match = match found {
            // A test on a value that is read, such as `V > 2`.
            Err(_) if std::mem::take(&mut self.test_needs_solver) => false,
            found => found? && !is_uncertain,
        };
        if !is_certain_match {
            self.bindings.undo(mark);
        }
        Ok(is_certain_match)
    }

    /// `member/2` for a list or a set that the search works out.
    fn each_member(&mut self, member: &Term, list: &Term) -> Result<bool> {
        let Some(list) = self.settle(list)? else { return Ok(false) };
        if list.traits().sort.is_number() {
            return Err(self.error(format!("`{}` stands where a list is needed", self.show(&list))));
        }
        let (element, source) = self.mapping_of(&list).map_err(|stuck| self.explain(stuck))?;
        let domain = self.declared().values(&source);
        let (id, item) =
            self.generate_from("member", Role::Register(program::Sort::INT), domain, source.traits().origin)?;
        self.emit(NodeKind::Each(id, source))?;
        self.equate(member, &element.at(&item)?, Equality::Match)
    }
}
