//! `if C then A else B endif` as a goal, and `\+ G`.

use std::rc::Rc;

use clpzinc_solver_core::search::program;

use super::continuation::Continuation;
use super::dispatch::Callee;
use super::fork::{Alternatives, Flow};
use super::state::Machine;
use super::unify::Equality;
use crate::diagnostics::Result;
use crate::eval::Ordinal;
use crate::horn::terms::{Functor, Mark, State, Term};
use crate::horn::tree::{Control, Node, NodeKind, Role, reachable};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, GoalOp, UnaryOp};

/// A condition, and the goal that makes its bindings where it holds.
type Decision = (Term, Term);

impl Machine<'_> {
    pub fn conditional(&mut self, condition: &Term, yes: &Term, no: &Term, rest: Continuation) -> Result<Flow> {
        let (condition, bindings) = match self.decide(&self.follow(condition), &rest, yes)? {
            (Term::Bool(holds), _) => return Ok(Flow::Proceed(self.then(if holds { yes } else { no }.clone(), rest))),
            // Both branches must see one value of a search variable, whatever the first assigns.
            (open, bindings) => (self.frozen(&open)?, bindings),
        };
        let is_test = !condition.traits().has_variable;
        let first =
            Term::goal(condition.clone(), GoalOp::Conjunction, Term::goal(bindings, GoalOp::Conjunction, yes.clone()));
        let choice =
            Term::goal(first, GoalOp::Disjunction, Term::goal(condition.negation(), GoalOp::Conjunction, no.clone()));
        Ok(Flow::Branch(if is_test { Alternatives::Cases(choice) } else { Alternatives::Goals(choice) }, rest))
    }

    /// Tells whether `\+ goal` may hold.
    pub fn deny(&mut self, goal: &Term) -> Result<bool> {
        let (mark, context) = (self.bindings.mark(), self.context);
        let outcome = self.holds(goal.clone(), "\\+");
        let is_provable = match outcome {
            Err(error) if self.test.is_none() && std::mem::take(&mut self.test_needs_solver) => {
                let failed_in = std::mem::replace(&mut self.context, context);
                self.bindings.undo(mark);
                self.find(goal, None)?.ok_or(error).inspect_err(|_| self.context = failed_in)?.0
            }
            outcome => Term::Bool(outcome?),
        };
        self.bindings.undo(mark);
        self.post(&Term::structure(Functor::Unary(UnaryOp::Not), [is_provable]))
    }

    /// A truth value has made its bindings already. `rest` and `yes` may see them.
    fn decide(&mut self, condition: &Term, rest: &Continuation, yes: &Term) -> Result<Decision> {
        let Some(compound) = condition.as_compound().filter(|it| !matches!(it.state, State::Evaluated(_))) else {
            return self.binding_nothing(condition);
        };
        let (mark, context) = (self.bindings.mark(), self.context);
        match compound.functor {
            Functor::Binary(BinaryOp::Equal) => {
                return self.decide_equation(&compound.arguments[0], &compound.arguments[1]);
            }
            Functor::Goal(_) | Functor::NotProvable => {}
            Functor::Named(name) if !matches!(self.callee(name, compound)?, Callee::MiniZinc) => {}
            _ => return self.binding_nothing(condition),
        }
        match self.holds(condition.clone(), "the condition of an if") {
            Err(error) if self.test.is_none() && std::mem::take(&mut self.test_needs_solver) => {
                let failed_in = std::mem::replace(&mut self.context, context);
                self.bindings.undo(mark);
                // Constraints joined by `,` and `;` can still be negated as one expression.
                if let Ok(decision) = self.binding_nothing(condition) {
                    return Ok(decision);
                }
                let seen_by = self.then(yes.clone(), rest.clone());
                self.find(condition, Some(&seen_by))?.ok_or(error).inspect_err(|_| self.context = failed_in)
            }
            outcome => Ok((Term::Bool(outcome?), Term::Bool(true))),
        }
    }

    fn binding_nothing(&mut self, condition: &Term) -> Result<Decision> {
        Ok((self.constraint(condition)?, Term::Bool(true)))
    }

    fn decide_equation(&mut self, left: &Term, right: &Term) -> Result<Decision> {
        let (mark, suspicions) = (self.bindings.mark(), self.suspicions.len());
        let outer = std::mem::replace(&mut self.is_guarded, true);
        let may_hold = self.unify(left, right, Equality::Goal);
        self.is_guarded = outer;
        if !may_hold? {
            // A test is meant to fail at times, as `X = none` is. One with an unknown function is worth a warning.
            let is_call = |side: &Term| self.is_stray(side) && side.as_atom().is_none();
            if is_call(left) || is_call(right) {
                self.suspicions[suspicions..].iter_mut().for_each(|it| it.is_certain = false);
            } else {
                self.suspicions.truncate(suspicions);
            }
            self.bindings.undo(mark);
            return Ok((Term::Bool(false), Term::Bool(true)));
        }
        let condition = Term::joined(BinaryOp::And, &std::mem::take(&mut self.conditions));
        let bindings = if condition.traits().is_run_time_value() { self.take_back(mark)? } else { Term::Bool(true) };
        Ok((condition, bindings))
    }

    /// Undoes the bindings since the mark, and gives the goal that makes them again.
    fn take_back(&mut self, mark: Mark) -> Result<Term> {
        let mut goal = Term::Bool(true);
        for variable in self.bindings.bound_since(mark).to_vec().into_iter().map(Term::Variable) {
            let value = self.resolve(&variable)?;
            goal = Term::goal(
                Term::structure(Functor::Binary(BinaryOp::Equal), [variable, value]),
                GoalOp::Conjunction,
                goal,
            );
        }
        self.bindings.undo(mark);
        Ok(goal)
    }

    /// Leaves it to the search whether a goal has a solution. `None` if it does more than test and choose.
    fn find(&mut self, goal: &Term, seen_by: Option<&Continuation>) -> Result<Option<Decision>> {
        let mut tree = self.tree_of(goal.clone(), seen_by)?;
        let only_tests = |node: &Node| match &node.kind {
            NodeKind::Control(control, _) => matches!(**control, Control::Find(_)),
            NodeKind::Let(..) | NodeKind::Or(_) | NodeKind::Each(..) | NodeKind::Call(_) => true,
            kind => node.as_test().is_some() || matches!(kind, NodeKind::Fail | NodeKind::Bind(..)),
        };
        if !reachable(&tree, &self.procedures).all(only_tests) {
            return Ok(None);
        }
        if matches!(tree[..], [Node { kind: NodeKind::Fail, .. }]) {
            return Ok(Some((Term::Bool(false), Term::Bool(true))));
        }
        let bindings = self.take_out_bindings(&mut tree)?;
        let (id, found) = self.generate("found", Role::Register(program::Sort::INT), IntSet::range(0, 1))?;
        self.emit(NodeKind::Control(Rc::new(Control::Find(id)), vec![tree]))?;
        Ok(Some((found.typed_as(&Ordinal::Bool), bindings)))
    }

    /// Takes the bindings out of the ends of a tree, and gives the goal that makes those of the end that was reached.
    pub fn take_out_bindings(&mut self, tree: &mut Vec<Node>) -> Result<Term> {
        let (mut ends, mut pending) = (Vec::new(), vec![tree]);
        while let Some(nodes) = pending.pop() {
            match nodes.last().map(|last| &last.kind) {
                Some(NodeKind::Fail) => {}
                Some(NodeKind::Or(_)) => pending.extend(nodes.last_mut().into_iter().flat_map(Node::goals_mut).rev()),
                _ => ends.push(nodes),
            }
        }
        let mut goals = Vec::new();
        for nodes in &mut ends {
            let mut goal = Term::Bool(true);
            while let Some(Node { kind: NodeKind::Bind(variable, value), .. }) =
                nodes.pop_if(|last| matches!(last.kind, NodeKind::Bind(..)))
            {
                goal = Term::goal(
                    Term::structure(Functor::Binary(BinaryOp::Equal), [variable, value]),
                    GoalOp::Conjunction,
                    goal,
                );
            }
            goals.push(goal);
        }
        if goals.len() <= 1 || goals.iter().all(|goal| matches!(goal, Term::Bool(_))) {
            return Ok(goals.pop().unwrap_or(Term::Bool(true)));
        }
        let (id, end) =
            self.generate("end", Role::Shared(program::Sort::INT), IntSet::range(0, goals.len() as i64 - 1))?;
        for (number, nodes) in (0..).zip(ends) {
            nodes.push(self.node(NodeKind::Let(id, Term::Int(number))));
        }
        let case = |(number, goal)| {
            Term::goal(Term::binary(end.clone(), BinaryOp::Equal, Term::Int(number as i64)), GoalOp::Conjunction, goal)
        };
        let cases = goals
            .into_iter()
            .enumerate()
            .map(case)
            .rev()
            .reduce(|later, case| Term::goal(case, GoalOp::Disjunction, later));
        Ok(Term::named("clpzinc_cases", cases))
    }
}
