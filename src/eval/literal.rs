//! Writes a value back as an expression.

use crate::diagnostics::Span;
use crate::eval::value::{EnumCase, Ordinal, Set, Value};
use crate::int_set::{INFINITY, NEG_INFINITY};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};

impl Value {
    /// An expression that has this value.
    pub fn to_expr(&self, span: Span) -> Expr {
        let each = |values: &[Value]| values.iter().map(|value| value.to_expr(span)).collect::<Vec<_>>();
        let kind = match self {
            Value::Absent => ExprKind::Absent,
            Value::Bool(value) => ExprKind::Bool(*value),
            Value::Int(INFINITY) | Value::Float(f64::INFINITY) => ExprKind::Infinity,
            Value::Int(NEG_INFINITY) | Value::Float(f64::NEG_INFINITY) => {
                return Expr::unary(UnaryOp::Minus, Expr::new(ExprKind::Infinity, span), span);
            }
            Value::Int(value) => ExprKind::Int(*value),
            Value::Float(value) => ExprKind::Float(*value),
            Value::String(text) => ExprKind::String(text.clone()),
            Value::Enum(enumeration, position) => match enumeration.case(*position) {
                EnumCase::Named(name) => ExprKind::Identifier(name),
                EnumCase::Constructed(name, argument) => return Expr::call(name, each(&[argument]), span),
                EnumCase::Anonymous => {
                    let arguments = vec![Expr::identifier(enumeration.name, span), Expr::int(*position, span)];
                    return Expr::call("to_enum", arguments, span);
                }
            },
            Value::Set(set) => return set.to_expr(span),
            Value::FloatSet(set) => {
                return union(set.ranges().iter().map(|&(low, high)| [low, high].map(Value::Float)), span);
            }
            Value::Array(array) => {
                let list = Expr::array(each(&array.elements), span);
                if matches!(&array.index_sets[..], [set] if set.ordinal == Ordinal::Int && set.members.bounds().0 == 1)
                {
                    return list;
                }
                let arguments = array.index_sets.iter().map(|set| set.to_expr(span)).chain([list]).collect();
                return Expr::call(format!("array{}d", array.index_sets.len()).as_str(), arguments, span);
            }
            Value::Tuple(fields) => ExprKind::Tuple(each(fields).into()),
            Value::Record(fields) => {
                ExprKind::Record(fields.iter().map(|(name, value)| (*name, value.to_expr(span))).collect())
            }
            Value::Annotation(name, arguments) if arguments.is_empty() => ExprKind::Identifier(*name),
            Value::Annotation(name, arguments) => return Expr::call(*name, each(arguments), span),
        };
        Expr::new(kind, span)
    }
}

impl Set {
    pub fn to_expr(&self, span: Span) -> Expr {
        let ranges = self.members.ranges();
        if ranges.len() > 1 && self.members.card() <= 4 * ranges.len() as u64 {
            return Expr::new(ExprKind::Set(self.values().map(|value| value.to_expr(span)).collect()), span);
        }
        union(ranges.iter().map(|&(low, high)| [low, high].map(|end| self.ordinal.value(end))), span)
    }
}

fn union(ranges: impl Iterator<Item = [Value; 2]>, span: Span) -> Expr {
    ranges
        .map(|[low, high]| Expr::binary(BinaryOp::Range, low.to_expr(span), high.to_expr(span), span))
        .reduce(|left, right| Expr::binary(BinaryOp::Union, left, right, span))
        .unwrap_or_else(|| Expr::new(ExprKind::Set([].into()), span))
}
