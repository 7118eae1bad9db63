//! A term of a clause, with a numbered slot in place of each logical variable.

use crate::diagnostics::Span;
use crate::horn::terms::{Functor, Scope, State, Term};
use crate::syntax::ast::{Expr, Name};

#[derive(Clone, Debug)]
pub enum Template {
    /// It is the same term in every call.
    Constant(Term),
    Slot(Slot),
    /// It is looked up on first use, so that only what the goal needs must have data.
    ModelName(Name, Span),
    /// The members, and the tail.
    List(Vec<Template>, Box<Template>),
    Compound {
        functor: Functor,
        arguments: Vec<Template>,
        state: State,
        scope: Scope,
        span: Span,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub index: usize,
    pub name: Name,
    pub span: Span,
}

/// A MiniZinc expression that is not a compound. Its term has the values of `captures` as arguments.
#[derive(Debug)]
pub struct Closure {
    pub expr: Expr,
    /// Logical variables, and the iterators of enclosing comprehensions.
    pub captures: Vec<Name>,
    /// Of a comprehension or a set.
    pub expansion: Option<Expansion>,
    /// Of an interpolated string: the list of its texts and values.
    pub pieces: Option<Expansion>,
    /// It calls a function whose name is that of a read.
    pub may_read: bool,
}

/// The slots of these templates are the captures and then the iterators.
#[derive(Debug)]
pub struct Expansion {
    pub loops: Vec<Loop>,
    /// Without loops, it is the list of all the members.
    pub body: Template,
    pub slots: usize,
    pub is_set: bool,
}

#[derive(Debug)]
pub struct Loop {
    pub slot: usize,
    pub source: Template,
    /// The iterator stands for the source itself.
    pub is_assignment: bool,
    pub condition: Option<Template>,
}

/// Arithmetic waits to become a value; comparisons, goals and structures stay as they are.
pub fn unevaluated_state(functor: Functor, is_function: impl FnOnce(Name) -> bool) -> State {
    let is_arithmetic = match functor {
        Functor::Named(name) => is_function(name),
        Functor::Goal(_) | Functor::NotProvable | Functor::Cons | Functor::Branch(_) => false,
        Functor::Unary(_) | Functor::Binary(_) => !functor.is_condition(),
        Functor::If | Functor::Access | Functor::Closure(_) | Functor::Run(_) | Functor::Stored(_) | Functor::Loop => {
            true
        }
    };
    if is_arithmetic { State::Pending } else { State::Inert }
}

impl Template {
    pub fn for_each_slot(&self, mut visit: impl FnMut(Slot)) {
        let mut pending = vec![self];
        while let Some(template) = pending.pop() {
            match template {
                Template::Slot(slot) => visit(*slot),
                Template::List(members, tail) => pending.extend(members.iter().chain([&**tail])),
                Template::Compound { arguments, .. } => pending.extend(arguments),
                Template::Constant(_) | Template::ModelName(..) => {}
            }
        }
    }

    /// The functor and the number of arguments, if it is a compound that unification takes apart.
    pub fn structure(&self) -> Option<(Functor, usize)> {
        match self {
            Template::Compound { functor, arguments, state: State::Inert, .. } => Some((*functor, arguments.len())),
            Template::Constant(Term::Compound(compound)) if matches!(compound.state, State::Inert) => {
                Some((compound.functor, compound.arguments.len()))
            }
            Template::List(..) => Some((Functor::Cons, 2)),
            _ => None,
        }
    }
}
