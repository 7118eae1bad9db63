//! Writes a flat model as FlatZinc. Reading it is a job of `model::load`, since FlatZinc is a part of MiniZinc.

mod annotations;
mod basic;
mod constraints;
mod floats;
mod text;
mod variables;
mod write;

pub use write::write;
