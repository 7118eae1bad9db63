//! From an evaluated term to an expression of the search program.

mod expressions;
mod operands;

pub use expressions::{Lowering, labelled_list, subjects};
pub use operands::{Operand, Operands};
