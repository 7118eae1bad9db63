//! Goes through a static tree in the order of the search, and encodes each node as constraints.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::build;
use super::choices::{Choices, OwnIndex, pin};
use super::guard::Guard;
use super::output::Output;
use super::portable::Portable;
use super::schedule::{Schedule, Step};
use super::survey::copying_function;
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::horn::complement::are_complements;
use crate::horn::{Functor, GeneratedId, Node, NodeKind, Role, Term, Values};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name};

pub struct Walk<'a> {
    pub output: Output<'a>,
    own_index: OwnIndex<'a>,
    portable: Option<Portable>,
    schedule: Schedule,
    choices: Choices,
    /// Where each of the goal's own variables is in use, until the last such place is known.
    places: FxHashMap<GeneratedId, Vec<Option<Expr>>>,
    /// The goal's own variables, to be labelled at the end.
    pub locals: Vec<Expr>,
    /// Annotations of the goal that belong to the solve item as a whole.
    pub settings: Vec<Expr>,
    /// The variable of each or-node so far by the node's address, if anyone wants to know.
    pub choice_variables: Option<FxHashMap<usize, Name>>,
}

/// A place in the tree.
#[derive(Clone, Default)]
struct Place {
    guard: Rc<Guard>,
    /// The next choice variable.
    slot: usize,
}

/// Whether an annotation of the solve item says how to run the search, instead of being one.
pub fn names_setting(name: Name) -> bool {
    name.starts_with("restart_")
        || name.starts_with("mzn_")
        || matches!(name.as_str(), "relax_and_reconstruct" | "on_restart" | "goal_hierarchy")
}

pub fn is_setting(search: &Term) -> bool {
    matches!(search.parts(), Some((Functor::Named(name), _)) if names_setting(name))
}

impl<'a> Walk<'a> {
    pub fn new(output: Output<'a>, own_index: OwnIndex<'a>, portable: Option<Portable>) -> Self {
        Walk {
            output,
            own_index,
            portable,
            schedule: Schedule::default(),
            choices: Choices::default(),
            places: FxHashMap::default(),
            locals: Vec::new(),
            settings: Vec::new(),
            choice_variables: None,
        }
    }

    /// The searches of a goal, or of a stretch of the top of one.
    pub fn goal(&mut self, nodes: &[Node], span: Span) -> Result<Vec<Expr>> {
        self.choices = Choices::plan(nodes, self.own_index)?;
        self.sequence(nodes, 0, &mut Place::default())?;
        Ok(std::mem::take(&mut self.schedule).finish(std::mem::take(&mut self.choices).into_variables(), span))
    }

    /// Encodes the nodes from `start` on.
    fn sequence(&mut self, nodes: &[Node], start: usize, place: &mut Place) -> Result<()> {
        for (position, node) in nodes.iter().enumerate().skip(start) {
            let span = node.span;
            check_stack(span)?;
            match &node.kind {
                NodeKind::Or(_) => self.choice(&nodes[..position], node, place)?,
                NodeKind::Constraint(constraint) | NodeKind::Deferred(constraint) => {
                    self.constraint(constraint, place, span)?
                }
                NodeKind::Fail => self.constraint(&Term::Bool(false), place, span)?,
                NodeKind::Declare(id) => self.local(*id, place)?,
                NodeKind::Let(register, value) => self.portable_value(*register, value, place, span)?,
                NodeKind::Search(search) if is_setting(search) => self.setting(search, place.guard.is_true(), span)?,
                NodeKind::Search(search) => {
                    let expr = self.output.expr(search, span)?;
                    self.search(expr, copying_function(search), place);
                }
                NodeKind::Values(values) => self.values(values, place, span)?,
                NodeKind::Control(..) | NodeKind::Each(..) | NodeKind::Call(_) | NodeKind::Bind(..) => {
                    unreachable!("the tree is static, or has a portable form")
                }
            }
        }
        Ok(())
    }

    fn post(&mut self, body: Expr, place: &Place, span: Span) {
        self.output.constrain(build::implied(place.guard.condition(), body), span);
    }

    fn constraint(&mut self, constraint: &Term, place: &Place, span: Span) -> Result<()> {
        let body = self.output.expr(constraint, span)?;
        self.note_fact(constraint, place, span).map(|()| self.post(body, place, span))
    }

    fn note_fact(&mut self, constraint: &Term, place: &Place, span: Span) -> Result<()> {
        let Some(portable) = &mut self.portable else { return Ok(()) };
        portable.note(constraint, true, &place.guard.condition(), &mut self.output, span)
    }

