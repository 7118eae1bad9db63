//! A recorded tree as a picture.

mod dot;
mod layout;
mod style;
mod svg;

pub use dot::dot;
pub use svg::svg;
