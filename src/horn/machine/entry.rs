//! Evaluates a program's goal, or only checks its clauses.

use super::state::Machine;
use crate::diagnostics::{Diagnostic, Result};
use crate::eval::Oracle;
use crate::horn::clauses::{Program, Sources, lint};
use crate::horn::rereads::find_reread;
use crate::horn::terms::Scope;
use crate::horn::tree::{Node, NodeKind, Strategy};
use crate::syntax::ast::{Expr, ExprKind, GoalOp, Method};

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
    let tree = match goal.and_then(|goal| machine.tree_of(goal, None)) {
        Ok(tree) => tree,
        Err(error) => {
            // What the clauses show by themselves is often the cause, or would be the error of the next run.
            let error = machine.with_calls(error);
            let mut others = unknown_calls(sources, &mut machine);
            others.append(&mut warnings);
            others.retain(|other| !error.points_at(other.span()));
            return Err(error.with_others(others));
        }
    };
    if let [Node { kind: NodeKind::Fail, span, .. }] = tree[..] {
        Diagnostic::all(machine.suspicions.drain(..))?;
        let warning = Diagnostic::warning(span, "the goal fails at compile time, so the model has no solution");
        warnings.push(machine.with_bad_access(warning));
    }
    let reread = find_reread(&tree, &machine.reads);
    if let Some((span, subject)) = reread.filter(|_| machine.objective.is_some() || !matches!(method, Method::Satisfy))
    {
        let message =
            format!("`{}` is read again here, after the objective's bound may have narrowed it", machine.show(subject));
        warnings.push(
            Diagnostic::warning(span, message)
                .with_note("values can then fall between the alternatives, and the last solution need not be optimal")
                .with_help("read it once before the choice: `M = min(X), (X = M ; X > M)`"),
        );
    }
    let reads_again = reread.is_some();
    warnings
        .extend(machine.suspicions.into_iter().map(|slip| slip.into_warning().with_note("so this alternative fails")));
    Ok(Strategy { tree, generated: machine.generated, objective: machine.objective, reads_again, warnings })
}

/// Finds what can be found without data: calls of predicates that do not exist. Gives the warnings.
pub fn check_clauses(sources: Sources<'_>, oracle: &mut dyn Oracle) -> Result<Vec<Diagnostic>> {
    let warnings = lint(sources, oracle);
    let program = Program::new(sources, &Method::Satisfy, oracle)?;
    let mut machine = Machine::new(&program, oracle, &Method::Satisfy, None);
    Diagnostic::all(unknown_calls(sources, &mut machine)).map(|()| warnings)
}

fn unknown_calls(sources: Sources<'_>, machine: &mut Machine<'_>) -> Vec<Diagnostic> {
    let bodies = sources.clauses.iter().flat_map(|clause| &clause.body).chain(sources.goal.map(|goal| &goal.body));
    let (mut goals, mut errors): (Vec<&Expr>, _) = (bodies.rev().collect(), Vec::new());
    while let Some(goal) = goals.pop() {
        let (name, arity) = match &goal.kind {
            ExprKind::Identifier(name) => (*name, 0),
            ExprKind::Call(call) if call.named_arguments.is_empty() => (call.name, call.arguments.len()),
            ExprKind::Goal(GoalOp::Conjunction | GoalOp::Disjunction, _)
            | ExprKind::NotProvable(_)
            | ExprKind::If(_) => {
                let first = goals.len();
                goal.for_each_child(&mut |inner| goals.push(inner));
                goals[first..].reverse();
                continue;
            }
            _ => continue,
        };
        if machine.find_callee(name, arity, Scope::Program).is_none() {
            machine.context.site = goal.span;
            errors.push(machine.unknown_predicate(name, arity));
        }
    }
    errors
}
