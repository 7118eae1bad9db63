//! The argument of a combinator.

use crate::View;
use crate::search::machine::compiler::{Blame, Compiler, free_registers};
use crate::search::machine::numbers::NumberCode;
use crate::search::number::Number;
use crate::search::program::Expr;
use crate::search::protocol::{Layout, Node, Place, Stop};

/// What a combinator can be given as its argument.
pub(crate) trait Prepare: 'static {
    /// Called once, as the step that holds it is laid out.
    fn prepare(self, layout: &mut Layout) -> Evaluator;
}

pub(crate) struct Evaluator {
    code: NumberCode,
    blame: Blame,
    reads_domains: bool,
    registers: Vec<Place>,
}

impl Prepare for Evaluator {
    fn prepare(self, _: &mut Layout) -> Evaluator {
        self
    }
}

impl Compiler<'_> {
    pub fn evaluator(&mut self, expr: &Expr) -> Evaluator {
        self.is_strict = true;
        let code = self.number(expr);
        self.is_strict = false;
        Evaluator { code, blame: self.blame, reads_domains: expr.reads_domains(), registers: free_registers(expr) }
    }
}

impl Evaluator {
    /// For an expression that is in no program.
    pub fn of(expr: &Expr, variables: Vec<View>, layout: &mut Layout) -> Evaluator {
        let mut compiler = Compiler { variables, ..Compiler::default() };
        let evaluator = compiler.evaluator(expr);
        compiler.needs.apply(layout);
        evaluator
    }

    pub fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        // A watcher evaluates its expression before the engine has propagated.
        if self.reads_domains {
            node.propagate()?;
        }
        (self.code)(node).ok_or_else(|| {
            let undefined = || self.blame.error("the argument of a combinator is undefined".into()).into();
            node.halt.take().unwrap_or_else(undefined)
        })
    }

    /// For a watcher, whose node may be deep in other procedures.
    pub fn evaluate_in_scope(&self, node: &mut Node) -> Result<Number, Stop> {
        in_scope(&self.registers, node, |node| self.evaluate(node))
    }
}

/// Runs `work` while these registers have the values that they had at the start of the innermost scope.
#[inline]
pub(crate) fn in_scope<T>(places: &[Place], node: &mut Node, work: impl FnOnce(&mut Node) -> T) -> T {
    if places.is_empty() {
        return work(node);
    }
    let own = node.registers.save(places);
    for (number, value) in node.scopes[node.position.scope].carried.saved.iter().flat_map(|saved| saved.iter()) {
        if own.iter().any(|(wanted, _)| wanted == number) {
            node.registers.set(*number, value.clone());
        }
    }
    let result = work(node);
    node.registers.load(&own);
    result
}
