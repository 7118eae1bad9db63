//! Values as text, to the character as MiniZinc writes them.

mod charts;
mod dzn;
mod functions;
mod json;
mod show;

pub use dzn::{dzn_assignment, explicit_dzn_assignment};
pub use functions::text_function;
pub use json::{json_solution, show_json};
pub use show::{MOST_LISTED, show};
