//! From the syntax tree of a clause to templates.

use std::rc::Rc;

use clpzinc_solver_core::search::program::Op;

use super::template::{Closure, Expansion, Loop, Slot, Template, unevaluated_state};
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::eval::Value;
use crate::horn::terms::functions::{may_read, statistic_named};
use crate::horn::terms::{ClosureId, Functor, Scope, Sort, State, Term};
use crate::int_set::INFINITY;
use crate::syntax::ast::{Comprehension, Expr, ExprKind, GoalOp, If, Name, StringPart};

/// What translation must know of the names around a clause.
pub trait Surroundings {
    fn is_model_name(&self, name: Name) -> bool;
    fn has_clauses(&self, name: Name, arity: usize) -> bool;
    /// Whether a call is arithmetic, and not a goal or a structure.
    fn is_function(&self, name: Name, arity: usize) -> bool;
}

/// Translates the parts of one clause, which share their slots.
pub struct Translator<'a> {
    surroundings: &'a dyn Surroundings,
    closures: &'a mut Vec<Rc<Closure>>,
    scope: Scope,
    /// The name of each slot, or `None` for an anonymous variable.
    slots: Vec<Option<Name>>,
    /// The names that enclosing comprehensions bind.
    iterators: Vec<Name>,
}

impl<'a> Translator<'a> {
    pub fn new(surroundings: &'a dyn Surroundings, closures: &'a mut Vec<Rc<Closure>>, scope: Scope) -> Self {
        Translator { surroundings, closures, scope, slots: Vec::new(), iterators: Vec::new() }
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// As [`term`](Self::term), except that a name with clauses is a call even if the model declares it too.
    pub fn goal(&mut self, expr: &Expr) -> Result<Template> {
        check_stack(expr.span)?;
        match &expr.kind {
            ExprKind::Identifier(name) if self.surroundings.has_clauses(*name, 0) => Ok(self.atom(*name, expr.span)),
            ExprKind::Goal(operator @ (GoalOp::Conjunction | GoalOp::Disjunction), sides) => {
                let sides = vec![self.goal(&sides[0])?, self.goal(&sides[1])?];
                Ok(self.compound(Functor::Goal(*operator), sides, expr.span))
            }
            ExprKind::If(choice) => self.choice(choice, expr.span, Self::goal),
            _ => self.term(expr),
        }
    }

    pub fn term(&mut self, expr: &Expr) -> Result<Template> {
        check_stack(expr.span)?;
        let span = expr.span;
        let constant = |value| Template::Constant(Term::from_value(&value));
        Ok(match &expr.kind {
            ExprKind::Bool(truth) => constant(Value::Bool(*truth)),
            ExprKind::Int(number) => constant(Value::Int(*number)),
            ExprKind::Infinity => constant(Value::Int(INFINITY)),
            ExprKind::Float(number) => constant(Value::Float(*number)),
            ExprKind::String(text) => constant(Value::String(text.clone())),
            ExprKind::Absent => constant(Value::Absent),
            ExprKind::Anonymous => {
                self.slots.push(None);
                Template::Slot(Slot { index: self.slots.len() - 1, name: Name::new("_"), span })
            }
            ExprKind::LogicalVariable(name) => self.slot(*name, span),
            ExprKind::Identifier(name) => self.identifier(*name, span),
            ExprKind::Array(members) if members.is_empty() => Template::Constant(Term::Nil),
            ExprKind::Array(members) => {
                Template::List(self.terms(members.iter())?, Box::new(Template::Constant(Term::Nil)))
            }
            ExprKind::Cons(list) => Template::List(self.terms(&list.heads)?, Box::new(self.term(&list.tail)?)),
            ExprKind::Unary(operator, operand) => self.operation(Functor::Unary(*operator), [&**operand], span)?,
            ExprKind::Binary(operator, sides) => self.operation(Functor::Binary(*operator), sides.iter(), span)?,
            ExprKind::Goal(operator, sides) => self.operation(Functor::Goal(*operator), sides.iter(), span)?,
            ExprKind::NotProvable(goal) => {
                let goal = self.goal(goal)?;
                self.compound(Functor::NotProvable, vec![goal], span)
            }
            ExprKind::Access(access) if !access.indices.iter().any(|it| matches!(it.kind, ExprKind::OpenRange(..))) => {
                self.operation(Functor::Access, [&access.array].into_iter().chain(&access.indices), span)?
            }
            ExprKind::Call(call) if call.named_arguments.is_empty() => match &call.arguments[..] {
                [Expr { kind: ExprKind::Identifier(name), .. }]
                    if call.name == "stat"
                        && let Some(statistic) = statistic_named(name) =>
                {
                    Template::Constant(Term::run(Op::Statistic(statistic), Sort::Int, []))
                }
                [Expr { kind: ExprKind::Comprehension(list), .. }]
                    if let Some(by_place) = best_index(call.name, list, span) =>
                {
                    self.term(&by_place)?
                }
                arguments => self.operation(Functor::Named(call.name), arguments, span)?,
            },
            ExprKind::If(choice) => self.choice(choice, span, Self::term)?,
            ExprKind::Cut => {
                return Err(Diagnostic::error(span, "there is no cut").with_help(
                    "`once(G)` keeps the first solution of `G`, and `if C then A else B endif` chooses between goals",
                ));
            }
            _ => self.closure(expr)?,
        })
    }

    fn terms<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Template>> {
        exprs.into_iter().map(|expr| self.term(expr)).collect()
    }

    fn find_slot(&self, name: Name) -> Option<usize> {
        self.slots.iter().rposition(|slot| *slot == Some(name))
    }

    fn slot(&mut self, name: Name, span: Span) -> Template {
        let index = self.find_slot(name).unwrap_or_else(|| {
            self.slots.push(Some(name));
            self.slots.len() - 1
        });
        Template::Slot(Slot { index, name, span })
    }

    fn identifier(&mut self, name: Name, span: Span) -> Template {
        if self.iterators.contains(&name) {
            self.slot(name, span)
        } else if self.scope == Scope::Program && self.surroundings.is_model_name(name) {
            Template::ModelName(name, span)
        } else {
            self.atom(name, span)
        }
    }

    fn atom(&self, name: Name, span: Span) -> Template {
        self.compound(Functor::Named(name), Vec::new(), span)
    }

    fn operation<'e>(
        &mut self,
        functor: Functor,
        arguments: impl IntoIterator<Item = &'e Expr>,
        span: Span,
    ) -> Result<Template> {
        let arguments = self.terms(arguments)?;
        Ok(self.compound(functor, arguments, span))
    }

