//! The search program as the annotations of `library/clpzinc_search.mzn`, which compiled models contain.
//!
//! [`print`] writes a program and [`read`] reads it back, by the words in `vocabulary`. `survey` tells what the solver
//! must know of a model's annotations before it reads them.

mod print;
mod read;
mod survey;
mod vocabulary;

pub use print::{Source, print};
pub use read::{ReadProgram, read};
pub use survey::{choice_variables, gates, is_own, legacy_mode, mode};
pub use vocabulary::{LABEL_REST, PROGRAM, operation_named};
