//! The order of the search annotations, in the two forms that a compiled model can take.

use std::rc::Rc;

use super::build::{self, name};
use super::gates::{GateId, Gates};
use super::guard::Guard;
use crate::diagnostics::Span;
use crate::syntax::ast::Expr;

/// For any solver. Every annotation always runs, so each must do nothing outside its own branch.
/// Those in exclusive branches may then come in any order, which is what lets choice variables be shared.
#[derive(Default)]
pub struct Stock {
    /// For each choice variable, and for the end, what comes just before it.
    before: Vec<Vec<StockStep>>,
}

pub enum StockStep {
    Enumerate(Expr),
    Search(Expr),
}

impl Stock {
    pub fn push(&mut self, slot: usize, step: StockStep) {
        if self.before.len() <= slot {
            self.before.resize_with(slot + 1, Vec::new);
        }
        self.before[slot].push(step);
    }

    pub fn finish(self, choices: Vec<Expr>, span: Span) -> Vec<Expr> {
        let (mut searches, mut run, mut before) = (Vec::new(), Vec::new(), self.before.into_iter());
        let end_run = |run: &mut Vec<Expr>| (!run.is_empty()).then(|| build::enumeration(std::mem::take(run), span));
        for choice in choices.into_iter().map(Some).chain([None]) {
            for step in before.next().unwrap_or_default().into_iter().chain(choice.map(StockStep::Enumerate)) {
                match step {
                    StockStep::Enumerate(variable) => run.push(variable),
                    StockStep::Search(search) => searches.extend(end_run(&mut run).into_iter().chain([search])),
                }
            }
        }
        searches.extend(end_run(&mut run));
        searches
    }
}

/// For our own solver, which skips the annotations of other branches.
#[derive(Default)]
pub struct Guarded {
    steps: Vec<(Rc<Guard>, GuardedStep)>,
}

pub enum GuardedStep {
    Open(GateId),
    Run(Expr),
}

impl Guarded {
    pub fn push(&mut self, guard: &Rc<Guard>, step: GuardedStep) {
        self.steps.push((guard.clone(), step));
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// Takes out the steps from `start` on, as they are to be run where `known` holds.
    /// Nothing may wait for their gates afterwards.
    pub fn take(&mut self, start: usize, known: &Rc<Guard>, gates: &Gates) -> Vec<Expr> {
        let mut groups: Vec<(Rc<Guard>, Vec<Expr>)> = Vec::new();
        for (guard, step) in self.steps.drain(start..) {
            let search = match step {
                GuardedStep::Open(gate) => gates.opening(gate),
                GuardedStep::Run(search) => Some(search),
            };
            match groups.last_mut() {
                Some((last, searches)) if Rc::ptr_eq(last, &guard) => searches.extend(search),
                _ => groups.extend(search.map(|search| (guard, vec![search]))),
            }
        }
        let guarded = |(guard, searches): (Rc<Guard>, Vec<Expr>)| match guard.given(known) {
            Some(condition) => vec![when(condition, searches)],
            None => searches,
        };
        groups.into_iter().flat_map(guarded).collect()
    }
}

pub fn when(condition: Expr, searches: Vec<Expr>) -> Expr {
    let span = condition.span;
    Expr::call(name!("clpzinc_when"), vec![condition, build::sequence(searches, span)], span)
}
