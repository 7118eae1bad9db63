//! The partial evaluator: from clauses and a goal to an and/or tree of constraints.
//!
//! 1. [`clauses`] turns each clause into a template and indexes the predicates.
//! 2. [`machine`] runs the goal as Prolog would, but explores every alternative, and records in the tree
//!    whatever only the solver can decide.
//! 3. [`values`] evaluates the arithmetic in terms, and [`primitives`] are the predicates without clauses.
//! 4. What depends on the search is left to it. [`shapes`] generalises the arguments of residual calls and the bindings
//!    of alternatives, and [`lower`] tells what the search's machine can evaluate.
//! 5. [`analysis`] finds out whether narrower domains can change the solutions of the tree.

mod analysis;
mod clauses;
mod declared;
mod draft;
mod lower;
mod machine;
mod names;
mod primitive;
mod primitives;
mod shapes;
mod terms;
mod tree;
mod values;

pub use analysis::Verdict;
pub use clauses::Sources;
pub use lower::{Lowering, Operand, Operands, labelled_list};
pub use machine::{BASE_STEPS, Evaluated, Options, STEPS_PER_ELEMENT, check_clauses, evaluate_goal};
pub use names::FreshNames;
pub use terms::{Functor, GeneratedId, Sort, SymbolKind, Term, Traits, complement};
pub use tree::{
    Control, Generated, Images, Node, NodeKind, Piece, Procedure, Role, Strategy, Symmetries, Values, descendants,
    procedures_reached, reachable,
};
