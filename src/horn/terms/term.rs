//! The representation of terms. They are immutable and shared, so a clone is cheap.

use std::rc::Rc;

use clpzinc_solver_core::search::program::Op;
use smallvec::{SmallVec, smallvec};

use super::traits::{GeneratedId, Sort, Traits};
use crate::diagnostics::{Span, check_stack};
use crate::eval::{Ordinal, Set, Value};
use crate::syntax::ast::{BinaryOp, Expr, GoalOp, Name, UnaryOp};

/// A logical variable. A greater number means a younger variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub u32);

/// A MiniZinc expression of a clause that is not a compound, such as a comprehension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClosureId(pub u32);

/// A branch of an `if` that is built only when it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BranchId(pub u32);

#[derive(Clone, Debug)]
pub enum Term {
    Variable(VariableId),
    Int(i64),
    Bool(bool),
    /// Any other fixed value but an array.
    Value(Rc<Value>),
    Nil,
    /// An atom is a compound without arguments.
    Compound(Rc<Compound>),
    /// The list of an array's elements, less so many at its front.
    Array(Rc<Array>, u32),
    Symbol(Rc<Symbol>),
}

pub type Arguments = SmallVec<[Term; 2]>;

#[derive(Debug)]
pub struct Compound {
    pub functor: Functor,
    pub arguments: Arguments,
    pub state: State,
    pub scope: Scope,
    pub span: Span,
    /// The youngest logical variable that stands in it.
    pub youngest: Option<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Functor {
    Named(Name),
    Cons,
    Unary(UnaryOp),
    Binary(BinaryOp),
    Goal(GoalOp),
    NotProvable,
    /// The condition and the two branches.
    If,
    /// The array, and then the indices.
    Access,
    /// The arguments are the values of its free variables.
    Closure(ClosureId),
    /// The same for a goal. Only the main loop ever sees one.
    Branch(BranchId),
    /// An operation that the search does.
    Run(Op),
    /// What is stored under a name: what stands for it if nothing is, and then the indices.
    Stored(Name),
    /// A comprehension that the search runs: its body, and then the three terms of each generator.
    Loop,
}

#[derive(Clone, Copy, Debug)]
pub enum State {
    /// A structure, or a goal that has not been called.
    Inert,
    /// Arithmetic, or a list with some, that becomes a value when it is unified.
    Pending,
    /// A MiniZinc expression without logical variables, simplified as far as it goes.
    Evaluated(Traits),
}

/// Where a term was written, which decides what its name means when it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Program,
    Library,
}

#[derive(Debug)]
pub struct Array {
    pub expr: Expr,
    pub index_sets: Vec<Set>,
    pub length: u32,
    /// `None` where each element is just an access to `expr`.
    pub elements: Option<Vec<Term>>,
    /// The traits of an element.
    pub traits: Traits,
    /// The terms that `expr` was made from.
    pub parts: Vec<Term>,
}

/// A decision expression that has no structure as a term.
#[derive(Debug)]
pub struct Symbol {
    pub expr: Expr,
    pub kind: SymbolKind,
    pub traits: Traits,
    /// The terms that `expr` was made from, or the one that it is a name for.
    pub parts: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Model(Name),
    Generated(GeneratedId),
    /// See [`Term::item`].
    Item,
    Opaque,
}

impl Functor {
    /// Whether it is an operator with a Boolean result, which stays a compound until it is called.
    pub fn is_condition(self) -> bool {
        match self {
            Functor::Unary(operator) => operator == UnaryOp::Not,
            Functor::Binary(operator) => operator.precedence() <= BinaryOp::In.precedence(),
            _ => false,
        }
    }
}

impl Term {
    pub fn compound(functor: Functor, arguments: Arguments, state: State, scope: Scope, span: Span) -> Term {
        let youngest = arguments.iter().filter_map(Term::youngest).max();
        Term::Compound(Rc::new(Compound { functor, arguments, state, scope, span, youngest }))
    }

    /// A compound that stands nowhere in the source.
    pub fn structure(functor: Functor, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::compound(functor, arguments.into_iter().collect(), State::Inert, Scope::Library, Span::NONE)
    }

    /// Two goals, joined.
    pub fn goal(left: Term, operator: GoalOp, right: Term) -> Term {
        Term::structure(Functor::Goal(operator), [left, right])
    }

    pub fn named(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::structure(Functor::Named(Name::new(name)), arguments)
    }

    pub fn symbol(expr: Expr, kind: SymbolKind, traits: Traits, parts: Vec<Term>) -> Term {
        Term::Symbol(Rc::new(Symbol { expr, kind, traits, parts }))
    }

