//! Goes through the tree in the order of the search, and encodes each node.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::build::{self, name};
use super::choices::{Choices, OwnIndex, pin};
use super::gates::{GateId, Gates};
use super::guard::Guard;
use super::output::Output;
use super::portable::Portable;
use super::schedule::{Guarded, GuardedStep, Stock, StockStep, when};
use super::survey::copying_function;
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::horn::complement::are_complements;
use crate::horn::{Argument, Control, Functor, GeneratedId, Indexical, Node, NodeKind, Read, Role, Term};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name};

/// To this depth the annotations of an alternative are nested, so that the search skips them all at once.
/// Deeper ones stand side by side, because no parser takes a nest as deep as a goal can be.
const NESTED_DEPTH: usize = 12;

pub struct Walk<'a> {
    pub output: Output<'a>,
    own_index: OwnIndex<'a>,
    /// `None` if the model is for our own solver.
    stock: Option<Stock>,
    portable: Option<Portable>,
    guarded: Guarded,
    gates: Gates,
    choices: Choices,
    /// The gate after each read on the current path.
    read_gates: FxHashMap<GeneratedId, GateId>,
    /// Where each of the goal's own variables is in use, until the last such place is known.
    places: FxHashMap<GeneratedId, Vec<Option<Expr>>>,
    /// The goal's own variables, to be labelled at the end: those that are always there, and those in combinators.
    locals: Vec<Expr>,
    guarded_locals: Vec<Expr>,
    /// Annotations of the goal that belong to the solve item as a whole.
    pub settings: Vec<Expr>,
    /// A constraint is deferred, which a goal does so that its reads do not depend on what was searched before.
    pub needs_same_domains: bool,
    /// The variable of each or-node so far, if anyone wants to know.
    pub choice_variables: Option<Vec<Name>>,
}

/// A place in the tree.
#[derive(Clone, Default)]
struct Place {
    guard: Rc<Guard>,
    /// The latest gate that every constraint from here on waits for.
    barrier: Option<GateId>,
    /// The next choice variable.
    slot: usize,
    /// How deeply its annotations are nested.
    depth: usize,
    is_in_last_alternative: bool,
    latest_read: Option<GeneratedId>,
    is_in_combinator: bool,
    /// The search may leave this goal at any node, so no constraint may act before the search is just about to reach it.
    is_interruptible: bool,
}

/// Whether an annotation of the solve item says how to run the search, instead of being one.
pub fn is_setting(name: Name) -> bool {
    name.starts_with("restart_")
        || name.starts_with("mzn_")
        || matches!(name.as_str(), "relax_and_reconstruct" | "goal_hierarchy")
}

impl<'a> Walk<'a> {
    pub fn new(output: Output<'a>, own_index: OwnIndex<'a>, is_stock: bool, portable: Option<Portable>) -> Self {
        Walk {
            output,
            own_index,
            stock: is_stock.then(Stock::default),
            portable,
            guarded: Guarded::default(),
            gates: Gates::default(),
            choices: Choices::default(),
            read_gates: FxHashMap::default(),
            places: FxHashMap::default(),
            locals: Vec::new(),
            guarded_locals: Vec::new(),
            settings: Vec::new(),
            needs_same_domains: false,
            choice_variables: None,
        }
    }

    /// The searches of the goal, and those that label what it leaves open of its own variables.
    pub fn goal(&mut self, nodes: &[Node], span: Span) -> Result<(Vec<Expr>, Vec<Expr>)> {
        self.choices = Choices::plan(nodes, self.own_index)?;
        let mut place = Place::default();
        self.sequence(nodes, 0, &mut place)?;
        let mut searches = match self.stock.take() {
            Some(stock) => stock.finish(std::mem::take(&mut self.choices).into_variables(), span),
            None => self.guarded.take(0, &place.guard, &self.gates),
        };
        if self.needs_same_domains {
            searches.insert(0, Expr::identifier("clpzinc_repeatable", span));
        }
        let locals = (!self.locals.is_empty()).then(|| build::enumeration(std::mem::take(&mut self.locals), span));
        Ok((searches, locals.into_iter().chain(self.guarded_locals.drain(..)).collect()))
    }

