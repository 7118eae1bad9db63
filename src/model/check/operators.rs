//! Checks the operators. What they do not mean by themselves, an overload in the model or the library may define.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::int_set::{INFINITY, NEG_INFINITY};
use crate::model::builtin::Builtin;
use crate::model::check::collections::sort_fields;
use crate::model::check::state::{Checker, Typed};
use crate::model::ir::{Declaration, Let, LetItem, Node, NodeKind, Shape};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{BinaryOp, Expr, Name, UnaryOp};

fn boolean(is_var: bool) -> Type {
    Type::new(is_var, Kind::Bool)
}

/// The type that both operands are converted to, if the operator has a meaning of its own for them.
fn operand_type(operator: BinaryOp, left: &Type, right: &Type) -> Option<Type> {
    use BinaryOp::*;
    let joined = left.join(right)?;
    if matches!(operator, Equal | NotEqual) {
        return Some(joined);
    }
    if joined.is_optional {
        return None;
    }
    let kind = match (operator, &joined.kind) {
        (Equivalent | Implies | ImpliedBy | Or | Xor | And, Kind::Bool | Kind::Bottom) => Kind::Bool,
        (Less | LessEqual | Greater | GreaterEqual, kind) if *kind != Kind::Ann => kind.clone(),
        (Add | Subtract | Multiply | Div | Mod | Power, kind) if kind.is_integral() => Kind::Int(None),
        (Add | Subtract | Multiply | Divide | Power, kind) if kind.is_numeric() => Kind::Float,
        (Subset | Superset | Union | Diff | SymDiff | Intersect, Kind::Set(_)) => joined.kind.clone(),
        (Range, Kind::Bool) => Kind::Bool,
        (Range, Kind::Float) if !joined.is_var => Kind::Float,
        (Range | RangeExcludingLow | RangeExcludingHigh | RangeExcludingBoth, kind) if kind.is_integral() => {
            Kind::Int(kind.tag())
        }
        (Concat, Kind::String) => Kind::String,
        (Concat, Kind::Array(_)) => joined.kind.clone(),
        (Concat, Kind::Set(_)) => joined.set_as_list()?.kind,
        _ => return None,
    };
    Some(Type::new(joined.is_var, kind))
}

/// `operator` on operands of type `ty`, which [`operand_type`] gave.
fn operation(operator: BinaryOp, [left, right]: [Node; 2], ty: Type, span: Span) -> Typed {
    use BinaryOp::*;
    let truth = boolean(ty.is_var);
    let junction = |is_and, operands| Typed { node: Node::junction(is_and, operands, span), ty: truth.clone() };
    let equivalence = |operands| Typed::new(NodeKind::Equivalent(Box::new(operands)), truth.clone(), span);
    match operator {
        And | Or => junction(operator == And, [left, right]),
        Implies => junction(false, [left.negated(), right]),
        ImpliedBy => junction(false, [right.negated(), left]),
        Equivalent => equivalence([left, right]),
        Xor => equivalence([left.negated(), right]),
        Equal if ty.is_plain_bool() => equivalence([left, right]),
        NotEqual if ty.is_plain_bool() => equivalence([left.negated(), right]),
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
            Typed::new(NodeKind::Compare(operator, Box::new([left, right])), truth, span)
        }
        Subset => Typed::builtin(Builtin::Subset, [left, right], truth, span),
        Superset => Typed::builtin(Builtin::Subset, [right, left], truth, span),
        Union | Diff | SymDiff | Intersect => Typed::builtin(Builtin::SetOperation(operator), [left, right], ty, span),
        Range | RangeExcludingLow | RangeExcludingHigh | RangeExcludingBoth => {
            let step = |end: Node, is_excluded, operator| match end.kind {
                NodeKind::Int(INFINITY | NEG_INFINITY) => end,
                _ if is_excluded => {
                    Node::new(NodeKind::Arithmetic(operator, Box::new([end, Node::int(1, span)])), &ty, span)
                }
                _ => end,
            };
            let low = step(left, matches!(operator, RangeExcludingLow | RangeExcludingBoth), Add);
            let high = step(right, matches!(operator, RangeExcludingHigh | RangeExcludingBoth), Subtract);
            Typed::builtin(Builtin::Range, [low, high], Type::set(ty.kind.clone()).var_if(ty.is_var), span)
        }
        Concat => {
            let ty = match ty.as_array() {
                Some(array) => Type::array([&[None], &array.dimensions[1..]].concat(), array.element.clone()),
                None => ty,
            };
            let spliced = |node: Node| match node.kind {
                NodeKind::Builtin(Builtin::Concatenate, parts) => parts.into_vec(),
                _ => vec![node],
            };
            let mut parts = spliced(left);
            parts.extend(spliced(right));
            Typed::builtin(Builtin::Concatenate, parts, ty, span)
        }
        _ => Typed::new(NodeKind::Arithmetic(operator, Box::new([left, right])), ty, span),
    }
}

/// The types that the operands of `in` are converted to.
fn membership_types(member: &Type, collection: &Type) -> Option<(Type, Type)> {
    match &collection.kind {
        _ if collection.is_optional => None,
        Kind::Set(kind) if !member.is_optional && member.kind.is_numeric() => {
            let joined = member.join(&Type::fixed((**kind).clone()))?;
            (joined.kind != Kind::Float || !collection.is_var).then(|| (joined.clone(), Type::set(joined.kind)))
        }
        Kind::Array(array) => {
            let joined = member.join(&array.element)?;
            Some((joined.clone(), Type::array(array.dimensions.clone(), joined)))
        }
        _ => None,
    }
}

