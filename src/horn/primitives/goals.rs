//! Primitives that take a goal as an argument and work at compile time.

use std::ops::ControlFlow;

use crate::diagnostics::{Result, check_stack};
use crate::horn::machine::{Callee, Continuation, Equality, Flow, Machine, Stuck};
use crate::horn::primitive::OnGoals;
use crate::horn::terms::{Arguments, Compound, Functor, Scope, State, SymbolKind, Term};
use crate::horn::tree::{Node, NodeKind};
use crate::syntax::ast::{BinaryOp, GoalOp};

impl Machine<'_> {
    pub fn on_goals(&mut self, primitive: OnGoals, arguments: &[Term], rest: Continuation) -> Result<Flow> {
        let holds = match primitive {
            OnGoals::Fail => false,
            OnGoals::Call => {
                let goal = self.with_arguments(&arguments[0], &arguments[1..])?;
                return Ok(Flow::Proceed(self.then(goal, rest)));
            }
            OnGoals::Quietly => {
                self.context.is_quiet = true;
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
            OnGoals::AndOrTree => {
                let nodes = self.tree_of(arguments[0].clone(), Some(&rest))?;
                let tree = self.and_term(nodes)?;
                self.equate(&arguments[1], &tree, Equality::Match)?
            }
            OnGoals::Steady => {
                let nodes = self.tree_of(arguments[0].clone(), Some(&rest))?;
                let answer = Term::Bool(self.is_steady(&nodes)?);
                self.equate(&arguments[1], &answer, Equality::Match)?
            }
            OnGoals::Step => {
                let number = self.follow(&arguments[0]).number().and_then(|number| usize::try_from(number).ok());
                let node = number.and_then(|number| self.steps.get(number)).cloned();
                let node = node.ok_or_else(|| self.error("this is not a step that `and_or_tree` gave"))?;
                self.context.site = node.span;
                self.context.is_quiet |= node.is_quiet;
                self.emit(node.kind)?;
                true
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
                        self.suspect(|machine| machine.unknown_predicate(name, compound.arguments.len()));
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

    fn and_term(&mut self, nodes: Vec<Node>) -> Result<Term> {
        check_stack(self.context.site)?;
        let mut parts = nodes.into_iter().map(|node| self.node_term(node)).collect::<Result<Vec<_>>>()?;
        Ok(if parts.len() == 1 { parts.swap_remove(0) } else { Term::named("and", [Term::list(parts)]) })
    }

    fn node_term(&mut self, node: Node) -> Result<Term> {
        self.spend(2)?;
        let kind = match node.kind {
            NodeKind::Or(alternatives) => {
                let parts: Result<Vec<Term>> = alternatives.into_iter().map(|nodes| self.and_term(nodes)).collect();
                return Ok(Term::named("or", [Term::list(parts?)]));
            }
            NodeKind::Fail => return Ok(Term::named("constraint", [Term::Bool(false)])),
            NodeKind::Bind(variable, value) => {
                return Ok(Term::named(
                    "action",
                    [Term::structure(Functor::Binary(BinaryOp::Equal), [variable, value])],
                ));
            }
            NodeKind::Constraint(term) if !node.is_quiet => return Ok(Term::named("constraint", [term])),
            NodeKind::Search(term) if !node.is_quiet => return Ok(Term::named("search", [term])),
            NodeKind::Deferred(term) => return Ok(Term::named("action", [Term::named("deferred", [term])])),
            NodeKind::Read(_) => "read",
            NodeKind::Control(ref control) if control.targets.is_empty() && control.predicate != "store" => "search",
            NodeKind::Control(_) => "read",
            _ => "action",
        };
        self.steps.push(node);
        Ok(Term::named(kind, [Term::named("clpzinc_step", [Term::Int(self.steps.len() as i64 - 1)])]))
    }
}
