//! Each constraint beside its definition.

mod arithmetic;
mod combinatorial;
mod logic;
mod scheduling;
