//! Data structures that several propagators share.

mod bit_matrix;
mod components;
mod live;
mod sorting;

pub(super) use bit_matrix::{BitMatrix, has, insert, is_subset, members, remove, unite};
pub(super) use components::Components;
pub(super) use live::{LiveBits, LiveList};
pub(super) use sorting::resort;
