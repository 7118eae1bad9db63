//! Reads data that is not written in MiniZinc as assignments. These formats have too few kinds of value, so each value
//! is read by the type that the model declares for it.

mod axis;
mod cells;
mod columns;
mod elements;
mod excerpt;
mod files;
mod form;
mod grid;
mod heading;
mod json;
mod numerals;
mod schema;
mod sheet;
mod store;
mod values;

pub use excerpt::assignments_to;
pub use files::assignments;
pub use schema::folded;
pub use values::Given;