    pub fn cons(head: Term, tail: Term) -> Term {
        let state = if head.is_pending() || tail.is_pending() { State::Pending } else { State::Inert };
        Term::compound(Functor::Cons, smallvec![head, tail], state, Scope::Library, Span::NONE)
    }

    pub fn list(members: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        members.into_iter().rfold(Term::Nil, |tail, head| Term::cons(head, tail))
    }

    /// A list of evaluated members.
    pub fn evaluated_list(members: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        members.into_iter().rfold(Term::Nil, |tail, head| Term::evaluated(Functor::Cons, Sort::List, [head, tail]))
    }

    pub fn from_value(value: &Value) -> Term {
        match value {
            Value::Int(number) => Term::Int(*number),
            Value::Bool(truth) => Term::Bool(*truth),
            Value::Array(array) => Term::fixed_array(array, value.to_expr(Span::NONE)),
            _ => Term::Value(Rc::new(value.clone())),
        }
    }

    pub fn fixed_array(array: &crate::eval::Array, expr: Expr) -> Term {
        let elements: Vec<Term> = array.elements.iter().map(Term::from_value).collect();
        let traits = Traits::fixed(elements.first().map_or(Sort::Other, |first| first.traits().sort));
        let (index_sets, length) = (array.index_sets.clone(), elements.len() as u32);
        Term::Array(Rc::new(Array { expr, index_sets, length, elements: Some(elements), traits, parts: Vec::new() }), 0)
    }

    /// The value of a fixed term that is not a list.
    pub fn value(&self) -> Option<Value> {
        match self {
            Term::Int(number) => Some(Value::Int(*number)),
            Term::Bool(truth) => Some(Value::Bool(*truth)),
            Term::Value(value) => Some(Value::clone(value)),
            _ => None,
        }
    }

    /// The number that an integer, a Boolean or a case of an enum stands for.
    pub fn number(&self) -> Option<i64> {
        self.value()?.as_int()
    }

    pub fn as_compound(&self) -> Option<&Compound> {
        match self {
            Term::Compound(compound) => Some(compound),
            _ => None,
        }
    }

    /// The variable or the register, if the goal made it.
    pub fn as_generated(&self) -> Option<GeneratedId> {
        match self {
            Term::Symbol(symbol) if let SymbolKind::Generated(id) = symbol.kind => Some(id),
            _ => None,
        }
    }

    pub fn as_atom(&self) -> Option<Name> {
        match self.as_compound()? {
            Compound { functor: Functor::Named(name), arguments, .. } if arguments.is_empty() => Some(*name),
            _ => None,
        }
    }

    /// The compound that this is, or that this is a generated name for.
    pub fn shape(&self) -> Option<&Compound> {
        match self {
            Term::Symbol(symbol) if matches!(symbol.kind, SymbolKind::Generated(_)) => symbol.parts.first()?.shape(),
            _ => self.as_compound(),
        }
    }

    /// The functor and the arguments of its [`shape`](Term::shape).
    pub fn parts(&self) -> Option<(Functor, &[Term])> {
        self.shape().map(|compound| (compound.functor, &compound.arguments[..]))
    }

    pub fn youngest(&self) -> Option<VariableId> {
        match self {
            Term::Variable(variable) => Some(*variable),
            Term::Compound(compound) => compound.youngest,
            _ => None,
        }
    }

