//! Placeholders with the signatures of the stages that are still to be joined up.
#![allow(unused_variables, dead_code)]

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::syntax::ast::Item;

pub fn missing<T>(stage: &str) -> Result<T> {
    Err(Diagnostic::error(Span::NONE, format!("{stage} is not joined up yet")))
}
pub enum Needs {
    Stock,
    Indexicals,
    Kernel(String, Span),
}
pub struct Encoding {
    pub items: Vec<Item>,
    pub needs: Needs,
    pub warnings: Vec<Diagnostic>,
}
