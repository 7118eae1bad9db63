//! Reads the values that a Rust program gives as data. They become nodes of the syntax tree without ever being text.

mod arrays;
mod given;
mod reader;

pub use given::Given;
