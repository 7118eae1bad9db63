//! Each constraint beside its definition.

mod arithmetic;
mod combinatorial;
mod formulas;
mod logic;
mod scheduling;