    fn compound(&self, functor: Functor, arguments: Vec<Template>, span: Span) -> Template {
        let is_goal = |branch: &Template| branch.structure().is_some_and(|(functor, _)| functor != Functor::Cons);
        let state = match functor {
            Functor::If if arguments[1..].iter().any(is_goal) => State::Inert,
            _ => unevaluated_state(functor, |name| self.surroundings.is_function(name, arguments.len())),
        };
        let constant =
            |argument: &Template| if let Template::Constant(term) = argument { Some(term.clone()) } else { None };
        match arguments.iter().map(constant).collect() {
            Some(terms) => Template::Constant(Term::compound(functor, terms, state, self.scope, span)),
            None => Template::Compound { functor, arguments, state, scope: self.scope, span },
        }
    }

    fn choice(
        &mut self,
        choice: &If,
        span: Span,
        branch: fn(&mut Self, &Expr) -> Result<Template>,
    ) -> Result<Template> {
        let mut branches = Vec::new();
        for (condition, result) in &choice.branches {
            branches.push((self.goal(condition)?, branch(self, result)?));
        }
        let otherwise = match &choice.otherwise {
            Some(otherwise) => branch(self, otherwise)?,
            None => Template::Constant(Term::Bool(true)),
        };
        let nest =
            |otherwise, (condition, result)| self.compound(Functor::If, vec![condition, result, otherwise], span);
        Ok(branches.into_iter().rfold(otherwise, nest))
    }

