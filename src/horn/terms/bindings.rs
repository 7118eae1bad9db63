//! The values of logical variables, and the trail that undoes them.

use super::term::{Term, VariableId};
use crate::diagnostics::Span;
use crate::syntax::ast::Name;

/// A length of the trail.
pub type Mark = usize;

struct Cell {
    value: Option<Term>,
    /// How long the trail was when the variable was made.
    birth: u32,
    name: Name,
    span: Span,
}

/// Variables are never reused, so that their numbers tell their ages.
#[derive(Default)]
pub struct Bindings {
    cells: Vec<Cell>,
    trail: Vec<VariableId>,
}

impl Bindings {
    pub fn fresh(&mut self, name: Name, span: Span) -> Term {
        let variable = self.next_variable();
        self.cells.push(Cell { value: None, birth: self.trail.len() as u32, name, span });
        Term::Variable(variable)
    }

    /// Every variable made so far is less than this one.
    pub fn next_variable(&self) -> VariableId {
        VariableId(self.cells.len() as u32)
    }

    fn cell(&self, variable: VariableId) -> &Cell {
        &self.cells[variable.0 as usize]
    }

    /// The name and the place of the variable in its clause.
    pub fn origin(&self, variable: VariableId) -> (Name, Span) {
        (self.cell(variable).name, self.cell(variable).span)
    }

    pub fn value(&self, variable: VariableId) -> Option<&Term> {
        self.cell(variable).value.as_ref()
    }

    /// Follows bound variables to an unbound one or to another kind of term.
    pub fn follow<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Term::Variable(variable) = term
            && let Some(value) = self.value(*variable)
        {
            term = value;
        }
        term
    }

    pub fn bind(&mut self, variable: VariableId, value: Term) {
        self.cells[variable.0 as usize].value = Some(value);
        self.trail.push(variable);
    }

    pub fn mark(&self) -> Mark {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: Mark) {
        for variable in self.trail.drain(mark..) {
            self.cells[variable.0 as usize].value = None;
        }
    }

    pub fn bound_since(&self, mark: Mark) -> &[VariableId] {
        &self.trail[mark..]
    }

    /// The variables bound since this one was made. It must have been made in the current branch.
    pub fn bound_since_birth(&self, variable: VariableId) -> &[VariableId] {
        self.trail.get(self.cell(variable).birth as usize..).unwrap_or_default()
    }
}
