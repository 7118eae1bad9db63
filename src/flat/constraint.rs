//! The constraints of the flat model.

use crate::flat::float::FloatBody;
use crate::flat::literal::{Literal, Operand, VarId};
use crate::flat::operator::{Function, Relation};
use crate::int_set::IntSet;
use std::sync::Arc;

/// The conjunction of `guards` implies `body`.
///
/// Functions and elements have no guards. A global has one only when a switch of `explain` stands before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    /// Outermost antecedent first.
    pub guards: Box<[Literal]>,
    pub body: Body,
}

impl From<Body> for Constraint {
    fn from(body: Body) -> Self {
        Constraint { guards: Box::default(), body }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    /// At least one literal is true. The empty clause is false.
    Clause(Box<[Literal]>),
    /// `sum(terms) relation constant` is equivalent to `truth`, which is `Literal::TRUE` in a plain constraint.
    Linear {
        terms: Box<[Term]>,
        relation: Relation,
        constant: i64,
        truth: Literal,
        /// Whether the model asks for domain consistency. Only a plain, unguarded equation does.
        by_domain: bool,
    },
    /// `var in set` is equivalent to `truth`.
    Member {
        var: VarId,
        set: IntSet,
        truth: Literal,
    },
    /// An odd number of the literals is true. `a <-> b` is `Xor([a, !b])`.
    Xor(Box<[Literal]>),
    /// `result = function(arguments)`, which fails where the function is undefined.
    Function {
        function: Function,
        arguments: Box<[Operand]>,
        result: Operand,
    },
    /// `result = array[index - first_index]`, which fails if the index is out of range.
    Element {
        index: VarId,
        first_index: i64,
        array: Arc<[Operand]>,
        result: Operand,
    },
    Float(Box<FloatBody>),
    Global(Box<Global>),
}

/// A summand of a linear constraint. Within one constraint no variable repeats and no coefficient is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub coefficient: i64,
    pub var: VarId,
}

/// A call of a predicate without a body, such as `fzn_all_different_int`.
#[derive(Clone, Debug, PartialEq)]
pub struct Global {
    pub name: Arc<str>,
    /// Integers, Booleans, variables, fixed sets and arrays of those; never `Argument::Literal`.
    pub arguments: Vec<Argument>,
    /// Hints such as `domain_propagation`.
    pub annotations: Vec<Annotation>,
}

impl Global {
    /// The float and the integer, if it says that the second is the rank of the first.
    pub fn ranked(&self) -> Option<[&Argument; 2]> {
        if let ("clpzinc_has_rank", [float, rank]) = (&*self.name, &self.arguments[..]) {
            Some([float, rank])
        } else {
            None
        }
    }
}

/// `name(arguments)`, or an atom if there are no arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    pub name: Arc<str>,
    pub arguments: Vec<Argument>,
}

/// An argument of a global constraint or an annotation.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Bool(bool),
    Int(i64),
    Float(f64),
    String(Arc<str>),
    Set(IntSet),
    /// A variable of any kind.
    Var(VarId),
    /// A Boolean expression in an annotation that is not a plain variable.
    Literal(Literal),
    /// Row-major, without its index sets.
    Array(Vec<Argument>),
    Annotation(Box<Annotation>),
}

impl From<Operand> for Argument {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Const(value) => Argument::Int(value),
            Operand::Var(var) => Argument::Var(var),
        }
    }
}

/// Calls `visit` with each of these arguments, and with those within them at any depth.
pub fn for_each_argument<'m>(outermost: &'m [Argument], mut visit: impl FnMut(&'m Argument)) {
    let mut waiting = vec![outermost];
    while let Some(arguments) = waiting.pop() {
        for argument in arguments {
            match argument {
                Argument::Array(elements) => waiting.push(elements),
                Argument::Annotation(inner) => waiting.push(&inner.arguments),
                _ => {}
            }
            visit(argument);
        }
    }
}