    /// Encodes the nodes from `start` on, and tells whether there is a sequence point among them.
    fn sequence(&mut self, nodes: &[Node], start: usize, place: &mut Place) -> Result<bool> {
        let (mut has_sequence_point, mut reads) = (false, Vec::new());
        // Reads in a row share the gate that follows the last of them.
        let mut after_reads: Option<GateId> = None;
        for (position, node) in nodes.iter().enumerate().skip(start) {
            check_stack(node.span)?;
            if let Some(gate) = after_reads.take_if(|_| !matches!(node.kind, NodeKind::Read(_))) {
                self.guarded.push(&place.guard, GuardedStep::Open(gate));
            }
            let is_sequence_point = self.node(nodes, position, place)?;
            for &target in self.targets(node) {
                let gate = *after_reads.get_or_insert_with(|| self.gates.add(&place.guard));
                self.read_gates.insert(target, gate);
                reads.push(target);
                // A transformer changed the order of the reads, so a term's last read may not be its latest.
                if place.latest_read > Some(target) {
                    place.barrier = Some(gate);
                }
                place.latest_read = place.latest_read.max(Some(target));
            }
            let may_branch = matches!(node.kind, NodeKind::Or(_) | NodeKind::Search(_) | NodeKind::Control(_));
            if is_sequence_point || (may_branch && place.is_interruptible) {
                place.barrier = Some(after_reads.unwrap_or_else(|| self.open_gate(place)));
            }
            has_sequence_point |= is_sequence_point;
        }
        for target in reads {
            self.read_gates.remove(&target);
        }
        Ok(has_sequence_point)
    }

