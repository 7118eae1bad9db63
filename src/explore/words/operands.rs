//! What the search annotations label. An operand need not be a variable of the model: it may be an expression, or
//! the copy that confines a variable to one branch.

use rustc_hash::FxHashMap;

use crate::diagnostics::Span;
use crate::flat::{Annotation, Argument, Literal, VarId};
use crate::syntax::ast::{Expr, ExprKind};

pub struct Operand {
    pub var: VarId,
    /// When a Boolean operand is true.
    pub literal: Option<Literal>,
    /// The operand, or else the array that has it at `position`.
    pub expr: Expr,
    pub position: Option<usize>,
    /// That of the annotation, unless several label this variable.
    pub span: Span,
}

/// Pairs the annotations as they were written with their flat forms, for as far as they have the same shape.
pub fn operands(written: &[Expr], flat: &[Annotation]) -> Vec<Operand> {
    let mut found = Vec::new();
    let mut pending: Vec<(&Expr, &Annotation)> = written.iter().zip(flat).collect();
    while let Some((expr, annotation)) = pending.pop() {
        let ExprKind::Call(call) = &expr.kind else { continue };
        if call.name.as_str() != &*annotation.name {
            continue;
        }
        for (position, (written, flat)) in call.arguments.iter().zip(&annotation.arguments).enumerate() {
            match (&written.kind, flat) {
                (_, Argument::Array(elements))
                    if position == 0 && matches!(&*annotation.name, "int_search" | "bool_search") =>
                {
                    list(original(written), elements, expr.span, &mut found);
                }
                (_, Argument::Annotation(inner)) => pending.push((written, inner)),
                (ExprKind::Array(members), Argument::Array(elements)) => {
                    pending.extend(members.iter().zip(elements).filter_map(|(member, element)| match element {
                        Argument::Annotation(inner) => Some((member, &**inner)),
                        _ => None,
                    }));
                }
                _ => {}
            }
        }
    }
    found
}

/// One operand for each key.
pub fn by_key(operands: Vec<Operand>, key: impl Fn(VarId) -> usize) -> FxHashMap<usize, Operand> {
    let mut distinct: FxHashMap<usize, Operand> = FxHashMap::default();
    for operand in operands {
        let span = operand.span;
        let kept = distinct.entry(key(operand.var)).or_insert(operand);
        if kept.span != span {
            kept.span = Span::NONE;
        }
    }
    distinct
}

fn list(array: &Expr, elements: &[Argument], span: Span, found: &mut Vec<Operand>) {
    for (position, element) in elements.iter().enumerate() {
        let (var, literal) = match *element {
            Argument::Var(var) => (var, None),
            Argument::Literal(literal @ Literal::Atom(atom)) => (atom.var, Some(literal)),
            _ => continue,
        };
        let (expr, position) = match &array.kind {
            ExprKind::Array(members) if members.len() == elements.len() => (members[position].clone(), None),
            _ => (array.clone(), Some(position)),
        };
        found.push(Operand { var, literal, expr, position, span });
    }
}

/// An array without the calls that copy it or change its indices.
fn original(mut array: &Expr) -> &Expr {
    while let ExprKind::Call(call) = &array.kind
        && let ("array1d" | "clpzinc_ints_if" | "clpzinc_bools_if", Some(inner)) =
            (call.name.as_str(), call.arguments.last())
    {
        array = inner;
    }
    array
}
