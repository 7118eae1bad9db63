//! Fixed values and the functions on them. The flattener, which walks expressions, calls these.

pub mod arithmetic;
mod fault;
mod float_set;
mod literal;
mod operators;
mod oracle;
mod value;

pub use fault::{Evaluated, Fault};
pub use float_set::FloatSet;
pub use operators::{binary, unary};
pub use oracle::{BaseType, NewVariable, Oracle, Origin, TypeSummary};
pub use value::{Array, EnumCase, EnumPart, Enumeration, Ordinal, Set, Value};
