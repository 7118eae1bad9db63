//! Gathers a program from the user's files, the files that they include, the data and the bundled library.

mod decode;
mod flatzinc;
mod input;
mod json;
mod json_keys;
mod json_table;
mod library;
mod loader;
mod program;

pub use input::{Input, Inputs};
pub use library::{CHUFFED, include_for, library_text};
pub use loader::load;
pub use program::{Program, UserFile};
