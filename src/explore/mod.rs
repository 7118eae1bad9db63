//! Seeing what a strategy does.
//!
//! 1. [`words`] says what a node of the kernel's search means in the terms of the user's program.
//! 2. [`onlooker`] is shown each node, and passes it on to the [`trace`], the [`progress`] counts or the [`record`].
//! 3. [`draw`] and [`page`] turn a recording into a picture or a page, and [`comparison`] sets runs side by side.

pub mod comparison;
pub mod draw;
mod onlooker;
mod pace;
pub mod page;
mod progress;
mod record;
mod trace;
mod words;

pub use onlooker::{Onlooker, Watch};
pub use progress::Progress;
pub use record::{Kind, Recording};
