//! The flat model as a whole: variables, constraints, the objective and the search.

use crate::flat::constraint::{Annotation, Constraint};
use crate::flat::literal::{Literal, Operand, VarId};
use crate::int_set::IntSet;
use std::sync::Arc;

/// A model over integer variables alone. A solution is a value for each variable, indexed by `VarId`.
///
/// No domain is empty: a model found unsatisfiable while flattening holds an empty clause.
#[derive(Clone, Debug, Default)]
pub struct FlatModel {
    pub variables: Vec<Variable>,
    pub constraints: Vec<Constraint>,
    pub objective: Objective,
    /// The annotations of the solve item, in order.
    pub search: Vec<Annotation>,
    /// Annotations on declarations that concern the solver, such as `clpzinc_choice`.
    pub variable_annotations: Vec<(VarId, Annotation)>,
    /// The model's own integer and Boolean declarations, in order.
    pub declarations: Vec<Declaration>,
    /// The set variables that FlatZinc is to show.
    pub set_outputs: Vec<SetDeclaration>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// Within `0..1` for a Boolean. Either end may be infinite.
    pub domain: IntSet,
    /// A Boolean may stand wherever an integer may.
    pub is_bool: bool,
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

/// The name that the model gives to a variable or an array of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: Arc<str>,
    /// The first and last index of each dimension; none for a scalar.
    pub index_sets: Vec<(i64, i64)>,
    pub elements: Vec<Operand>,
    pub is_bool: bool,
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

    pub fn variable(&self, id: VarId) -> &Variable {
        &self.variables[id.index()]
    }
}
