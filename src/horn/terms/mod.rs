//! Terms, and the bindings of their logical variables.

mod bindings;
pub mod complement;
mod expression;
pub mod functions;
mod identity;
mod run_time;
mod term;
mod traits;

pub use bindings::{Bindings, Mark};
pub use run_time::Generator;
pub use term::{Arguments, Array, BranchId, ClosureId, Compound, Functor, Scope, State, SymbolKind, Term, VariableId};
pub use traits::{GeneratedId, SiteId, Sort, Traits};
