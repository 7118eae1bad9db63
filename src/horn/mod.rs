//! The partial evaluator: from clauses and a goal to an and/or tree of constraints.
//!
//! 1. [`clauses`] turns each clause into a template and indexes the predicates.
//! 2. [`machine`] runs the goal as Prolog would, but explores every alternative, and records in the tree
//!    whatever only the solver can decide.
//! 3. [`values`] evaluates the arithmetic in terms, and [`primitives`] are the predicates without clauses.

mod clauses;
mod draft;
mod machine;
mod names;
mod primitive;
mod primitives;
mod rereads;
mod shared_reads;
mod terms;
mod tree;
mod values;

pub use clauses::Sources;
pub use machine::{check_clauses, evaluate_goal};
pub use names::FreshNames;
pub use terms::{Functor, GeneratedId, Sort, SymbolKind, Term, complement};
pub use tree::{Argument, Control, Generated, Indexical, Node, NodeKind, Read, Role, Strategy};
