//! Evaluates a program's goal.

use super::state::Machine;
use crate::diagnostics::{Diagnostic, Result};
use crate::eval::Oracle;
use crate::horn::clauses::{Program, Sources, lint};
use crate::horn::tree::{Node, NodeKind, Strategy};
use crate::syntax::ast::Method;

/// `method` is that of the model's solve item. Without `max_steps`, the limit grows with the model.
pub fn evaluate_goal(
    sources: Sources<'_>,
    method: &Method,
    oracle: &mut dyn Oracle,
    max_steps: Option<u64>,
) -> Result<Strategy> {
    let mut warnings = lint(sources, oracle);
    let program = Program::new(sources, method, oracle)?;
    let mut machine = Machine::new(&program, oracle, method, max_steps);
    let goal = machine.instantiate(&program.goal.body, &mut vec![None; program.goal.slots]);
    let tree = goal.and_then(|goal| machine.tree_of(goal, None)).map_err(|error| machine.with_calls(error))?;
    if let [Node { kind: NodeKind::Fail, span, .. }] = tree[..] {
        warnings.push(Diagnostic::warning(span, "the goal fails at compile time, so the model has no solution"));
    }
    Ok(Strategy { tree, generated: machine.generated, objective: machine.objective, warnings })
}
