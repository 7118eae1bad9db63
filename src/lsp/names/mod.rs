//! What a name at some place in a file stands for.

mod fields;
pub mod manual;
mod scope;
mod types;

pub use fields::field_declarations;
pub use scope::{Definition, Meaning, Scope};
pub use types::{field_owner, type_of};
