//! Prints expressions and goals, with the parentheses that they need.

use std::fmt::{Display, Formatter, Result, Write};

use super::words::{Quoted, StringLiteral, escaped, separated};
use crate::diagnostics::Span;
use crate::int_set::IntSet;
use crate::syntax::ast::{
    BinaryOp, Call, Comprehension, Constants, Expr, ExprKind, Generator, GoalOp, If, Matrix, Name, StringPart, UnaryOp,
};
use crate::syntax::operator::{Associativity, Precedence};

impl Expr {
    fn precedence(&self) -> Precedence {
        match &self.kind {
            ExprKind::Int(value) if *value < 0 => Precedence::Sign,
            ExprKind::Float(value) if value.is_sign_negative() => Precedence::Sign,
            ExprKind::Unary(operator, _) => operator.precedence(),
            ExprKind::Binary(operator, _) => operator.precedence(),
            ExprKind::Goal(operator, _) => operator.precedence(),
            ExprKind::Let(_) | ExprKind::NotProvable(_) | ExprKind::OpenRange(..) => Precedence::Open,
            ExprKind::Annotated(_) => Precedence::Annotated,
            _ => Precedence::Atom,
        }
    }
}

fn bracketed(f: &mut Formatter<'_>, expr: &Expr, needs_parentheses: bool) -> Result {
    if needs_parentheses { write!(f, "({expr})") } else { expr.fmt(f) }
}

/// Prints `expr` where nothing looser than `least` may stand.
pub fn operand(f: &mut Formatter<'_>, expr: &Expr, least: Precedence) -> Result {
    bracketed(f, expr, expr.precedence() < least)
}

pub fn annotations(f: &mut Formatter<'_>, annotations: &[Expr]) -> Result {
    annotations.iter().try_for_each(|annotation| {
        f.write_str(" :: ")?;
        match annotation.kind {
            ExprKind::Identifier(name) if name == "output" => f.write_str("output"),
            _ => operand(f, annotation, Precedence::Atom),
        }
    })
}

fn element(f: &mut Formatter<'_>, expr: &Expr) -> Result {
    operand(f, expr, Precedence::Open)
}

fn list(f: &mut Formatter<'_>, open: &str, elements: &[Expr], close: &str) -> Result {
    f.write_str(open)?;
    separated(f, ", ", elements, element)?;
    f.write_str(close)
}

fn constant_list<T: Copy>(f: &mut Formatter<'_>, values: &[T], kind: fn(T) -> ExprKind) -> Result {
    f.write_char('[')?;
    separated(f, ", ", values, |f, value| Expr::new(kind(*value), Span::NONE).fmt(f))?;
    f.write_char(']')
}

/// The ranges that are long, and then the other members in braces.
fn constant_set(f: &mut Formatter<'_>, set: &IntSet) -> Result {
    let (long, short): (Vec<_>, Vec<_>) = set.ranges().iter().partition(|(low, high)| high.abs_diff(*low) > 2);
    separated(f, " union ", &long, |f, (low, high)| write!(f, "{low}..{high}"))?;
    if short.is_empty() && !long.is_empty() {
        return Ok(());
    }
    f.write_str(if long.is_empty() { "{" } else { " union {" })?;
    separated(f, ", ", short.into_iter().flat_map(|(low, high)| low..=high), |f, member| write!(f, "{member}"))?;
    f.write_char('}')
}

fn fields(f: &mut Formatter<'_>, fields: &[(Name, Expr)]) -> Result {
    separated(f, ", ", fields, |f, (name, value)| {
        write!(f, "{}: ", Quoted(name))?;
        element(f, value)
    })
}

/// Whether an operand that binds more tightly than its operator in MiniZinc 2.10 might not in 2.6, or to the eye.
fn is_doubtful(outer: Precedence, inner: Precedence) -> bool {
    matches!((outer, inner), (Precedence::Union, Precedence::Intersection) | (Precedence::Power, Precedence::Power))
}

