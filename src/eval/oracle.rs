//! What the compiler of goals may ask about the model.

use crate::diagnostics::Result;
use crate::eval::fault::Evaluated;
use crate::eval::value::{Ordinal, Set, Value};
use crate::int_set::IntSet;
use crate::syntax::ast::{Expr, Name};

/// Answers questions about closed MiniZinc expressions. Only what an answer needs is evaluated.
pub trait Oracle {
    /// Who declares a top-level name: a variable, a parameter, an enum, one of its cases or an annotation atom.
    fn declaration(&self, name: Name) -> Option<Origin>;

    /// Who defines a function, predicate, annotation or enum constructor that takes `arity` arguments.
    /// The model comes before the library.
    fn function(&self, name: Name, arity: usize) -> Option<Origin>;

    /// Whether every such function gives a Boolean or an annotation. If the model has any, only its own count.
    fn yields_goal(&self, name: Name, arity: usize) -> bool;

    /// The numbers of arguments that the functions of this name take, ascending.
    fn arities(&self, name: Name) -> Vec<usize>;

    /// Every top-level name and function name.
    fn names(&self) -> Vec<Name>;

    fn type_of(&mut self, expr: &Expr) -> Result<TypeSummary>;

    /// What the numbers of a scalar expression stand for.
    fn ordinal(&mut self, expr: &Expr) -> Evaluated<Ordinal>;

    /// The value of a fixed expression.
    fn value(&mut self, expr: &Expr) -> Evaluated<Value>;

    /// The index sets of an array, fixed or not.
    fn index_sets(&mut self, array: &Expr) -> Evaluated<Vec<Set>>;

    /// The values that the declarations allow an integer or Boolean expression; `None` if they are unbounded.
    fn domain(&mut self, expr: &Expr) -> Evaluated<Option<IntSet>>;

    /// Declares an integer variable for later questions, in place of any that the oracle had by that name.
    /// It does not become part of the model.
    fn declare(&mut self, name: Name, domain: IntSet);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Model,
    Library,
}

/// The outline of a type. For an array, all but `dimensions` describe the elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeSummary {
    pub base: BaseType,
    /// 0 unless it is an array.
    pub dimensions: usize,
    /// False of an annotation that mentions a decision variable.
    pub is_fixed: bool,
    pub is_optional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BaseType {
    Bool,
    Int,
    Enum,
    Float,
    String,
    Set,
    Annotation,
    /// A tuple, a record, an inner array, or the element of `[]`.
    Other,
}
