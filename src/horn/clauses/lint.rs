//! Warnings about clauses that are valid but probably not what was meant.

use rustc_hash::FxHashMap;

use super::program::Sources;
use crate::diagnostics::{Diagnostic, Span};
use crate::eval::{Oracle, Origin};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, GoalOp, Name};

pub fn lint(sources: Sources<'_>, oracle: &dyn Oracle) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let clauses = sources.clauses.iter().map(|clause| (&clause.arguments[..], clause.body.as_ref()));
    for (head, body) in clauses.chain(sources.goal.map(|goal| (&[][..], Some(&goal.body)))) {
        let mut occurrences: FxHashMap<Name, (Span, usize)> = FxHashMap::default();
        for expr in head.iter().chain(body) {
            expr.for_each_descendant(|inner| match &inner.kind {
                ExprKind::LogicalVariable(name) => occurrences.entry(*name).or_insert((inner.span, 0)).1 += 1,
                ExprKind::Goal(GoalOp::Disjunction, sides) => warnings.extend(prolog_conditional(&sides[0])),
                _ => {}
            });
        }
        let mut singletons: Vec<_> = occurrences.into_iter().filter(|&(_, (_, count))| count == 1).collect();
        singletons.sort_by_key(|&(_, (span, _))| span);
        warnings.extend(singletons.into_iter().filter_map(|(name, (span, _))| singleton(name, span, oracle)));
    }
    warnings
}

/// The mend for a logical variable that has the name of one of the model's declarations.
pub fn quoting_help(name: Name, oracle: &dyn Oracle) -> Option<String> {
    (oracle.declaration(name) == Some(Origin::Model))
        .then(|| format!("a capitalised name is a logical variable here; write '{name}' for the model's {name}"))
}

fn singleton(name: Name, span: Span, oracle: &dyn Oracle) -> Option<Diagnostic> {
    let help = quoting_help(name, oracle)
        .or_else(|| (!name.starts_with('_')).then(|| format!("write `_` or `_{name}` if its value does not matter")))?;
    Some(Diagnostic::warning(span, format!("the logical variable `{name}` is used only once")).with_help(help))
}

/// `C -> T ; E`, where `C` and `T` may both be conjunctions.
fn prolog_conditional(mut left: &Expr) -> Option<Diagnostic> {
    let is_implication = |goal: &Expr| matches!(goal.kind, ExprKind::Binary(BinaryOp::Implies, _));
    while let ExprKind::Goal(GoalOp::Conjunction, sides) = &left.kind {
        left = if is_implication(&sides[0]) { &sides[0] } else { &sides[1] };
    }
    is_implication(left).then(|| {
        Diagnostic::warning(
            left.span,
            "`->` is MiniZinc's implication, so `(C -> T ; E)` is a choice of two constraints",
        )
        .with_help("for Prolog's conditional, write `if C then T else E endif`")
    })
}
