//! The flat model, which lies between the flattener and the solver.

mod constraint;
pub mod flatzinc;
mod float;
mod literal;
mod model;
mod operator;
mod origins;
mod restart;

pub use constraint::{Annotation, Argument, Body, Constraint, Global, Term, for_each_argument};
pub use float::{CURVES, FloatBody, FloatOperand};
pub use literal::{Atom, Comparison, Literal, Operand, VarId};
pub use model::{Declaration, FlatModel, Objective, ObjectiveScale, Role, Score, SetDeclaration, Variable};
pub use operator::{Function, Relation};
pub use origins::{Binding, ItemSort, Origin, OriginId, Origins, Runs};
pub use restart::restart_call;
