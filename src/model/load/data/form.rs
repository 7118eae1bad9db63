//! What a declared type asks of the data, as far as that can be told before the model is checked.

use crate::syntax::ast::{Expr, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Bool,
    Int,
    Float,
    String,
    Enum(Name),
    /// A domain whose bounds do not show what they are, or an annotation.
    Unclear,
    /// `any`.
    Inferred,
}

#[derive(Clone, Debug)]
pub enum Form {
    Scalar(Scalar),
    Set(Scalar),
    Array(Vec<Index>, Box<Form>),
    Tuple(Vec<Form>),
    Record(Vec<(Name, Form)>),
}

/// A dimension of an array.
#[derive(Clone, Debug)]
pub struct Index {
    /// As it is declared; nothing for `int`.
    pub set: Option<Expr>,
    /// The name that it is declared by, if it is just a name.
    pub name: Option<Name>,
    pub scalar: Scalar,
}

impl Scalar {
    pub fn enumeration(self) -> Option<Name> {
        if let Scalar::Enum(name) = self { Some(name) } else { None }
    }

    /// What a range or a set with both in it holds.
    pub fn join(self, other: Scalar) -> Scalar {
        match (self, other) {
            _ if self == other => self,
            (Scalar::Float, _) | (_, Scalar::Float) => Scalar::Float,
            (Scalar::Unclear, _) | (_, Scalar::Unclear) => Scalar::Unclear,
            _ => Scalar::Int,
        }
    }
}

impl Form {
    pub const INFERRED: Form = Form::Scalar(Scalar::Inferred);

    /// The type at the bottom of its arrays and sets.
    pub fn leaf(&self) -> Scalar {
        match self {
            Form::Scalar(scalar) | Form::Set(scalar) if *scalar != Scalar::Inferred => *scalar,
            Form::Array(_, element) => element.leaf(),
            _ => Scalar::Unclear,
        }
    }

    /// `A ++ B`.
    pub fn concatenated(self, other: Form) -> Form {
        match (self, other) {
            (Form::Tuple(left), Form::Tuple(right)) => Form::Tuple([left, right].concat()),
            (Form::Record(left), Form::Record(right)) => Form::Record([left, right].concat()),
            _ => Form::Scalar(Scalar::Unclear),
        }
    }
}
