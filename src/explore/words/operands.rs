//! What the search annotations label. An operand need not be a variable of the model: it may be an expression, or
//! the copy that confines a variable to one branch.

use rustc_hash::FxHashMap;

use super::outline::{Content, Line};
use crate::diagnostics::Span;
use crate::eval::{Oracle, Value};
use crate::flat::{Annotation, Argument, Literal, VarId};
use crate::solve::search::Sighting;
use crate::syntax::ast::{BinaryOp, Call, Expr, ExprKind};

#[derive(Clone)]
pub struct Operand {
    pub flat: Flat,
    /// The operand, or else the array that has it at `position`.
    pub expr: Expr,
    pub position: Option<usize>,
    /// That of the annotation, unless several label this variable.
    pub span: Span,
    /// The same for its line in the outline of the goal.
    pub line: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Flat {
    Var(VarId),
    /// The search labels a Boolean that it makes for this.
    Literal(Literal),
}

/// Pairs the annotations as they were written with their flat forms, for as far as they have the same shape.
pub fn operands(written: &[Expr], flat: &[Annotation], oracle: &mut dyn Oracle) -> Vec<Operand> {
    let mut found = Vec::new();
    let mut pending: Vec<(&Expr, &Annotation)> = written.iter().zip(flat).collect();
    while let Some((expr, annotation)) = pending.pop() {
        let ExprKind::Call(call) = &expr.kind else { continue };
        match (call.name.as_str(), call.arguments.first(), annotation.arguments.first()) {
            ("int_search" | "bool_search", Some(array), Some(Argument::Array(elements))) => {
                list(original(array), elements, expr.span, &mut found);
            }
            ("set_search", _, Some(Argument::Array(elements))) => {
                if let Some(all) = memberships(call, &annotation.name, oracle).filter(|all| all.len() == elements.len())
                {
                    list(&Expr::array(all, expr.span), elements, expr.span, &mut found);
                }
            }
            (name, ..) if name == &*annotation.name => {
                for (written, flat) in call.arguments.iter().zip(&annotation.arguments) {
                    let (written, flat) = match (&written.kind, flat) {
                        (ExprKind::Array(members), Argument::Array(elements)) => (&members[..], &elements[..]),
                        _ => (std::slice::from_ref(written), std::slice::from_ref(flat)),
                    };
                    pending.extend(written.iter().zip(flat).filter_map(|(member, element)| match element {
                        Argument::Annotation(inner) => Some((member, &**inner)),
                        _ => None,
                    }));
                }
            }
            _ => {}
        }
    }
    found
}

/// Gives each operand the line of the annotation that names it, if only one does. A clause that is called twice has
/// two annotations at one place.
pub fn find_lines(operands: &mut [Operand], lines: &[Line]) {
    let mut named: FxHashMap<String, Option<usize>> = FxHashMap::default();
    for (number, line) in lines.iter().enumerate() {
        let Content::Goal(Expr { kind: ExprKind::Call(call), .. }) = &line.content else { continue };
        let Some(array) = call.arguments.first().filter(|_| call.name.ends_with("_search")).map(original) else {
            continue;
        };
        let members =
            if let ExprKind::Array(members) = &array.kind { &members[..] } else { std::slice::from_ref(array) };
        for member in members {
            named.entry(member.to_string()).or_insert(Some(number)).take_if(|line| *line != number);
        }
    }
    if !named.is_empty() {
        operands.iter_mut().for_each(|it| it.line = named.get(&it.expr.to_string()).copied().flatten());
    }
}

/// One operand for each variable of the kernel that has any.
pub fn by_kernel_variable(operands: Vec<Operand>, sighting: &Sighting<'_>) -> FxHashMap<usize, Operand> {
    let mut stand_ins: FxHashMap<Literal, Vec<usize>> = FxHashMap::default();
    for (literal, view) in sighting.stand_ins {
        stand_ins.entry(*literal).or_default().push(view.variable());
    }
    let mut distinct: FxHashMap<usize, Operand> = FxHashMap::default();
    for operand in operands {
        let keys = match operand.flat {
            Flat::Var(var) => &[sighting.views[var.index()].variable()][..],
            Flat::Literal(literal) => stand_ins.get(&literal).map_or(&[][..], Vec::as_slice),
        };
        for &key in keys {
            let kept = distinct.entry(key).or_insert_with(|| operand.clone());
            if kept.span != operand.span {
                kept.span = Span::NONE;
            }
            kept.line.take_if(|line| Some(*line) != operand.line);
        }
    }
    distinct
}

fn list(array: &Expr, elements: &[Argument], span: Span, found: &mut Vec<Operand>) {
    for (position, element) in elements.iter().enumerate() {
        let flat = match *element {
            Argument::Var(var) => Flat::Var(var),
            Argument::Literal(literal) => Flat::Literal(literal),
            _ => continue,
        };
        let (expr, position) = match &array.kind {
            ExprKind::Array(members) if members.len() == elements.len() => (members[position].clone(), None),
            _ => (array.clone(), Some(position)),
        };
        found.push(Operand { flat, expr, position, span, line: None });
    }
}

/// The tests `value in set` that a `set_search` comes to, in the order of the annotation that it became.
fn memberships(search: &Call, flat_name: &str, oracle: &mut dyn Oracle) -> Option<Vec<Expr>> {
    let [array, _, choice, ..] = &search.arguments[..] else { return None };
    let (array, span) = (original(array), array.span);
    let sets = match &array.kind {
        ExprKind::Array(sets) => sets.to_vec(),
        _ => {
            let [indices] = &oracle.index_sets(array).ok()?[..] else { return None };
            indices.values().map(|index| Expr::access(array.clone(), vec![index.to_expr(span)], span)).collect()
        }
    };
    let mut tests = Vec::new();
    for set in sets {
        let Ok(Value::Set(possible)) = oracle.value(&Expr::call("ub", vec![set.clone()], span)) else { return None };
        let first = tests.len();
        tests.extend(possible.values().map(|value| Expr::binary(BinaryOp::In, value.to_expr(span), set.clone(), span)));
        if flat_name == "bool_search"
            && matches!(choice.kind, ExprKind::Identifier(name) if name.ends_with("domain_max"))
        {
            tests[first..].reverse();
        }
    }
    Some(tests)
}

/// An array without the calls that copy it or change its indices.
fn original(mut array: &Expr) -> &Expr {
    while let ExprKind::Call(call) = &array.kind
        && let ("array1d" | "clpzinc_ints_if" | "clpzinc_bools_if" | "clpzinc_sets_if", Some(inner)) =
            (call.name.as_str(), call.arguments.last())
    {
        array = inner;
    }
    array
}
