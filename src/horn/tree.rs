//! The result of partial evaluation. An and-node is a `Vec<Node>`, in the order of the search.

use std::rc::Rc;

use super::terms::{GeneratedId, Term};
use crate::diagnostics::{Diagnostic, Span};
use crate::int_set::IntSet;
use crate::syntax::ast::Name;

/// A goal with all that can be decided at compile time decided. Its terms are all evaluated.
pub struct Strategy {
    pub tree: Vec<Node>,
    /// By [`GeneratedId`]. Some belong to alternatives that failed, and the tree does not mention those.
    pub generated: Vec<Generated>,
    /// What the goal minimises, where the solve item has no objective.
    pub objective: Option<(Term, Span)>,
    /// Its alternatives rely on reading the same domain, which a nogood could narrow between them.
    pub reads_again: bool,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    /// The user's goal that made it.
    pub span: Span,
    /// It is a transformer's bookkeeping, which other transformers leave alone.
    pub is_quiet: bool,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    Constraint(Term),
    /// A constraint that has no effect until the search gets to it.
    Deferred(Term),
    /// From here on a variable of the goal's own exists.
    Declare(GeneratedId),
    Read(Rc<Read>),
    /// A MiniZinc search annotation.
    Search(Term),
    Control(Rc<Control>),
    /// Two or more alternatives.
    Or(Vec<Vec<Node>>),
    /// Only at the root, or after a step whose effect outlives the failure.
    Fail,
    /// A binding that a transformer will make again. It never reaches the encoder.
    Bind(Term, Term),
}

#[derive(Debug)]
pub struct Read {
    pub target: GeneratedId,
    pub indexical: Indexical,
    pub subject: Term,
    /// The arguments of the annotation after the target: the subject and any rank, in a form that is always defined.
    pub operands: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indexical {
    Min,
    Max,
    Card,
    DomNth,
}

/// A step that only the bundled kernel can take: a combinator, or an access to the search's state.
#[derive(Debug)]
pub struct Control {
    /// What the user called, for messages.
    pub predicate: &'static str,
    pub annotation: &'static str,
    pub arguments: Vec<Argument>,
    /// The variables that it fixes.
    pub targets: Vec<GeneratedId>,
    /// No constraint to its right acts before it is done.
    pub is_sequence_point: bool,
}

#[derive(Debug)]
pub enum Argument {
    Term(Term),
    Goal(Vec<Node>),
    /// A goal that may be left half way while the search goes on, so that what it has not reached must not hold.
    InterruptibleGoal(Vec<Node>),
    Goals(Vec<Vec<Node>>),
}

#[derive(Debug)]
pub struct Generated {
    pub name: Name,
    pub role: Role,
    pub domain: IntSet,
    pub span: Span,
}

#[derive(Debug)]
pub enum Role {
    /// Made by `domain/3`: a decision, which is labelled if the goal leaves it open.
    Local,
    /// Equal to a partial expression, in the branch where that is used.
    Proxy,
    /// Fixed by an annotation.
    Target,
    /// A name for a large expression that is always defined.
    Definition(Term),
}

impl Indexical {
    pub fn name(self) -> &'static str {
        match self {
            Indexical::Min => "min",
            Indexical::Max => "max",
            Indexical::Card => "card",
            Indexical::DomNth => "dom_nth",
        }
    }
}

impl Node {
    /// Whether running it leaves a trace even if the branch then fails.
    pub fn has_effect(&self) -> bool {
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            match &node.kind {
                NodeKind::Control(control) if control.is_sequence_point => return true,
                NodeKind::Or(alternatives) => pending.extend(alternatives.iter().flatten()),
                _ => {}
            }
        }
        false
    }
}

impl Argument {
    pub fn goals(&self) -> &[Vec<Node>] {
        match self {
            Argument::Term(_) => &[],
            Argument::Goal(goal) | Argument::InterruptibleGoal(goal) => std::slice::from_ref(goal),
            Argument::Goals(goals) => goals,
        }
    }
}
