//! Handles on variables: views of them, and atoms that speak of them. None of these holds any state.

mod atom;
mod slot;
mod view;

pub use atom::Atom;
pub(crate) use atom::Relation;
pub use slot::MAX_VALUE;
pub(crate) use slot::Slot;
pub use view::View;