fn infix(f: &mut Formatter<'_>, symbol: &str, own: Precedence, [left, right]: &[Expr; 2]) -> Result {
    let needs_parentheses = |operand: &Expr, side| {
        let inner = operand.precedence();
        inner < own || (inner == own && own.associativity() != side) || is_doubtful(own, inner)
    };
    bracketed(f, left, needs_parentheses(left, Associativity::Left))?;
    match symbol {
        ".." | "^" => f.write_str(symbol)?,
        "," => f.write_str(", ")?,
        _ => [" ", symbol, " "].into_iter().try_for_each(|piece| f.write_str(piece))?,
    }
    bracketed(f, right, needs_parentheses(right, Associativity::Right))
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.kind {
            ExprKind::Bool(value) => write!(f, "{value}"),
            // MiniZinc 2.6 reads the digits before the sign.
            ExprKind::Int(i64::MIN) => write!(f, "({} - 1)", i64::MIN + 1),
            ExprKind::Int(value) => write!(f, "{value}"),
            ExprKind::Float(value) if value.is_infinite() => {
                f.write_str(if *value < 0.0 { "-infinity" } else { "infinity" })
            }
            ExprKind::Float(value) => write!(f, "{value:?}"),
            ExprKind::Infinity => f.write_str("infinity"),
            ExprKind::String(text) => StringLiteral(text).fmt(f),
            ExprKind::Interpolation(parts) => {
                f.write_char('"')?;
                parts.iter().try_for_each(|part| match part {
                    StringPart::Text(text) => escaped(f, text),
                    StringPart::Shown(shown) => write!(f, "\\({shown})"),
                })?;
                f.write_char('"')
            }
            ExprKind::Absent => f.write_str("<>"),
            ExprKind::Anonymous => f.write_char('_'),
            ExprKind::Identifier(name) => Quoted(name).fmt(f),
            ExprKind::Set(elements) => list(f, "{", elements, "}"),
            ExprKind::Array(elements) => list(f, "[", elements, "]"),
            ExprKind::Constants(constants) => match &**constants {
                Constants::Bools(values) => constant_list(f, values, ExprKind::Bool),
                Constants::Ints(values) => constant_list(f, values, ExprKind::Int),
                Constants::Floats(values) => constant_list(f, values, ExprKind::Float),
                Constants::Sets(sets) => {
                    f.write_char('[')?;
                    separated(f, ", ", sets, |f, set| constant_set(f, set))?;
                    f.write_char(']')
                }
                Constants::Members(set) => {
                    f.write_char('(')?;
                    constant_set(f, set)?;
                    f.write_char(')')
                }
            },
            ExprKind::IndexedArray(array) => {
                f.write_char('[')?;
                separated(f, ", ", array.elements.iter().enumerate(), |f, (position, value)| {
                    array.indices.get(position).map_or(Ok(()), |index| write!(f, "{index}: "))?;
                    element(f, value)
                })?;
                f.write_char(']')
            }
            ExprKind::Matrix(matrix) => matrix.fmt(f),
            ExprKind::Tuple(elements) => list(f, "(", elements, if elements.len() == 1 { ",)" } else { ")" }),
            ExprKind::Record(record) => {
                f.write_char('(')?;
                fields(f, record)?;
                f.write_char(')')
            }
            ExprKind::Comprehension(comprehension) => comprehension.fmt(f),
            ExprKind::Access(access) => {
                operand(f, &access.array, Precedence::Atom)?;
                list(f, "[", &access.indices, "]")
            }
            ExprKind::TupleField(tuple, field) => {
                operand(f, tuple, Precedence::Atom)?;
                write!(f, ".{field}")
            }
            ExprKind::RecordField(record, field) => {
                operand(f, record, Precedence::Atom)?;
                write!(f, ".{}", Quoted(field))
            }
            ExprKind::Unary(operator, inner) => {
                f.write_str(if *operator == UnaryOp::Not { "not " } else { operator.symbol() })?;
                operand(f, inner, Precedence::Annotated)
            }
            ExprKind::Binary(operator, operands) => infix(f, operator.symbol(), operator.precedence(), operands),
            ExprKind::OpenRange(operator, ends) => {
                ends[0].iter().try_for_each(|low| operand(f, low, Precedence::Sum))?;
                f.write_str(operator.symbol())?;
                ends[1].iter().try_for_each(|high| operand(f, high, Precedence::Sum))
            }
            ExprKind::Call(call) => call.fmt(f),
            ExprKind::If(choice) => choice.fmt(f),
            ExprKind::Let(scope) => {
                f.write_str("let { ")?;
                separated(f, "; ", &scope.items, |f, item| item.fmt(f))?;
                f.write_str(" } in ")?;
                element(f, &scope.body)
            }
            ExprKind::Annotated(annotated) => {
                operand(f, &annotated.expr, Precedence::Atom)?;
                annotations(f, &annotated.annotations)
            }
            ExprKind::LogicalVariable(name) => f.write_str(name),
            ExprKind::Goal(operator, operands) => infix(f, operator.symbol(), operator.precedence(), operands),
            ExprKind::NotProvable(goal) => {
                f.write_str("\\+ ")?;
                element(f, goal)
            }
            ExprKind::Cons(cons) => {
                list(f, "[", &cons.heads, " | ")?;
                element(f, &cons.tail)?;
                f.write_char(']')
            }
            ExprKind::Cut => f.write_char('!'),
        }
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Quoted(&self.name).fmt(f)?;
        if let ([Expr { kind: ExprKind::Comprehension(inner), .. }], []) =
            (&self.arguments[..], &self.named_arguments[..])
            && !inner.is_set
            && inner.index.is_none()
            && inner.generators.iter().all(|generator| !generator.is_assignment)
        {
            f.write_char('(')?;
            separated(f, ", ", &inner.generators, |f, generator| generator.fmt(f))?;
            return write!(f, ")({})", inner.body);
        }
        list(f, "(", &self.arguments, "")?;
        if !self.arguments.is_empty() && !self.named_arguments.is_empty() {
            f.write_str(", ")?;
        }
        fields(f, &self.named_arguments)?;
        f.write_char(')')
    }
}

