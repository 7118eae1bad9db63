//! Fixed values and the functions on them. The flattener, which walks expressions, calls these.

mod arguments;
pub mod arithmetic;
mod fault;
mod float_set;
mod functions;
mod literal;
mod operators;
mod oracle;
mod random;
mod regex;
mod text;
mod value;

pub use fault::{Evaluated, Fault};
pub use float_set::FloatSet;
pub use functions::fixed_function;
pub use operators::{binary, unary};
pub use oracle::{BaseType, Oracle, Origin, TypeSummary};
pub use random::{FixedFunction, Random};
pub use text::{MOST_LISTED, dzn_assignment, explicit_dzn_assignment, json_solution, show, show_json};
pub use value::{Array, EnumCase, EnumPart, Enumeration, Ordinal, Set, Value};
