//! Makes the implicit conversions explicit.

use crate::diagnostics::Result;
use crate::model::builtin::Builtin;
use crate::model::check::state::{Checker, Typed};
use crate::model::check::strings::conversion_mend;
use crate::model::ir::{Class, Node, NodeKind};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::Expr;

impl Checker {
    /// Checks an expression that has to be of the type `target`.
    pub(super) fn expect(&mut self, expr: &Expr, target: &Type) -> Result<Node> {
        self.check(expr)?.coerce(target)
    }

    pub(super) fn expect_bool(&mut self, expr: &Expr) -> Result<Node> {
        let typed = self.check(expr)?;
        if typed.ty.kind == Kind::Bool && typed.ty.is_optional {
            // An absent constraint asks for nothing.
            let otherwise = Typed::new(NodeKind::Bool(true), Type::BOOL, expr.span);
            return Ok(self.default_operator(typed, otherwise, expr.span)?.node);
        }
        typed.coerce(&Type::new(true, Kind::Bool))
    }
}

impl Typed {
    /// The node as a `target`, if it can be one.
    pub(super) fn coerce(self, target: &Type) -> Result<Node> {
        match self.ty.conversion_cost(target) {
            Some(_) => Ok(self.convert(target)),
            None => {
                Err(self.mismatch(format_args!("`{target}`")).with_optional_help(conversion_mend(target, &self.ty)))
            }
        }
    }

    /// The node as a `target`, which it is known to convert to.
    pub(super) fn convert(self, target: &Type) -> Node {
        convert(self.node, &self.ty, target)
    }
}

/// Whether values change on the way. As in MiniZinc, the numbers inside a tuple or record are left as they are.
fn changes(from: &Type, to: &Type, counts_numbers: bool) -> bool {
    match (&from.kind, &to.kind) {
        (Kind::Bottom, Kind::Bool | Kind::Int(_)) => from.is_var,
        (Kind::Bool, Kind::Int(_) | Kind::Float) | (Kind::Int(_), Kind::Float) => counts_numbers,
        (Kind::Set(from), Kind::Set(to)) => **to == Kind::Float && **from != Kind::Float,
        (Kind::Set(_), Kind::Array(_)) => true,
        (Kind::Array(from), Kind::Array(to)) => changes(&from.element, &to.element, counts_numbers),
        (Kind::Struct(from), Kind::Struct(to)) => from.fields.iter().zip(&to.fields).any(|(a, b)| changes(a, b, false)),
        _ => false,
    }
}

fn convert(node: Node, from: &Type, to: &Type) -> Node {
    if from.kind == to.kind {
        return node;
    }
    let Node { span, is_fixed, class, .. } = node;
    let kind = match (node.kind, &from.kind, &to.kind) {
        (NodeKind::Bool(value), _, Kind::Int(_)) => NodeKind::Int(i64::from(value)),
        (kind @ NodeKind::Anonymous, _, &Kind::Int(Some(name))) => {
            let number = convert(Node { kind, span, is_fixed, class }, from, &Type::INT);
            let cases = Typed::builtin(Builtin::Cases(name), [], Type::set(to.kind.clone()), span);
            NodeKind::Builtin(Builtin::ToEnum, Box::new([cases.node, number]))
        }
        (NodeKind::Array(elements), Kind::Array(from), Kind::Array(to)) => {
            NodeKind::Array(elements.into_iter().map(|element| convert(element, &from.element, &to.element)).collect())
        }
        (NodeKind::Comprehension(mut comprehension), Kind::Array(from), Kind::Array(to)) => {
            comprehension.body = convert(comprehension.body, &from.element, &to.element);
            NodeKind::Comprehension(comprehension)
        }
        (NodeKind::Struct(fields), Kind::Struct(from), Kind::Struct(to)) => {
            let types = from.fields.iter().zip(&to.fields);
            NodeKind::Struct(
                fields.into_iter().zip(types).map(|(field, (from, to))| convert(field, from, to)).collect(),
            )
        }
        (NodeKind::If(parts), _, _) if from.is_optional && class != Class::Bool => {
            let [condition, then, otherwise] = *parts;
            NodeKind::If(Box::new([condition, convert(then, from, to), convert(otherwise, from, to)]))
        }
        (kind @ NodeKind::Absent, _, _) => kind,
        (kind, _, Kind::Int(_)) if class == Class::Bool => {
            NodeKind::ToInt(Box::new(Node { kind, span, is_fixed, class }))
        }
        (kind, _, _) if changes(from, to, true) => {
            NodeKind::Convert(Box::new((Node { kind, span, is_fixed, class }, to.clone())))
        }
        (kind, _, _) => kind,
    };
    let is_optional = from.is_optional && class == Class::Other;
    Node { is_fixed, ..Node::new(kind, &to.clone().with_optional(is_optional), span) }
}
