//! The flat model, which lies between the flattener and the solver.

mod constraint;
pub mod flatzinc;
mod literal;
mod model;

pub use constraint::{Annotation, Argument, Body, Constraint, Function, Global, Relation, Term};
pub use literal::{Atom, Comparison, Literal, Operand, VarId};
pub use model::{Declaration, FlatModel, Objective, Role, SetDeclaration, Variable};
