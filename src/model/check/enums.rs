//! Enters the cases and constructors of enums, and checks their uses.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::builtin::Builtin;
use crate::model::check::state::{Checker, Constructor, Meaning, PartEntry, Scope, Typed};
use crate::model::ir::{Node, NodeKind};
use crate::model::tables::{Code, Enum, EnumPart};
use crate::model::types::{Kind, Tag, Type};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Name};
use std::rc::Rc;

fn retagged(ty: &Type, tag: Tag) -> Option<Type> {
    let kind = match &ty.kind {
        Kind::Int(_) | Kind::Bottom => Kind::Int(tag),
        Kind::Set(member) if member.is_integral() => Kind::Set(Rc::new(Kind::Int(tag))),
        Kind::Array(array) => return Some(Type::array(array.dimensions.clone(), retagged(&array.element, tag)?)),
        _ => return None,
    };
    Some(Type { kind, ..*ty })
}

impl Checker {
    /// Enters the names that the definition of an enum brings.
    pub(super) fn enter_cases(&mut self, enumeration: Name, cases: &Expr, is_library: bool) -> Result<()> {
        let mut parts = Vec::new();
        let mut waiting = vec![cases];
        while let Some(expr) = waiting.pop() {
            let part = parts.len() as u32;
            match &expr.kind {
                ExprKind::Binary(BinaryOp::Concat, operands) => waiting.extend(operands.iter().rev()),
                ExprKind::Set(cases) | ExprKind::Array(cases) => {
                    let mut names = Vec::with_capacity(cases.len());
                    for (position, case) in (1..).zip(cases.iter()) {
                        let ExprKind::Identifier(name) = case.kind else {
                            return Err(Diagnostic::error(
                                case.span,
                                format!("a case of `{enumeration}` must be a name"),
                            ));
                        };
                        self.enter_name(name, Meaning::Case { enumeration, part, position }, case.span, is_library)?;
                        names.push(name);
                    }
                    parts.push(PartEntry::Names(names.into()));
                }
                ExprKind::Call(call) if call.arguments.len() == 1 => {
                    let argument = call.arguments[0].clone();
                    if matches!(call.name.as_str(), "_" | "anon_enum" | "anon_enum_set") {
                        parts.push(PartEntry::Anonymous(argument));
                        continue;
                    }
                    for (name, is_inverse) in [(call.name, false), (Name::new(&format!("{}⁻¹", call.name)), true)] {
                        if self.constructors.insert(name, Constructor { enumeration, part, is_inverse }).is_some() {
                            return Err(Diagnostic::error(
                                expr.span,
                                format!("there are two constructors named `{name}`"),
                            ));
                        }
                    }
                    parts.push(PartEntry::Constructor(call.name, argument));
                }
                _ => {
                    return Err(Diagnostic::error(expr.span, format!("this does not define the enum `{enumeration}`"))
                        .with_help("write `{A, B}`, `C(set)` or `anon_enum(n)`, or several joined by `++`"));
                }
            }
        }
        match self.enums.get_mut(&enumeration) {
            Some(entry) if entry.parts.is_none() => entry.parts = Some(parts),
            _ => return Err(Diagnostic::error(cases.span, format!("the enum `{enumeration}` is defined twice"))),
        }
        Ok(())
    }

    pub(super) fn check_enum(&mut self, name: Name) -> Result<()> {
        let entry = &self.enums[&name];
        let (span, parts) = (entry.span, entry.parts.clone());
        let parts = parts.map(|parts| parts.iter().map(|part| self.enum_part(part)).collect()).transpose()?;
        self.tables.borrow_mut().enums.insert(name, Rc::new(Enum { span, parts }));
        Ok(())
    }

    fn enum_part(&mut self, part: &PartEntry) -> Result<EnumPart> {
        let source = match part {
            PartEntry::Names(names) => return Ok(EnumPart::Names(names.clone())),
            PartEntry::Constructor(_, source) | PartEntry::Anonymous(source) => source,
        };
        let (typed, scope) = self.within(Scope::new(false), |checker| checker.check(source))?;
        let code = |node| Code { node, slots: scope.frame.slots };
        let ty = typed.ty.clone();
        let count = |builtin, node| code(Typed::builtin(builtin, [node], Type::INT, source.span).node);
        let set = Type::set(Kind::Int(None));
        Ok(match (part, &ty.kind) {
            (PartEntry::Constructor(name, _), _) => EnumPart::Constructor(*name, code(typed.coerce(&set)?), ty),
            (_, Kind::Set(_)) => EnumPart::Anonymous(count(Builtin::Card, typed.coerce(&set)?)),
            (_, Kind::Array(_)) => EnumPart::Anonymous(count(Builtin::Length, typed.node)),
            _ => EnumPart::Anonymous(code(typed.coerce(&Type::INT)?)),
        })
    }

    pub(super) fn named_case(&self, enumeration: Name, part: u32, position: i64, span: Span) -> Typed {
        let ty = Type::fixed(Kind::Int(Some(enumeration)));
        match part {
            0 => Typed::new(NodeKind::Int(position), ty, span),
            _ => Typed::builtin(Builtin::Construct(enumeration, part), [Node::int(position, span)], ty, span),
        }
    }

    /// A call of a constructor or its inverse; without an argument, on all that it applies to.
    pub(super) fn construct(&mut self, constructor: Constructor, argument: Option<&Expr>, span: Span) -> Result<Typed> {
        let Constructor { enumeration, part, is_inverse } = constructor;
        let parts = self.enums[&enumeration].parts.as_deref().unwrap_or_default();
        let Some(PartEntry::Constructor(_, source)) = parts.get(part as usize).cloned() else {
            return Err(Diagnostic::error(span, format!("the enum `{enumeration}` has a faulty definition")));
        };
        let source = self.at_top_level(false, |checker| checker.check(&source))?;
        let (mut from, mut to) = (source.ty.tag(), Some(enumeration));
        if is_inverse {
            (from, to) = (to, from);
        }
        let argument = match argument {
            Some(Expr { kind: ExprKind::OpenRange(BinaryOp::Range, ends), .. }) if ends.iter().all(Option::is_none) => {
                source
            }
            Some(argument) => self.check(argument)?,
            None => source,
        };
        let is_of_another_enum = from.is_some() && argument.ty.tag().is_some() && argument.ty.tag() != from;
        let Some(ty) = retagged(&argument.ty, to).filter(|_| !is_of_another_enum) else {
            return Err(argument.mismatch(format_args!("`{}`", Kind::Int(from))));
        };
        let builtin =
            if is_inverse { Builtin::Deconstruct(enumeration, part) } else { Builtin::Construct(enumeration, part) };
        Ok(Typed::builtin(builtin, [argument.node], ty, span))
    }
}