    fn choice(&mut self, before: &[Node], node: &Node, place: &mut Place) -> Result<()> {
        let (alternatives, span) = (node.goals(), node.span);
        let reached = place.guard.literal(&mut self.output);
        let own = self.own_index.find(before, alternatives);
        let (variable, is_shared) = match own {
            Some(id) => (self.output.declare_generated(id)?, false),
            None => self.choices.take(place.slot, alternatives.len(), reached.clone(), &mut self.output, span),
        };
        own.into_iter().for_each(|_| self.schedule.push(place.slot, Step::Enumerate(variable.clone())));
        place.slot += usize::from(own.is_none());
        if let (Some(names), ExprKind::Identifier(name)) = (&mut self.choice_variables, &variable.kind) {
            names.insert(std::ptr::from_ref(node).addr(), *name);
        }

        let taken =
            |number: usize| build::compare(Expr::new(variable.kind.clone(), span), BinaryOp::Equal, number as i64);
        let first = usize::from(own.is_some());
        let split = splitting_constraint(alternatives, first);
        if let Some((constraint, span)) = split {
            let equivalence = build::binary(taken(0), BinaryOp::Equivalent, self.output.expr(constraint, span)?);
            self.post(equivalence, place, span);
        }
        let slot = place.slot;
        for (number, nodes) in alternatives.iter().enumerate() {
            // Where the or-node is not reached, a variable of its own is pinned to 0.
            let reached = reached.clone().filter(|_| is_shared || number == 0);
            let mut inner = Place { guard: Guard::of_alternative(reached, taken(number)), slot };
            if let Some((constraint, span)) = split.and_then(|_| leading_constraint(nodes, first)) {
                self.note_fact(constraint, &inner, span)?;
            }
            self.sequence(nodes, first + usize::from(split.is_some()), &mut inner)?;
            place.slot = place.slot.max(inner.slot);
        }
        Ok(())
    }

    /// The variable is its own choice variable.
    fn values(&mut self, Values { subject, low, high }: &Values, place: &Place, span: Span) -> Result<()> {
        let variable = self.output.expr(subject, span)?;
        self.post(
            build::binary(variable.clone(), BinaryOp::In, build::set(&IntSet::range(*low, *high), span)),
            place,
            span,
        );
        match place.guard.is_true() {
            true => self.schedule.push(place.slot, Step::Enumerate(variable)),
            false => self.search(build::enumeration(vec![variable], span), Some("clpzinc_ints_if"), place),
        }
        Ok(())
    }

    fn local(&mut self, id: GeneratedId, place: &Place) -> Result<()> {
        let variable = self.output.declare_generated(id)?;
        self.used_at(id, &variable, place);
        if !self.choices.is_own_index(id) && matches!(self.output.generated[id.index()].role, Role::Local) {
            self.locals.push(variable);
        }
        Ok(())
    }

    /// Pins a generated variable once all the places that use it are known.
    fn used_at(&mut self, id: GeneratedId, variable: &Expr, place: &Place) {
        let places = self.places.entry(id).or_default();
        places.push(place.guard.literal(&mut self.output));
        if places.len() == self.own_index.occurrences[id.index()] as usize {
            let domain = &self.output.generated[id.index()].domain;
            let (least, most) = domain.bounds();
            let idle = Some(0.clamp(least, most)).filter(|&it| domain.contains(it)).unwrap_or(least);
            pin(variable, idle, std::mem::take(places), &mut self.output);
        }
    }

    /// A register of the portable form is a variable, which the choices decide.
    fn portable_value(&mut self, register: GeneratedId, value: &Term, place: &Place, span: Span) -> Result<()> {
        let Some(portable) = &mut self.portable else { unreachable!("a static tree has no registers") };
        let value = portable.without_reads(value, &place.guard.condition(), &mut self.output, span)?;
        let expr = self.output.expr(&value, span)?;
        if self.own_index.occurrences[register.index()] == 1 && !value.traits().is_partial {
            self.output.define_generated(register, expr);
        } else {
            let target = self.output.declare_generated(register)?;
            self.used_at(register, &target, place);
            self.post(build::binary(target, BinaryOp::Equal, expr), place, span);
        }
        Ok(())
    }

    pub fn setting(&mut self, setting: &Term, is_at_top: bool, span: Span) -> Result<()> {
        let expr = self.output.expr(setting, span)?;
        if !is_at_top || setting.traits().is_run_time() {
            return Err(Diagnostic::error(span, format!("`{expr}` applies to the whole search, not to a part of it"))
                .with_help("move it to the top of the goal, or use a combinator such as `luby_restart` or `lns`"));
        }
        self.settings.push(expr);
        Ok(())
    }

    fn search(&mut self, mut search: Expr, copying_function: Option<&'static str>, place: &Place) {
        if let (Some(function), Some(guard)) = (copying_function, place.guard.literal(&mut self.output)) {
            let (mut is_first, span) = (true, search.span);
            search.for_each_child_mut(&mut |argument| {
                if std::mem::take(&mut is_first) {
                    let variables = Expr::call("array1d", vec![argument.clone()], span);
                    let variables =
                        if matches!(argument.kind, ExprKind::Array(_)) { argument.clone() } else { variables };
                    *argument = Expr::call(function, vec![guard.clone(), variables], span);
                }
            });
        }
        self.schedule.push(place.slot, Step::Search(search));
    }
}

fn leading_constraint(nodes: &[Node], first: usize) -> Option<(&Term, Span)> {
    match nodes.get(first)? {
        Node { kind: NodeKind::Constraint(constraint), span, .. } => Some((constraint, *span)),
        _ => None,
    }
}

/// The constraint that the first alternative starts with, if all the others start with its negation.
fn splitting_constraint(alternatives: &[Vec<Node>], first: usize) -> Option<(&Term, Span)> {
    let (constraint, span) = leading_constraint(&alternatives[0], first)?;
    let denies = |nodes: &Vec<Node>| {
        leading_constraint(nodes, first).is_some_and(|(other, _)| are_complements(constraint, other))
    };
    alternatives[1..].iter().all(denies).then_some((constraint, span))
}
