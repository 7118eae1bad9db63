//! The annotations and the clauses that the encoder emits, as patterns.

use crate::flat::{Annotation, Argument, Body, Comparison, Constraint, FlatModel, Literal, VarId};

/// The name and the arguments of a member of a `seq_search`.
pub(super) fn call(member: &Argument) -> Option<(&str, &[Argument])> {
    if let Argument::Annotation(inner) = member { Some((&inner.name, &inner.arguments)) } else { None }
}

pub(super) fn members(annotation: &mut Annotation) -> Option<&mut Vec<Argument>> {
    match (&*annotation.name, &mut annotation.arguments[..]) {
        ("seq_search", [Argument::Array(members)]) => Some(members),
        _ => None,
    }
}

pub(super) fn member(name: &str, arguments: Vec<Argument>) -> Argument {
    Argument::Annotation(Box::new(Annotation { name: name.into(), arguments }))
}

/// The guard of a `clpzinc_when`.
pub(super) fn guard(member: &Argument, model: &FlatModel) -> Option<Literal> {
    match call(member)? {
        ("clpzinc_when", &[Argument::Var(variable), _]) => Some(canonical(Literal::is_true(variable), model)),
        ("clpzinc_when", &[Argument::Literal(literal), _]) => Some(canonical(literal, model)),
        _ => None,
    }
}

/// The searches that a `clpzinc_when` guards, as a list.
pub(super) fn guarded(when: &mut Argument) -> &mut Vec<Argument> {
    let Argument::Annotation(when) = when else { unreachable!("it has a guard") };
    let body = &mut when.arguments[1];
    if !matches!(call(body), Some(("seq_search", [Argument::Array(_)]))) {
        let only = std::mem::replace(body, Argument::Bool(false));
        *body = member("seq_search", vec![Argument::Array(vec![only])]);
    }
    let Argument::Annotation(sequence) = body else { unreachable!("it is a `seq_search`") };
    members(sequence).expect("it is a `seq_search`")
}

/// The one spelling of a literal that tells the least value of a variable from the others, or the greatest.
pub(super) fn canonical(literal: Literal, model: &FlatModel) -> Literal {
    let Literal::Atom(atom) = literal else { return literal };
    let (min, max) = model.variable(atom.var).domain.bounds();
    match atom.comparison {
        Comparison::Eq if atom.value == min => Literal::new(atom.var, Comparison::Le, min),
        Comparison::Eq if atom.value == max => Literal::new(atom.var, Comparison::Ge, max),
        Comparison::Ne => !canonical(!literal, model),
        _ => literal,
    }
}

/// The literals of a clause of exactly two, its guards among them, in order.
pub(super) fn binary_clause(constraint: &Constraint, model: &FlatModel) -> Option<[Literal; 2]> {
    let Body::Clause(literals) = &constraint.body else { return None };
    let clause = match (&constraint.guards[..], &literals[..]) {
        (&[guard], &[literal]) => [!guard, literal],
        ([], &[first, second]) => [first, second],
        _ => return None,
    };
    Some(in_order(clause.map(|literal| canonical(literal, model))))
}

pub(super) fn in_order([first, second]: [Literal; 2]) -> [Literal; 2] {
    [first.min(second), first.max(second)]
}

/// The variable that an indexical fixes.
pub(super) fn read_target(name: &str, arguments: &[Argument]) -> Option<VarId> {
    match arguments {
        [Argument::Var(target), _, ..] if name.starts_with("indexical_") => Some(*target),
        _ => None,
    }
}
