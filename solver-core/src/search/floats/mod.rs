//! Search over floats: bounds from the linear program at each node, splitting, and the point that ends a branch.

mod bounding;
mod completion;
mod integers;
mod locating;
mod sightings;
mod splitting;

pub use completion::{Floats, with_floats};
pub use splitting::split_floats;
