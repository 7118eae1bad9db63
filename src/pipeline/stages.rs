//! Calls each stage in turn, and passes on its warnings.

use super::pending::{Encoding, Needs, missing};
use super::self_contained::ModelText;
use crate::diagnostics::{Diagnostic, Result, SourceMap, Span};
use crate::flatten::{Flattened, OutputOptions, flatten};
use crate::model::Model;
use crate::model::load::{Inputs, Program, load};
use crate::syntax::ast::Item;

/// One run over one program: the texts that it has read, and where its warnings go.
pub struct Session<'a> {
    pub sources: SourceMap,
    pub max_steps: Option<u64>,
    pub on_warning: &'a dyn Fn(&Diagnostic, &SourceMap),
}

/// A program as one MiniZinc model: the user's items, and those that the goal has become.
pub struct Compiled {
    pub program: Program,
    pub model: Model,
    /// Empty without a goal. Otherwise the last is the solve item.
    pub generated: Vec<Item>,
    pub needs: Needs,
}

impl Compiled {
    pub fn text(&self, sources: &SourceMap) -> ModelText {
        ModelText::new(&self.program, &self.generated, sources)
    }

    /// What a fault in the search is laid at.
    pub fn search_span(&self) -> Span {
        let goal = self.program.goal.as_ref().map(|goal| goal.span);
        goal.or(self.program.solve().map(|(_, span)| span)).unwrap_or_default()
    }
}

impl Session<'_> {
    pub fn warn(&self, warnings: impl IntoIterator<Item = Diagnostic>) {
        warnings.into_iter().for_each(|warning| (self.on_warning)(&warning, &self.sources));
    }

    pub fn load(&mut self, inputs: &Inputs) -> Result<Program> {
        let mut program = load(inputs, &mut self.sources)?;
        self.warn(program.warnings.drain(..));
        Ok(program)
    }

    /// Checks the types of the model, and the clauses as far as can be done without data.
    pub fn check(&self, program: &Program) -> Result<Model> {
        Model::check(&program.items, &program.library_items)
    }

    pub fn encode(&self, program: &Program, model: &mut Model, portable: bool) -> Result<Encoding> {
        let _ = (model, portable);
        if program.goal.is_none() {
            return Ok(Encoding { items: Vec::new(), needs: Needs::Stock, warnings: Vec::new() });
        }
        missing("the compiler of goals")
    }

    pub fn compile(&self, program: Program, portable: bool) -> Result<Compiled> {
        let mut model = self.check(&program)?;
        let Encoding { items, needs, warnings } = self.encode(&program, &mut model, portable)?;
        self.warn(warnings);
        model.add_items(&items)?;
        Ok(Compiled { program, model, generated: items, needs })
    }

    /// The goal's and/or tree as text.
    pub fn tree(&self, program: &Program, portable: bool) -> Result<String> {
        let _ = (program, portable);
        missing("the compiler of goals")
    }

    pub fn flatten(&self, compiled: &Compiled, output: OutputOptions) -> Result<Flattened> {
        let mut flattened = flatten(&compiled.model, output)?;
        self.warn(flattened.warnings.drain(..));
        Ok(flattened)
    }
}