impl Checker {
    pub(super) fn unary(&mut self, operator: UnaryOp, operand: &Expr, span: Span) -> Result<Typed> {
        let operand = self.check(operand)?;
        let ty = operand.ty.clone();
        let number = if ty.kind == Kind::Float { ty.clone() } else { Type::new(ty.is_var, Kind::Int(None)) };
        match operator {
            UnaryOp::Not if matches!(ty.kind, Kind::Bool | Kind::Bottom) && !ty.is_optional => {
                Ok(Typed { node: Node { span, ..operand.convert(&Type::BOOL).negated() }, ty: boolean(ty.is_var) })
            }
            UnaryOp::Plus if ty.kind.is_numeric() => Ok(operand),
            UnaryOp::Minus if ty.kind.is_numeric() && !ty.is_optional => {
                Ok(Typed::new(NodeKind::Negate(Box::new(operand.convert(&number))), number, span))
            }
            _ => self.apply(Name::new(operator.symbol()), vec![operand], Vec::new(), span),
        }
    }

    pub(super) fn combine(&mut self, operator: BinaryOp, left: Typed, right: Typed, span: Span) -> Result<Typed> {
        if operator == BinaryOp::Default {
            return self.default_operator(left, right, span);
        }
        let is_compound = |operand: &Typed| operand.ty.as_struct().is_some();
        let is_overloaded = (is_compound(&left) || is_compound(&right))
            && self.model_defines(Name::new(operator.symbol()), &[left.ty.clone(), right.ty.clone()]);
        if is_overloaded {
            // The model's own meaning for its tuples and records comes first.
        } else if operator == BinaryOp::In {
            if let Some((member, collection)) = membership_types(&left.ty, &right.ty) {
                let ty = boolean(left.ty.is_var || right.ty.is_var);
                return Ok(Typed::builtin(Builtin::In, [left.convert(&member), right.convert(&collection)], ty, span));
            }
        } else if operator == BinaryOp::Concat && is_compound(&left) && is_compound(&right) {
            return self.merge(left, right, span);
        } else if let Some(ty) = operand_type(operator, &left.ty, &right.ty) {
            return Ok(operation(operator, [left.convert(&ty), right.convert(&ty)], ty, span));
        }
        self.apply(Name::new(operator.symbol()), vec![left, right], Vec::new(), span)
    }

    pub(super) fn default_operator(&mut self, left: Typed, right: Typed, span: Span) -> Result<Typed> {
        let Some(joined) = left.ty.join(&right.ty) else { return Err(right.mismatch(format_args!("`{}`", left.ty))) };
        let ty = joined.clone().with_optional(right.ty.is_optional).var_if(left.ty.is_var);
        Ok(Typed::builtin(Builtin::Default, [left.convert(&joined), right.convert(&joined)], ty, span))
    }

    /// `++` on two tuples or two records.
    fn merge(&mut self, left: Typed, right: Typed, span: Span) -> Result<Typed> {
        let is_record = |operand: &Typed| operand.ty.as_struct().is_some_and(|structure| structure.names.is_some());
        if is_record(&left) != is_record(&right) || left.ty.is_optional || right.ty.is_optional {
            return Err(Diagnostic::error(
                span,
                format!("type error: `++` cannot join `{}` and `{}`", left.ty, right.ty),
            ));
        }
        let has_names = is_record(&left);
        let (mut items, mut fields) = (Vec::new(), Vec::new());
        for Typed { node, ty } in [left, right] {
            let (slot, name) = (self.scope.new_slot(), Name::new("_"));
            let Some(structure) = ty.as_struct() else { continue };
            for (position, field) in structure.fields.iter().enumerate() {
                let owner = Box::new(Node::new(NodeKind::Local(slot), &ty, span));
                let node = Node::new(NodeKind::Field(owner, position as u32), field, span);
                fields.push((structure.names.as_ref().map_or(name, |names| names[position]), (node, field.clone())));
            }
            let declaration = Declaration {
                name,
                span,
                ty,
                shape: Shape::Free,
                value: Some(node),
                annotations: Vec::new(),
                is_output: false,
            };
            items.push(LetItem::Declaration(slot, Box::new(declaration)));
        }
        let names = if has_names { Some(sort_fields(&mut fields, span)?) } else { None };
        let (nodes, types): (Vec<_>, Vec<_>) = fields.into_iter().map(|field| field.1).unzip();
        let ty = Type::structure(names, types);
        ty.check_size(span)?;
        let body = Node::new(NodeKind::Struct(nodes.into()), &ty, span);
        Ok(Typed::new(NodeKind::Let(Box::new(Let { items, body })), ty, span))
    }

    /// A range outside an index: a missing end is that of the enum, or infinite.
    pub(super) fn open_range(&mut self, operator: BinaryOp, ends: &[Option<Expr>; 2], span: Span) -> Result<Typed> {
        let mut given = [None, None];
        for (given, end) in given.iter_mut().zip(ends) {
            *given = end.as_ref().map(|end| self.check(end)).transpose()?;
        }
        let tag = given.iter().flatten().find_map(|end| end.ty.tag());
        let missing = |builtin, infinity| match tag {
            Some(name) => {
                let cases = Typed::builtin(Builtin::Cases(name), [], Type::set(Kind::Int(tag)), span);
                Typed::builtin(builtin, [cases.node], Type::fixed(Kind::Int(tag)), span)
            }
            None => Typed::new(NodeKind::Int(infinity), Type::INT, span),
        };
        let [low, high] = given;
        let low = low.unwrap_or_else(|| missing(Builtin::Min, NEG_INFINITY));
        let high = high.unwrap_or_else(|| missing(Builtin::Max, INFINITY));
        self.combine(operator, low, high, span)
    }
}
