//! The residual program, which partial evaluation leaves. An and-node is a `Vec<Node>`, in the order of the search.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{self, Measure};

use super::terms::{GeneratedId, Term};
use crate::diagnostics::Span;
use crate::eval::Ordinal;
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Name};

/// A goal with all that can be decided at compile time decided. Its terms are all evaluated.
pub struct Strategy {
    pub tree: Vec<Node>,
    pub procedures: Vec<Procedure>,
    /// By [`GeneratedId`]. Some belong to alternatives that failed, and the tree does not mention those.
    pub generated: Vec<Generated>,
    /// What the goal minimises, where the solve item has no objective.
    pub objective: Option<(Term, Span)>,
}

/// A predicate, specialised to what is known of its arguments, that the search calls.
#[derive(Debug)]
pub struct Procedure {
    /// `name/arity`.
    pub name: String,
    pub span: Span,
    pub parameters: Vec<GeneratedId>,
    pub results: Vec<GeneratedId>,
    pub body: Vec<Node>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    /// The user's goal that made it.
    pub span: Span,
    /// It is a transformer's bookkeeping, which other transformers leave alone.
    pub is_quiet: bool,
    /// It is bookkeeping that keeps the first solution, in the order of the tree, of each class of symmetric ones.
    pub keeps_first: bool,
    /// It stands in `trusted/1`. The nodes within it say so for themselves.
    pub is_trusted: bool,
    /// The analysis has proved that it is an or-node in which the opening tests of at most one alternative hold.
    pub is_conditional: bool,
    /// The analysis has proved that it keeps each solution of the domains that it starts from.
    pub keeps_all: bool,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    /// Without a decision variable, it is a test.
    Constraint(Term),
    /// A constraint that has no effect until the search gets to it.
    Deferred(Term),
    /// From here on a variable of the goal's own exists.
    Declare(GeneratedId),
    /// Sets a register. It fails if the value is undefined.
    Let(GeneratedId, Term),
    /// A MiniZinc search annotation.
    Search(Term),
    /// With its goals.
    Control(Rc<Control>, Vec<Vec<Node>>),
    /// Two or more alternatives.
    Or(Vec<Vec<Node>>),
    Values(Rc<Values>),
    /// An alternative for each member of a set or of a list of integers, with that member in the register.
    Each(GeneratedId, Term),
    Call(Rc<Call>),
    /// Only at the root, or after a step whose effect outlives the failure.
    Fail,
    /// A binding that a transformer will make again. It never reaches the encoder.
    Bind(Term, Term),
}

/// An alternative `subject = value` for each value from `low` to `high`.
#[derive(Debug)]
pub struct Values {
    pub subject: Term,
    pub low: i64,
    pub high: i64,
}

#[derive(Debug)]
pub struct Call {
    /// A place in [`Strategy::procedures`].
    pub procedure: usize,
    pub arguments: Vec<Term>,
    pub results: Vec<GeneratedId>,
}

/// A step that only the bundled solver can take: a combinator, or an effect.
#[derive(Debug)]
pub enum Control {
    Store {
        name: Name,
        indices: Vec<Term>,
        value: Term,
        is_undone: bool,
    },
    Print(Vec<Piece>),
    Prune,
    IfThenElse(Term),
    Portfolio,
    Restart(Term),
    /// The register gets the handle of a new search variable with this value.
    Let(GeneratedId, Term),
    Assign(Term, Term),
    Post(Term),
    Count(Term),
    /// With the bound of the last wave, if there is one.
    Waves(Measure, Option<u32>),
    Shave(Term),
    Keep(Term, Term),
    LabelRest,
    Break(Symmetries),
    /// The register gets whether the goal, which only tests and chooses, has a solution.
    Find(GeneratedId),
}

#[derive(Debug)]
pub enum Piece {
    Text(String),
    Value(Term, Ordinal),
}

#[derive(Debug)]
pub struct Symmetries {
    /// What the goal constrains, each with its declared values.
    pub subjects: Vec<(Term, IntSet)>,
    pub images: Vec<Images>,
}

/// What one symmetry makes of the subjects.
#[derive(Debug)]
pub enum Images {
    /// A variable for each.
    Variables(Vec<Term>),
    /// A constraint for each value of each.
    Constraints(Vec<Term>),
}

