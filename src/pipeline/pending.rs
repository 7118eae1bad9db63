//! Placeholders with the signatures of the stages that are still to be joined up.
#![allow(unused_variables, dead_code)]

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::flat::FlatModel;
use crate::syntax::ast::Item;

pub fn missing<T>(stage: &str) -> Result<T> {
    Err(Diagnostic::error(Span::NONE, format!("{stage} is not joined up yet")))
}
pub struct Model;
impl Model {
    pub fn check(items: &[Item], library_items: &[Item]) -> Result<Model> {
        Ok(Model)
    }
    pub fn add_items(&mut self, items: &[Item]) -> Result<()> {
        Ok(())
    }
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
#[derive(Clone, Copy, Default)]
pub enum OutputMode {
    #[default]
    Item,
    Dzn,
    Json,
}
#[derive(Clone, Copy, Default)]
pub struct OutputOptions {
    pub mode: OutputMode,
    pub objective: bool,
}
pub struct SolutionPrinter;
impl SolutionPrinter {
    pub fn text(&mut self, values: &[i64]) -> Result<String> {
        missing("output")
    }
    pub fn sections(&mut self, values: &[i64]) -> Result<Vec<(String, String)>> {
        missing("output")
    }
}
pub struct Flattened {
    pub flat: FlatModel,
    pub printer: SolutionPrinter,
    pub warnings: Vec<Diagnostic>,
}
pub fn flatten(model: &Model, options: OutputOptions) -> Result<Flattened> {
    missing("the flattener")
}
