//! Gates: Booleans that the search makes true as it passes. What a gate implies has no effect before that.

use std::rc::Rc;

use super::build::name;
use super::guard::Guard;
use super::output::Output;
use crate::diagnostics::Span;
use crate::syntax::ast::{Expr, TypeKind};

/// Along a path, a greater gate is passed later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct GateId(usize);

struct Gate {
    guard: Rc<Guard>,
    /// A gate gets its variable when something first waits for it.
    variable: Option<Expr>,
}

#[derive(Default)]
pub struct Gates(Vec<Gate>);

impl Gates {
    pub fn add(&mut self, guard: &Rc<Guard>) -> GateId {
        self.0.push(Gate { guard: guard.clone(), variable: None });
        GateId(self.0.len() - 1)
    }

    pub fn variable(&mut self, gate: GateId, output: &mut Output<'_>, span: Span) -> Expr {
        self.0[gate.0].variable.get_or_insert_with(|| output.variable("gate", TypeKind::Bool, false, span)).clone()
    }

    /// The gate is passed only where this holds.
    pub fn guard(&self, gate: GateId) -> &Rc<Guard> {
        &self.0[gate.0].guard
    }

    /// The step that opens it, unless nothing waits for it.
    pub fn opening(&self, gate: GateId) -> Option<Expr> {
        let variable = self.0[gate.0].variable.clone()?;
        Some(Expr::call(name!("clpzinc_reach"), vec![variable.clone()], variable.span))
    }
}
