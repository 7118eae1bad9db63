//! Tasks that share a resource, and rectangles that share a plane.

mod cumulative;
mod diffn;
mod disjunctive;
mod energy;
mod orders;
mod profile;
mod resource;
mod task;
mod time_table;

pub use cumulative::cumulative;
pub use diffn::diffn;
pub use disjunctive::{disjunctive, disjunctive_strict};
pub use orders::{order_rectangles, order_tasks};
pub use task::{Rectangle, Task};
