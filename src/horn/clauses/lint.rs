//! Warnings about clauses that are valid but probably not what was meant.

use rustc_hash::FxHashMap;

use super::program::Sources;
use crate::diagnostics::{Diagnostic, Span, check_stack};
use crate::eval::{Oracle, Origin};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, GoalOp, Name};

pub fn lint(sources: Sources<'_>, oracle: &mut dyn Oracle) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let clauses = sources.clauses.iter().map(|clause| (&clause.arguments[..], clause.body.as_ref(), false));
    for (head, body, is_goal) in clauses.chain(sources.goal.map(|goal| (&[][..], Some(&goal.body), true))) {
        let mut occurrences: FxHashMap<Name, (Span, usize)> = FxHashMap::default();
        for expr in head.iter().chain(body) {
            expr.for_each_descendant(|inner| match &inner.kind {
                ExprKind::LogicalVariable(name) => occurrences.entry(*name).or_insert((inner.span, 0)).1 += 1,
                ExprKind::Goal(GoalOp::Disjunction, sides) => warnings.extend(prolog_conditional(&sides[0])),
                ExprKind::Goal(GoalOp::Identical, sides) => {
                    warnings.extend(meant_as_equation(inner.span, sides, oracle))
                }
                _ => {}
            });
        }
        let mut variables: Vec<_> = occurrences.into_iter().collect();
        tiny_sort::stable::sort_by_key(&mut variables, |&(_, (span, _))| span);
        for (name, (span, count)) in variables {
            // An argument has a value from the caller. `X = 1 ; X = 2` gives it one that nothing reads.
            let is_unread = || {
                head.iter().all(|argument| most_uses(argument, name) == 0)
                    && body.is_some_and(|body| most_uses(body, name) == 1)
            };
            warnings.extend(match quoting_help(name, oracle) {
                _ if count == 1 => singleton(name, span, oracle),
                Some(help) if is_goal || is_unread() => {
                    Some(Diagnostic::warning(span, format!("this `{name}` is not the model's")).with_help(help))
                }
                _ => None,
            });
        }
    }
    warnings
}

/// The mend for a logical variable that has the name of one of the model's declarations.
fn quoting_help(name: Name, oracle: &dyn Oracle) -> Option<String> {
    (oracle.declaration(name) == Some(Origin::Model))
        .then(|| format!("a capitalised name is a logical variable here; write '{name}' for the model's {name}"))
}

/// The same, or the mend for one that has such a name but for its capital.
pub fn model_name_help(name: Name, oracle: &dyn Oracle) -> Option<String> {
    let lowered = Name::new(&name.to_lowercase());
    quoting_help(name, oracle).or_else(|| {
        (oracle.declaration(lowered) == Some(Origin::Model))
            .then(|| format!("a capitalised name is a logical variable here; did you mean the model's `{lowered}`?"))
    })
}

fn singleton(name: Name, span: Span, oracle: &dyn Oracle) -> Option<Diagnostic> {
    let help = model_name_help(name, oracle)
        .or_else(|| (!name.starts_with('_')).then(|| format!("write `_` or `_{name}` if its value does not matter")))?;
    Some(Diagnostic::warning(span, format!("the logical variable `{name}` is used only once")).with_help(help))
}

/// How often a variable stands in one way through the alternatives, at most.
fn most_uses(expr: &Expr, name: Name) -> usize {
    match &expr.kind {
        ExprKind::LogicalVariable(it) => usize::from(*it == name),
        _ if check_stack(expr.span).is_err() => 0,
        ExprKind::Goal(GoalOp::Disjunction, sides) => most_uses(&sides[0], name).max(most_uses(&sides[1], name)),
        _ => {
            let mut uses = 0;
            expr.for_each_child(&mut |child| uses += most_uses(child, name));
            uses
        }
    }
}

/// `x == 2` is an equation in MiniZinc, and in a goal it is false.
fn meant_as_equation(span: Span, sides: &[Expr; 2], oracle: &mut dyn Oracle) -> Option<Diagnostic> {
    let mut fixedness = sides.iter().map(|side| {
        let mut is_closed = true;
        side.for_each_descendant(|inner| is_closed &= !matches!(inner.kind, ExprKind::LogicalVariable(_)));
        Some(is_closed.then(|| oracle.type_of(side).ok())??.is_fixed)
    });
    let (left, right) = (fixedness.next()??, fixedness.next()??);
    (left != right).then(|| {
        Diagnostic::warning(span, "`==` compares two terms as they stand, so this is false")
            .with_help("for a constraint, write `=`")
    })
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