    pub fn is_pending(&self) -> bool {
        self.as_compound().is_some_and(|compound| matches!(compound.state, State::Pending))
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Term::Nil | Term::Array(..)) || self.as_compound().is_some_and(|it| it.functor == Functor::Cons)
    }

    /// Whether it is one variable of the model or of the goal, and not an expression over some.
    pub fn is_single_variable(&self) -> bool {
        match self {
            Term::Symbol(symbol) => symbol.traits.has_variable && symbol.parts.is_empty(),
            Term::Compound(compound) => {
                compound.functor == Functor::Access
                    && matches!(compound.state, State::Evaluated(traits) if traits.has_variable)
                    && compound.arguments[1..].iter().all(|index| index.number().is_some())
            }
            _ => false,
        }
    }

    /// The traits of an evaluated term.
    pub fn traits(&self) -> Traits {
        match self {
            Term::Int(_) => Traits::fixed(Sort::Int),
            Term::Bool(_) => Traits::fixed(Sort::Bool),
            Term::Value(value) => Traits::fixed(match **value {
                Value::Enum(..) => Sort::Int,
                Value::Float(_) => Sort::Float,
                Value::Set(_) => Sort::Set,
                Value::Annotation(..) => Sort::Annotation,
                _ => Sort::Other,
            }),
            Term::Nil => Traits::fixed(Sort::List),
            Term::Array(array, 0) => Traits { sort: Sort::List, ..array.traits },
            Term::Array(array, skipped) => {
                let size = array.traits.size.saturating_mul(array.length - skipped);
                Traits { sort: Sort::List, size, ..array.traits }
            }
            Term::Symbol(symbol) => symbol.traits,
            Term::Compound(compound) => match compound.state {
                State::Evaluated(traits) => traits,
                State::Inert | State::Pending => Traits::fixed(Sort::Other),
            },
            Term::Variable(_) => Traits::fixed(Sort::Other),
        }
    }

    /// The first member and the rest, if this is a list that has a member.
    pub fn uncons(&self) -> Option<(Term, Term)> {
        match self {
            Term::Compound(cell) if cell.functor == Functor::Cons => {
                Some((cell.arguments[0].clone(), cell.arguments[1].clone()))
            }
            Term::Array(array, skipped) if *skipped < array.length => {
                let rest =
                    if skipped + 1 == array.length { Term::Nil } else { Term::Array(array.clone(), skipped + 1) };
                Some((Array::element(array, *skipped), rest))
            }
            _ => None,
        }
    }

    /// The members of a list in which no logical variable stands.
    pub fn members(&self) -> impl Iterator<Item = Term> + use<> {
        let mut rest = self.clone();
        std::iter::from_fn(move || {
            let (head, tail) = rest.uncons()?;
            rest = tail;
            Some(head)
        })
    }
}

impl Array {
    pub fn counts_from_one(&self) -> bool {
        matches!(&self.index_sets[..], [indices] if indices.members.min().is_none_or(|first| first == 1))
    }

    /// The register that holds the elements, if one does.
    pub fn register(&self) -> Option<&Term> {
        self.parts.first().filter(|part| part.traits().sort == Sort::Sequence)
    }

    /// The element at a position in row-major order, counting from 0.
    pub fn element(array: &Rc<Array>, position: u32) -> Term {
        if let Some(elements) = &array.elements {
            return elements[position as usize].clone();
        }
        let mut arguments = Arguments::new();
        let mut rest = u64::from(position);
        for set in array.index_sets.iter().rev() {
            let index = set.members.bounds().0 + (rest % set.members.card()) as i64;
            rest /= set.members.card();
            arguments.push(match set.ordinal {
                Ordinal::Int => Term::Int(index),
                _ => Term::from_value(&set.ordinal.value(index)),
            });
        }
        arguments.push(Term::Array(array.clone(), 0));
        arguments.reverse();
        Term::compound(Functor::Access, arguments, State::Evaluated(array.traits), Scope::Library, Span::NONE)
    }

    /// The position of the element with these indices, if they lie in the index sets.
    pub fn position(&self, indices: impl IntoIterator<Item = i64>) -> Option<u32> {
        let mut position = 0;
        for (set, index) in self.index_sets.iter().zip(indices) {
            position = position * set.members.card() + set.members.rank(index)?;
        }
        u32::try_from(position).ok()
    }
}

/// A list may be far longer than the stack is deep, and so may any other term that a recursion built.
impl Drop for Compound {
    fn drop(&mut self) {
        let is_last_owner = |term: &Term| matches!(term, Term::Compound(inner) if Rc::strong_count(inner) == 1);
        let may_recurse = self.functor != Functor::Cons && check_stack(self.span).is_ok();
        if may_recurse || !self.arguments.iter().any(is_last_owner) {
            return;
        }
        let mut orphans: SmallVec<[Term; 8]> = self.arguments.drain(..).collect();
        while let Some(term) = orphans.pop() {
            if let Term::Compound(mut inner) = term
                && let Some(inner) = Rc::get_mut(&mut inner)
            {
                orphans.extend(inner.arguments.drain(..));
            }
        }
    }
}

impl Compound {
    pub fn to_term(&self) -> Term {
        Term::compound(self.functor, self.arguments.clone(), self.state, self.scope, self.span)
    }

    /// The same operation at the same place, over evaluated arguments.
    pub fn evaluated(&self, sort: Sort, is_partial: bool, arguments: impl IntoIterator<Item = Term>) -> Term {
        let arguments: Arguments = arguments.into_iter().collect();
        let traits = Traits::of(sort, arguments.iter().map(Term::traits)).partial_if(is_partial);
        Term::compound(self.functor, arguments, State::Evaluated(traits), self.scope, self.span)
    }
}
