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

pub use input::{Input, Inputs};
pub use library::{CHUFFED, SOLVER_INCLUDES, include_for, library_text};
pub use loader::load;
pub use program::{Program, UserFile};
