//! Tasks that share a resource, and rectangles that share a plane.

mod cumulative;
mod diffn;
mod disjunctive;
mod energy;
mod profile;
mod resource;
mod task;
mod time_table;

pub use cumulative::cumulative;
pub use diffn::{Rectangle, diffn};
pub use disjunctive::{disjunctive, disjunctive_strict};
pub use task::Task;
