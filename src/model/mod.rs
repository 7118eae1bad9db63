//! From files to a typed model.

pub mod builtin;
mod check;
mod default_output;
pub mod ir;
pub mod load;
pub mod tables;
mod typed;
pub mod types;

pub use check::Binder;
pub use typed::Model;