    /// The variables that a node reads at run time.
    fn targets<'n>(&self, node: &'n Node) -> &'n [GeneratedId] {
        match &node.kind {
            NodeKind::Read(read) if self.portable.is_none() => std::slice::from_ref(&read.target),
            NodeKind::Control(control) => &control.targets,
            _ => &[],
        }
    }

    fn node(&mut self, nodes: &[Node], position: usize, place: &mut Place) -> Result<bool> {
        let span = nodes[position].span;
        match &nodes[position].kind {
            NodeKind::Or(alternatives) => return self.choice(&nodes[..position], alternatives, place, span),
            NodeKind::Control(control) => {
                return self.control(control, place, span).map(|()| control.is_sequence_point);
            }
            NodeKind::Deferred(constraint) if self.stock.is_none() => {
                self.needs_same_domains = true;
                let here = Place { barrier: Some(self.open_gate(place)), ..place.clone() };
                self.constraint(constraint, &here, span)?;
            }
            NodeKind::Constraint(constraint) | NodeKind::Deferred(constraint) => {
                self.constraint(constraint, place, span)?
            }
            NodeKind::Fail => self.constraint(&Term::Bool(false), place, span)?,
            NodeKind::Declare(id) => self.local(*id, place)?,
            NodeKind::Read(read) => self.read(read, place, span)?,
            NodeKind::Search(search) => self.search(search, place, span)?,
            NodeKind::Bind(..) => unreachable!("only a tree that becomes a term has bindings"),
        }
        Ok(false)
    }

    fn open_gate(&mut self, place: &Place) -> GateId {
        let gate = self.gates.add(&place.guard);
        self.guarded.push(&place.guard, GuardedStep::Open(gate));
        gate
    }

    /// The latest gate that a term must wait for.
    fn gate_for(&self, term: &Term, place: &Place, span: Span) -> Result<Option<GateId>> {
        let Some(read) = term.traits().last_read.filter(|_| self.portable.is_none()) else { return Ok(place.barrier) };
        let gate = self.read_gates.get(&read).ok_or_else(|| {
            Diagnostic::error(span, "this uses a value in a branch of the search that does not read it")
                .with_label(self.output.generated[read.index()].span, "the value is read here")
        })?;
        Ok(place.barrier.max(Some(*gate)))
    }

    /// Posts `body`, which stands for `term`, under its place's guard and gate.
    fn post(&mut self, body: Expr, term: &Term, place: &Place, span: Span) -> Result<()> {
        let constraint = match self.gate_for(term, place, span)? {
            Some(gate) => {
                let body = build::implied(place.guard.given(self.gates.guard(gate)), body);
                build::implied(Some(self.gates.variable(gate, &mut self.output, span)), body)
            }
            None => build::implied(place.guard.condition(), body),
        };
        self.output.constrain(constraint, span);
        Ok(())
    }

    fn constraint(&mut self, constraint: &Term, place: &Place, span: Span) -> Result<()> {
        let body = self.output.expr(constraint, span)?;
        self.note_fact(constraint, place, span)?;
        self.post(body, constraint, place, span)
    }

    fn note_fact(&mut self, constraint: &Term, place: &Place, span: Span) -> Result<()> {
        let Some(portable) = &mut self.portable else { return Ok(()) };
        portable.note(constraint, true, &place.guard.condition(), &mut self.output, span)
    }

    fn choice(&mut self, before: &[Node], alternatives: &[Vec<Node>], place: &mut Place, span: Span) -> Result<bool> {
        if place.is_interruptible {
            place.barrier = Some(self.open_gate(place));
        }
        let reached = place.guard.literal(&mut self.output);
        let own = self.own_index.find(before, alternatives);
        let (variable, is_shared) = match own {
            Some(id) => (self.output.declare_generated(id, true)?, false),
            None => self.choices.take(place.slot, alternatives.len(), reached.clone(), &mut self.output, span),
        };
        match &mut self.stock {
            Some(stock) if own.is_some() => stock.push(place.slot, StockStep::Enumerate(variable.clone())),
            Some(_) => {}
            None => self.guarded.push(&place.guard, GuardedStep::Run(build::enumeration(vec![variable.clone()], span))),
        }
        place.slot += usize::from(own.is_none());
        if let (Some(names), ExprKind::Identifier(name)) = (&mut self.choice_variables, &variable.kind) {
            names.push(*name);
        }

        let taken =
            |number: usize| build::compare(Expr::new(variable.kind.clone(), span), BinaryOp::Equal, number as i64);
        let first = usize::from(own.is_some());
        let split = splitting_constraint(alternatives, first);
        if let Some((constraint, span)) = split {
            let equivalence = build::binary(taken(0), BinaryOp::Equivalent, self.output.expr(constraint, span)?);
            self.post(equivalence, constraint, place, span)?;
        }
        let (start, mut has_sequence_point) = (place.clone(), false);
        for (number, nodes) in alternatives.iter().enumerate() {
            // Where the or-node is not reached, a variable of its own is pinned to 0.
            let reached = reached.clone().filter(|_| is_shared || number == 0);
            let guard = Guard::of_alternative(&start.guard, reached, taken(number));
            // A chain of last alternatives is a loop, and reads best as a list.
            let is_last = number + 1 == alternatives.len();
            let is_nested = start.depth < NESTED_DEPTH && !(is_last && start.is_in_last_alternative);
            let depth = start.depth + usize::from(is_nested);
            let mut inner = Place { guard, depth, is_in_last_alternative: is_last, ..start.clone() };
            if let Some((constraint, span)) = split.and_then(|_| leading_constraint(nodes, first)) {
                self.note_fact(constraint, &inner, span)?;
            }
            let first_step = self.guarded.len();
            has_sequence_point |= self.sequence(nodes, first + usize::from(split.is_some()), &mut inner)?;
            place.slot = place.slot.max(inner.slot);
            if is_nested {
                for search in self.guarded.take(first_step, &inner.guard, &self.gates) {
                    self.guarded.push(&inner.guard, GuardedStep::Run(search));
                }
            }
        }
        Ok(has_sequence_point)
    }

    fn local(&mut self, id: GeneratedId, place: &Place) -> Result<()> {
        let generated = &self.output.generated[id.index()];
        let is_choice = self.choices.is_own_index(id);
        let variable = self.output.declare_generated(id, is_choice)?;
        self.used_at(id, &variable, place);
        if is_choice || !matches!(generated.role, Role::Local) {
            return Ok(());
        }
        match place.barrier.filter(|_| place.is_in_combinator) {
            Some(gate) => {
                let gate = self.gates.variable(gate, &mut self.output, generated.span);
                self.guarded_locals.push(when(gate, vec![build::enumeration(vec![variable], generated.span)]));
            }
            None => self.locals.push(variable),
        }
        Ok(())
    }

    /// Pins a generated variable once all the places that use it are known.
    fn used_at(&mut self, id: GeneratedId, variable: &Expr, place: &Place) {
        let places = self.places.entry(id).or_default();
        places.push(place.guard.literal(&mut self.output));
        if places.len() == self.own_index.occurrences[id.index()] as usize {
            let (least, most) = self.output.generated[id.index()].domain.bounds();
            pin(variable, 0.clamp(least, most), std::mem::take(places), &mut self.output);
        }
    }

    fn read(&mut self, read: &Read, place: &Place, span: Span) -> Result<()> {
        if let Some(portable) = &mut self.portable {
            let (value, condition) = portable.value(read, &place.guard.condition(), &mut self.output, span)?;
            if self.own_index.occurrences[read.target.index()] == 1 {
                self.output.define_generated(read.target, value);
            } else {
                let target = self.output.declare_generated(read.target, false)?;
                self.used_at(read.target, &target, place);
                self.post(build::binary(target, BinaryOp::Equal, value), &read.subject, place, span)?;
            }
            return condition.map_or(Ok(()), |condition| self.post(condition, &read.subject, place, span));
        }
        let mut arguments = vec![self.output.declare_generated(read.target, false)?];
        for operand in &read.operands {
            arguments.push(self.operand(operand, place, span)?);
        }
        let name = match read.indexical {
            Indexical::Min => name!("indexical_min"),
            Indexical::Max => name!("indexical_max"),
            Indexical::Card => name!("indexical_card"),
            Indexical::DomNth => name!("indexical_dom_nth"),
        };
        self.guarded.push(&place.guard, GuardedStep::Run(Expr::call(name, arguments, span)));
        Ok(())
    }

    fn operand(&mut self, term: &Term, place: &Place, span: Span) -> Result<Expr> {
        self.gate_for(term, place, span)?;
        self.output.expr(term, span)
    }

    fn search(&mut self, search: &Term, place: &Place, span: Span) -> Result<()> {
        let mut expr = self.operand(search, place, span)?;
        if matches!(search.parts(), Some((Functor::Named(name), _)) if is_setting(name)) {
            if !place.guard.is_true() || place.is_in_combinator {
                return Err(Diagnostic::error(
                    span,
                    format!("`{expr}` applies to the whole search, not to a part of it"),
                )
                .with_help("move it to the top of the goal, or use a combinator such as `luby_restart` or `lns`"));
            }
            self.settings.push(expr);
            return Ok(());
        }
        let Some(stock) = &mut self.stock else {
            self.guarded.push(&place.guard, GuardedStep::Run(expr));
            return Ok(());
        };
        if let (Some(function), Some(guard)) = (copying_function(search), place.guard.literal(&mut self.output)) {
            let mut is_first = true;
            expr.for_each_child_mut(&mut |argument| {
                if std::mem::take(&mut is_first) {
                    let variables = Expr::call("array1d", vec![argument.clone()], span);
                    let variables =
                        if matches!(argument.kind, ExprKind::Array(_)) { argument.clone() } else { variables };
                    *argument = Expr::call(function, vec![guard.clone(), variables], span);
                }
            });
        }
        stock.push(place.slot, StockStep::Search(expr));
        Ok(())
    }

    fn control(&mut self, control: &Control, place: &Place, span: Span) -> Result<()> {
        let mut arguments = Vec::new();
        for argument in &control.arguments {
            let is_interruptible = place.is_interruptible || matches!(argument, Argument::InterruptibleGoal(_));
            let mut goals = Vec::new();
            for nodes in argument.goals() {
                goals.push(self.inner_goal(nodes, Place { is_interruptible, ..place.clone() }, span)?);
            }
            arguments.push(match argument {
                Argument::Term(term) if control.targets.is_empty() => self.operand(term, place, span)?,
                Argument::Term(term) => self.output.expr(term, span)?,
                Argument::Goals(_) => Expr::array(goals, span),
                Argument::Goal(_) | Argument::InterruptibleGoal(_) => goals.swap_remove(0),
            });
        }
        let name = control.annotation;
        let step = if arguments.is_empty() { Expr::identifier(name, span) } else { Expr::call(name, arguments, span) };
        self.guarded.push(&place.guard, GuardedStep::Run(step));
        Ok(())
    }

    /// A goal inside a combinator has choice variables of its own, and starts with a gate that stands for its path.
    fn inner_goal(&mut self, nodes: &[Node], outer: Place, span: Span) -> Result<Expr> {
        let outer_choices = std::mem::replace(&mut self.choices, Choices::plan(nodes, self.own_index)?);
        let first_step = self.guarded.len();
        let mut place = Place { guard: Rc::default(), slot: 0, is_in_combinator: true, ..outer };
        place.barrier = Some(self.open_gate(&place));
        self.sequence(nodes, 0, &mut place)?;
        self.choices = outer_choices;
        Ok(build::sequence(self.guarded.take(first_step, &place.guard, &self.gates), span))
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
