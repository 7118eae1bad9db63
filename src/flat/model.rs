//! The flat model as a whole: variables, constraints, the objective and the search.

use crate::diagnostics::Diagnostic;
use crate::flat::constraint::{Annotation, Body, Constraint};
use crate::flat::literal::{Literal, Operand, VarId};
use crate::flat::origins::Origins;
use crate::int_set::IntSet;
use clpzinc_solver_core::floats::float_of_rank;
use serde::{Serialize, Serializer};
use std::fmt;
use std::sync::Arc;

/// A solution is an integer for each variable, indexed by `VarId`.
///
/// No domain is empty: a model found unsatisfiable while flattening holds an empty clause.
#[derive(Clone, Debug, Default)]
pub struct FlatModel {
    pub variables: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    pub objective: Objective,
    pub objective_scale: ObjectiveScale,
    /// The annotations of the solve item, in order.
    pub search: Vec<Annotation>,
    /// Annotations on declarations that concern the solver, such as `clpzinc_choice`.
    pub variable_annotations: Vec<(VarId, Annotation)>,
    /// The model's own declarations of numbers and Booleans, in order.
    pub declarations: Vec<Declaration>,
    /// Each product or power that can pass the solver's range, with the error for when that matters.
    pub overflows: Vec<(VarId, Diagnostic)>,
    /// The set variables that FlatZinc is to show.
    pub set_outputs: Vec<SetDeclaration>,
    pub origins: Origins,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// Within `0..1` for a Boolean. Either end may be infinite.
    pub domain: IntSet,
    /// A Boolean may stand wherever an integer may.
    pub is_bool: bool,
    /// A float variable holds the rank of its value, and its domain is a range of ranks.
    pub is_float: bool,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Declared by the model or read by its output: every value is enumerated.
    Decision,
    /// One completion is enough.
    Introduced,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    #[default]
    Satisfy,
    Minimize(Operand),
    Maximize(Operand),
}

/// What the integer of the objective stands for. A greater one always stands for a greater number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ObjectiveScale {
    #[default]
    Integer,
    /// It is the numerator of a float with this denominator.
    Fraction(i64),
    Rank,
}

/// A value of the objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Score {
    pub held: i64,
    pub scale: ObjectiveScale,
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.float() {
            Some(value) => write!(formatter, "{value:?}"),
            None => self.held.fmt(formatter),
        }
    }
}

impl Serialize for Score {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.float() {
            Some(value) => serializer.serialize_f64(value),
            None => serializer.serialize_i64(self.held),
        }
    }
}

impl Score {
    pub fn integer(self) -> Option<i64> {
        (self.scale == ObjectiveScale::Integer).then_some(self.held)
    }

    pub fn float(self) -> Option<f64> {
        let Score { held, scale } = self;
        match scale {
            ObjectiveScale::Integer => None,
            ObjectiveScale::Fraction(denominator) => Some(held as f64 / denominator as f64),
            ObjectiveScale::Rank => Some(float_of_rank(held)),
        }
    }
}

/// The name that the model gives to a variable or an array of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: Arc<str>,
    /// The first and last index of each dimension; none for a scalar.
    pub index_sets: Vec<(i64, i64)>,
    pub elements: Vec<Operand>,
    pub is_bool: bool,
    /// Then the elements are float variables.
    pub is_float: bool,
    /// Whether the text of a solution depends on it.
    pub is_output: bool,
}

/// The name of a set variable or of an array of them.
#[derive(Clone, Debug, PartialEq)]
pub struct SetDeclaration {
    pub name: Arc<str>,
    /// The first and last index of each dimension; none for a single set.
    pub index_sets: Vec<(i64, i64)>,
    /// The possible members of each set in ascending order, each with whether it is one.
    pub elements: Vec<Vec<(i64, Literal)>>,
}

impl FlatModel {
    pub fn add_variable(&mut self, variable: Variable) -> VarId {
        let id = VarId(self.variables.len() as u32);
        self.variables.push(variable);
        id
    }

    /// Whether it needs more than integers.
    pub fn has_floats(&self) -> bool {
        self.variables.iter().any(|variable| variable.is_float && variable.domain.single().is_none())
            || self.constraints.iter().any(|constraint| matches!(constraint.body, Body::Float(_)))
    }

    pub fn variable(&self, id: VarId) -> &Variable {
        &self.variables[id.index()]
    }
}
