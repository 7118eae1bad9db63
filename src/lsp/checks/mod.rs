//! The errors and warnings of the open files.

mod compiler;
mod judgement;
mod schedule;
mod translation;

pub use schedule::{Checks, Finished};
