//! The order of the search annotations of a static tree.

use super::build;
use crate::diagnostics::Span;
use crate::syntax::ast::Expr;

/// Every annotation always runs, so each must do nothing outside its own branch. Those in exclusive branches may then
/// come in any order, which is what lets choice variables be shared.
#[derive(Default)]
pub struct Schedule {
    /// For each choice variable, and for the end, what comes just before it.
    before: Vec<Vec<Step>>,
}

pub enum Step {
    Enumerate(Expr),
    Search(Expr),
}

impl Schedule {
    pub fn push(&mut self, slot: usize, step: Step) {
        if self.before.len() <= slot {
            self.before.resize_with(slot + 1, Vec::new);
        }
        self.before[slot].push(step);
    }

    pub fn finish(self, choices: Vec<Expr>, span: Span) -> Vec<Expr> {
        let (mut searches, mut run, mut before) = (Vec::new(), Vec::new(), self.before.into_iter());
        let end_run = |run: &mut Vec<Expr>| (!run.is_empty()).then(|| build::enumeration(std::mem::take(run), span));
        for choice in choices.into_iter().map(Some).chain([None]) {
            for step in before.next().unwrap_or_default().into_iter().chain(choice.map(Step::Enumerate)) {
                match step {
                    Step::Enumerate(variable) => run.push(variable),
                    Step::Search(search) => searches.extend(end_run(&mut run).into_iter().chain([search])),
                }
            }
        }
        searches.extend(end_run(&mut run));
        searches
    }
}
