//! Short ways to write the expressions and items that the encoder makes.

use std::rc::Rc;

use crate::diagnostics::Span;
use crate::eval::{Ordinal, Set};
use crate::int_set::IntSet;
use crate::syntax::ast::{
    BinaryOp, Declaration, Expr, ExprKind, If, Inst, Item, ItemKind, Name, TypeInst, TypeKind, UnaryOp,
};

/// A name that is looked up only once.
macro_rules! name {
    ($text:literal) => {{
        use $crate::syntax::ast::Name;
        static NAME: std::sync::LazyLock<Name> = std::sync::LazyLock::new(|| Name::new($text));
        *NAME
    }};
}
pub(super) use name;

pub fn binary(left: Expr, operator: BinaryOp, right: Expr) -> Expr {
    let span = right.span;
    Expr::binary(operator, left, right, span)
}

pub fn compare(left: Expr, operator: BinaryOp, number: i64) -> Expr {
    let span = left.span;
    binary(left, operator, Expr::int(number, span))
}

/// `consequence`, if there is no condition.
pub fn implied(condition: Option<Expr>, consequence: Expr) -> Expr {
    condition.into_iter().fold(consequence, |consequence, condition| binary(condition, BinaryOp::Implies, consequence))
}

pub fn both(left: Option<Expr>, right: Expr) -> Expr {
    left.into_iter().fold(right, |right, left| binary(left, BinaryOp::And, right))
}

/// The negation of a guard, all of whose parts are defined.
pub fn negation(condition: Expr) -> Expr {
    match &condition.kind {
        ExprKind::Binary(BinaryOp::Equal, sides) => binary(sides[0].clone(), BinaryOp::NotEqual, sides[1].clone()),
        _ => Expr::unary(UnaryOp::Not, condition.clone(), condition.span),
    }
}

/// `yes`, if there is no condition.
pub fn choose(condition: Option<Expr>, yes: Expr, no: i64) -> Expr {
    let Some(condition) = condition else { return yes };
    let span = yes.span;
    Expr::new(
        ExprKind::If(Rc::new(If { branches: vec![(condition, yes)], otherwise: Some(Expr::int(no, span)) })),
        span,
    )
}

pub fn set(members: &IntSet, span: Span) -> Expr {
    Set { members: members.clone(), ordinal: Ordinal::Int }.to_expr(span)
}

/// One search, or a `seq_search` of any other number.
pub fn sequence(mut searches: Vec<Expr>, span: Span) -> Expr {
    if searches.len() == 1 {
        searches.swap_remove(0)
    } else {
        Expr::call(name!("seq_search"), vec![Expr::array(searches, span)], span)
    }
}

/// The annotations of the fixed enumeration: in order, least value first.
pub const ENUMERATION: [&str; 3] = ["input_order", "indomain_min", "complete"];

pub fn enumeration(variables: Vec<Expr>, span: Span) -> Expr {
    let how = ENUMERATION.map(|name| Expr::identifier(name, span));
    Expr::call(name!("int_search"), [Expr::array(variables, span)].into_iter().chain(how).collect(), span)
}

pub fn integers(domain: &IntSet, span: Span) -> TypeKind {
    if *domain == IntSet::all() { TypeKind::Int } else { TypeKind::Domain(set(domain, span)) }
}

pub fn variable(kind: TypeKind, name: Name, annotations: Vec<Expr>, value: Option<Expr>, span: Span) -> Item {
    let declaration = Declaration { type_inst: TypeInst::new(Inst::Var, kind, span), name, annotations, value, span };
    Item { kind: ItemKind::Declaration(Rc::new(declaration)), span }
}
