//! From text to syntax trees and back.

pub mod ast;
mod name;
mod operator;