#[derive(Debug)]
pub struct Generated {
    pub name: Name,
    pub role: Role,
    /// Of a set or a list, the values of its members.
    pub domain: IntSet,
    pub span: Span,
}

#[derive(Debug)]
pub enum Role {
    /// Made by `domain/3`: a decision, which is labelled if the goal leaves it open.
    Local,
    /// Equal to a partial expression, in the branch where that is used.
    Proxy,
    /// A name for a large expression that is always defined.
    Definition(Term),
    /// A run-time value that one node sets.
    Register(program::Sort),
    /// One that several alternatives or calls set, each in its own way.
    Shared(program::Sort),
}

impl Role {
    pub fn register_sort(&self) -> Option<program::Sort> {
        match *self {
            Role::Register(sort) | Role::Shared(sort) => Some(sort),
            _ => None,
        }
    }
}

impl Control {
    /// What the user called, for messages.
    pub fn predicate(&self) -> &'static str {
        match self {
            Control::Store { is_undone: false, .. } => "store",
            Control::Store { .. } => "b_store",
            Control::Print(_) => "print",
            Control::Prune => "prune",
            Control::IfThenElse(_) => "ifthenelse",
            Control::Portfolio => "portfolio",
            Control::Restart(_) => "restart",
            Control::Let(..) => "let",
            Control::Assign(..) => "assign",
            Control::Post(_) => "post",
            Control::Count(_) => "lds",
            Control::Waves(Measure::LastDiscrepancy, _) => "dds",
            Control::Waves(..) => "lds_waves",
            Control::Shave(_) => "shave",
            Control::Keep(..) => "keep",
            Control::LabelRest => "label_rest",
            Control::Break(_) => "sbds",
            Control::Find(_) => "if",
        }
    }

    /// Whether no constraint to its right acts before it is done.
    pub fn is_sequence_point(&self) -> bool {
        !matches!(self, Control::Count(_) | Control::Waves(..) | Control::Shave(_) | Control::Find(_))
    }

    /// Whether it only changes the state or writes, and so leaves the domains and the tree alone.
    pub fn is_effect(&self) -> bool {
        matches!(self, Control::Store { .. } | Control::Print(_) | Control::Assign(..))
    }

    pub fn operands(&self) -> Vec<&Term> {
        match self {
            Control::Store { indices, value, .. } => indices.iter().chain([value]).collect(),
            Control::Print(pieces) => pieces
                .iter()
                .filter_map(|it| if let Piece::Value(value, _) = it { Some(value) } else { None })
                .collect(),
            Control::IfThenElse(only)
            | Control::Restart(only)
            | Control::Let(_, only)
            | Control::Post(only)
            | Control::Count(only)
            | Control::Shave(only) => vec![only],
            Control::Assign(first, second) | Control::Keep(first, second) => vec![first, second],
            _ => Vec::new(),
        }
    }
}

impl Node {
    pub fn new(kind: NodeKind, span: Span) -> Node {
        Node {
            kind,
            span,
            is_quiet: false,
            keeps_first: false,
            is_trusted: false,
            is_conditional: false,
            keeps_all: false,
        }
    }

    /// Another step of the same goal.
    pub fn with(&self, kind: NodeKind) -> Node {
        Node { kind, is_conditional: false, keeps_all: false, ..*self }
    }

    /// The alternatives of an or-node, or the goals of a combinator.
    pub fn goals(&self) -> &[Vec<Node>] {
        match &self.kind {
            NodeKind::Or(goals) | NodeKind::Control(_, goals) => goals,
            _ => &[],
        }
    }

    pub fn goals_mut(&mut self) -> &mut [Vec<Node>] {
        match &mut self.kind {
            NodeKind::Or(goals) | NodeKind::Control(_, goals) => goals,
            _ => &mut [],
        }
    }

    /// Its own terms, without those of its goals.
    pub fn terms(&self) -> Vec<&Term> {
        match &self.kind {
            NodeKind::Constraint(term)
            | NodeKind::Deferred(term)
            | NodeKind::Search(term)
            | NodeKind::Let(_, term)
            | NodeKind::Each(_, term) => vec![term],
            NodeKind::Values(values) => vec![&values.subject],
            NodeKind::Control(control, _) => control.operands(),
            NodeKind::Call(call) => call.arguments.iter().collect(),
            NodeKind::Declare(_) | NodeKind::Or(_) | NodeKind::Fail | NodeKind::Bind(..) => Vec::new(),
        }
    }

