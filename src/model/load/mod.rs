//! Gathers a program from the user's files, the files that they include, the data and the bundled library.

mod decode;
mod input;
mod json;
mod library;
mod loader;
mod program;

pub use input::{Format, Input, Inputs};
pub use library::{include_for, library_text};
pub use loader::load;
pub use program::{Program, UserFile};
