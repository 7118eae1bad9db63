//! The clauses of the program and of the library, in the form in which they are run.

mod branches;
mod index;
mod lint;
mod program;
mod structures;
mod template;
mod translate;

pub use lint::{lint, model_name_help};
pub use program::{Clause, Predicate, PredicateId, Program, Sources};
pub use template::{Expansion, Template, unevaluated_state};