    pub fn as_test(&self) -> Option<&Term> {
        match &self.kind {
            NodeKind::Constraint(test) if !test.traits().has_variable => Some(test),
            _ => None,
        }
    }

    /// A test that can be made before its turn.
    pub fn as_pure_test(&self) -> Option<&Term> {
        self.as_test().filter(|test| test.traits().is_pure())
    }

    pub fn registers_set(&self) -> impl Iterator<Item = GeneratedId> {
        let registers = match &self.kind {
            NodeKind::Let(register, _) | NodeKind::Each(register, _) => std::slice::from_ref(register),
            NodeKind::Control(control, _) if let Control::Let(register, _) | Control::Find(register) = &**control => {
                std::slice::from_ref(register)
            }
            NodeKind::Call(call) => &call.results,
            _ => &[],
        };
        registers.iter().copied()
    }

    /// Whether it neither branches nor calls.
    pub fn is_straight(&self) -> bool {
        match &self.kind {
            NodeKind::Control(control, _) => control.is_effect(),
            kind => matches!(kind, NodeKind::Constraint(_) | NodeKind::Let(..) | NodeKind::Declare(_)),
        }
    }

    /// Whether it takes more than constraints and MiniZinc's own annotations, not counting its goals.
    pub fn is_dynamic(&self) -> bool {
        match &self.kind {
            NodeKind::Constraint(term) | NodeKind::Search(term) => term.traits().is_run_time(),
            NodeKind::Values(values) => values.subject.traits().is_run_time(),
            NodeKind::Declare(_) | NodeKind::Or(_) | NodeKind::Fail | NodeKind::Bind(..) => false,
            _ => true,
        }
    }

    /// Whether running it leaves a trace even if the branch then fails.
    pub fn has_effect(&self) -> bool {
        descendants(std::slice::from_ref(self)).any(|node| match &node.kind {
            NodeKind::Control(control, _) => control.is_sequence_point(),
            kind => matches!(kind, NodeKind::Call(_)),
        })
    }

    /// The alternatives that a node of [`Values`] stands for.
    pub fn spelt_out(&self, Values { subject, low, high }: &Values) -> Vec<Vec<Node>> {
        let equation = |value| Term::binary(subject.clone(), BinaryOp::Equal, Term::Int(value));
        (*low..=*high).map(|value| vec![self.with(NodeKind::Constraint(equation(value)))]).collect()
    }
}

/// These nodes and all within them, in the order in which they are written.
pub fn descendants(nodes: &[Node]) -> impl Iterator<Item = &Node> {
    let mut pending = smallvec::SmallVec::<[_; 8]>::from_iter([nodes.iter()]);
    std::iter::from_fn(move || {
        loop {
            let Some(node) = pending.last_mut()?.next() else {
                pending.pop();
                continue;
            };
            pending.extend(node.goals().iter().rev().map(|goal| goal.iter()));
            return Some(node);
        }
    })
}

/// The procedures that these nodes may lead to, in the order in which they are first met.
pub fn procedures_reached(nodes: &[Node], procedures: &[Procedure]) -> Vec<usize> {
    let (mut reached, mut is_reached, mut next) = (Vec::new(), vec![false; procedures.len()], 0);
    let mut body = nodes;
    loop {
        for node in descendants(body) {
            if let NodeKind::Call(call) = &node.kind
                && !std::mem::replace(&mut is_reached[call.procedure], true)
            {
                reached.push(call.procedure);
            }
        }
        let Some(&procedure) = reached.get(next) else { return reached };
        (body, next) = (&procedures[procedure].body, next + 1);
    }
}

/// The [`descendants`] of these nodes, and of the procedures that they lead to.
pub fn reachable<'n>(nodes: &'n [Node], procedures: &'n [Procedure]) -> impl Iterator<Item = &'n Node> {
    let bodies = procedures_reached(nodes, procedures).into_iter().map(|number| &procedures[number].body[..]);
    [nodes].into_iter().chain(bodies).flat_map(descendants)
}
