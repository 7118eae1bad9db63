//! A recorded tree as a picture.
//!
//! [`tree`] gives the nodes as they are drawn, [`folding`] chooses those that a picture has room for, and [`layout`]
//! places them.

mod dot;
mod folding;
mod layout;
mod legend;
mod shapes;
mod style;
mod svg;
mod tree;

pub use dot::dot;
pub use folding::ranking;
pub use style::{Look, Mark, census};
pub use svg::{Size, svg};
pub use tree::Tree;
