//! Gathers a program from the user's files, the files that they include, the data and the bundled library.

mod code_page;
mod data;
mod decode;
mod flatzinc;
mod flatzinc_json;
mod input;
mod json;
mod library;
mod loader;
mod program;
mod sets;
mod sight;
mod undeclared;

pub use data::{assignments_to, folded};
pub use decode::LINE_SEPARATORS;
pub use input::{Input, Inputs, has_extension, identity};
pub use json::looks_like_json;
pub use library::{CHUFFED, SOLVER_INCLUDES, include_for, include_names, library_path, library_text, paths_in};
pub use loader::load;
pub use program::{Program, UserFile};
