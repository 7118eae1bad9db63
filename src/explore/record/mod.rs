//! Keeping a search tree, with the domains at each node and the places in the program that made it.

mod domains;
mod places;
mod ranges;
mod recorder;
mod recording;
mod table;

pub use recorder::Recorder;
#[cfg(test)]
pub use recording::Edge;
pub use recording::{Kind, Node, Recording};