    fn closure(&mut self, expr: &Expr) -> Result<Template> {
        let mut captures: Vec<(Name, Span)> = Vec::new();
        expr.for_each_descendant(|inner| match inner.kind {
            ExprKind::Identifier(name) if !self.iterators.contains(&name) => {}
            ExprKind::LogicalVariable(name) | ExprKind::Identifier(name)
                if captures.iter().all(|&(captured, _)| captured != name) =>
            {
                captures.push((name, inner.span));
            }
            _ => {}
        });
        let arguments = captures.iter().map(|&(name, span)| self.slot(name, span)).collect();
        let captures: Vec<Name> = captures.into_iter().map(|(name, _)| name).collect();
        let mut inner = Translator::new(self.surroundings, self.closures, self.scope);
        inner.slots = captures.iter().copied().map(Some).collect();
        inner.iterators = self.iterators.clone();
        let expansion = match &expr.kind {
            ExprKind::Comprehension(list) if list.index.is_none() => Some(inner.expansion(list)?),
            ExprKind::Set(members) => {
                let body = inner.term(&Expr::array(members.iter().cloned(), expr.span))?;
                Some(Expansion { loops: Vec::new(), body, slots: inner.slots.len(), is_set: true })
            }
            _ => None,
        };
        let pieces = match &expr.kind {
            ExprKind::Interpolation(parts) => Some(inner.pieces(parts)?),
            _ => None,
        };
        self.closures.push(Rc::new(Closure { expr: expr.clone(), captures, expansion, pieces, may_read: reads(expr) }));
        Ok(self.compound(Functor::Closure(ClosureId(self.closures.len() as u32 - 1)), arguments, expr.span))
    }

    fn pieces(&mut self, parts: &[StringPart]) -> Result<Expansion> {
        let piece = |part: &StringPart| match part {
            StringPart::Text(text) => Ok(Template::Constant(Term::from_value(&Value::String(text.clone())))),
            StringPart::Shown(value) => self.term(value),
        };
        let body =
            Template::List(parts.iter().map(piece).collect::<Result<_>>()?, Box::new(Template::Constant(Term::Nil)));
        Ok(Expansion { loops: Vec::new(), body, slots: self.slots.len(), is_set: false })
    }

    fn expansion(&mut self, list: &Comprehension) -> Result<Expansion> {
        let mut loops: Vec<Loop> = Vec::new();
        for generator in &list.generators {
            let sources = self.terms(generator.names.iter().map(|_| &generator.source))?;
            for (&name, source) in generator.names.iter().zip(sources) {
                self.slots.push(Some(name));
                self.iterators.push(name);
                let is_assignment = generator.is_assignment;
                loops.push(Loop { slot: self.slots.len() - 1, source, is_assignment, condition: None });
            }
            if let (Some(condition), Some(innermost)) = (&generator.condition, loops.last_mut()) {
                innermost.condition = Some(self.term(condition)?);
            }
        }
        let body = self.term(&list.body)?;
        Ok(Expansion { loops, body, slots: self.slots.len(), is_set: list.is_set })
    }
}

/// `arg_min([i: e | ...])` whose `e` reads, as `[i | ...][arg_min([e | ...])]`: the search's lists count from 1.
fn best_index(function: Name, list: &Comprehension, span: Span) -> Option<Expr> {
    let index =
        list.index.as_ref().filter(|_| matches!(function.as_str(), "arg_min" | "arg_max") && reads(&list.body))?;
    let of = |body: &Expr| {
        let (body, generators) = (body.clone(), list.generators.clone());
        Expr::new(
            ExprKind::Comprehension(Rc::new(Comprehension { is_set: false, index: None, body, generators })),
            span,
        )
    };
    Some(Expr::access(of(index), vec![Expr::call(function, vec![of(&list.body)], span)], span))
}

/// Whether it may depend on the search though its variables do not.
fn reads(expr: &Expr) -> bool {
    let mut reads = false;
    expr.for_each_descendant(|inner| {
        reads |= matches!(&inner.kind, ExprKind::Call(call) if may_read(&call.name, call.arguments.len()) || call.name == "stat");
    });
    reads
}
