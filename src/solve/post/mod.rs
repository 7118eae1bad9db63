//! The flat model on the kernel.
//!
//! 1. `survey` reads the whole model for what is worth knowing about each variable.
//! 2. `variables` makes a view for each flat variable, and a kernel variable only where `images` finds no other to view.
//! 3. `matrices` posts accesses to fixed matrices, each of which is two flat constraints.
//! 4. `poster` posts each other constraint, dormant if a gate guards it, and hands the native globals to `globals`
//!    and the constraints on floats to `floats`.
//!    For a free search, `implied` adds to some of those. `overflow` says which products may stop at the end of the range.

mod arguments;
mod floats;
mod globals;
mod images;
mod implied;
mod matrices;
mod overflow;
mod owners;
mod poster;
mod survey;
mod variables;

pub(crate) use overflow::overflow;
pub(crate) use poster::{Posted, post};
