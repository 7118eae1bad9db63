//! The search program: what a goal does at run time, as a typed value.
//!
//! This is the interface between `clpzinc` and its solver. It changes with them, and is not part of the public API.

mod expr;
mod instruction;
mod sort;
mod typing;

pub use expr::{Expr, Function, Generator, Loop, Op, Part, Read, Register, StateKey, Statistic, Table};
pub use instruction::{
    Alternative, Block, Images, Instruction, Kind, Measure, Mode, Piece, Procedure, Program, Symmetries,
};
pub use sort::{Base, Sort};
