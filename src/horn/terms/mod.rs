//! Terms, and the bindings of their logical variables.

mod bindings;
pub mod complement;
mod expression;
mod identity;
mod term;
mod traits;

pub use bindings::{Bindings, Mark};
pub use term::{Arguments, Array, BranchId, ClosureId, Compound, Functor, Scope, State, SymbolKind, Term, VariableId};
pub use traits::{GeneratedId, Sort, Traits};
