//! The answers to an editor's requests. Each is given the file in question, followed by the rest of its program.

mod completion;
mod definition;
mod description;
mod hover;
mod outline;

pub use completion::completions;
pub use definition::definitions;
pub use hover::hover;
pub use outline::outline;