impl Display for Comprehension {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_char(if self.is_set { '{' } else { '[' })?;
        self.index.iter().try_for_each(|index| write!(f, "{index}: "))?;
        element(f, &self.body)?;
        f.write_str(" | ")?;
        separated(f, ", ", &self.generators, |f, generator| generator.fmt(f))?;
        f.write_char(if self.is_set { '}' } else { ']' })
    }
}

impl Display for Generator {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        separated(f, ", ", &self.names, |f, name| Quoted(name).fmt(f))?;
        f.write_str(if self.is_assignment { " = " } else { " in " })?;
        operand(f, &self.source, Precedence::Union)?;
        self.condition.iter().try_for_each(|condition| {
            f.write_str(" where ")?;
            element(f, condition)
        })
    }
}

impl Display for Matrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str("[| ")?;
        self.column_indices.iter().try_for_each(|index| write!(f, "{index}: "))?;
        for (position, row) in self.elements.chunks(self.columns.max(1)).enumerate() {
            if position > 0 || !self.column_indices.is_empty() {
                f.write_str("| ")?;
            }
            self.row_indices.get(position).map_or(Ok(()), |index| write!(f, "{index}: "))?;
            list(f, "", row, " ")?;
        }
        f.write_str("|]")
    }
}

impl Display for If {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str("if ")?;
        separated(f, " elseif ", &self.branches, |f, (condition, result)| write!(f, "{condition} then {result}"))?;
        self.otherwise.iter().try_for_each(|otherwise| write!(f, " else {otherwise}"))?;
        f.write_str(" endif")
    }
}

impl Display for BinaryOp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(self.symbol())
    }
}

impl Display for GoalOp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(self.symbol())
    }
}
