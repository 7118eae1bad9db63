//! The type checker, which turns syntax trees into the nodes of `ir`.
//!
//! `items` enters every top-level name and then checks each item. A function is checked once for each list of
//! types that it is called with, and the library only as far as the model reaches into it.

mod access;
mod calls;
mod chains;
mod collections;
mod convert;
mod declarations;
mod enums;
mod expression;
mod former_names;
mod instances;
mod items;
mod locals;
mod narrowing;
mod operators;
mod overloads;
mod probe;
mod restart;
mod state;
mod strings;
mod type_inst;

pub use probe::Binder;
pub use state::{Checker, Meaning};
