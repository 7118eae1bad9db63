//! Reads a type as written into its type and its shape.

use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::int_set::INFINITY;
use crate::model::builtin::Builtin;
use crate::model::check::collections::sort_fields;
use crate::model::check::state::{Checker, Meaning, Typed};
use crate::model::ir::{Dimension, Node, Shape};
use crate::model::types::{Kind, Tag, Type};
use crate::syntax::ast::{self, BinaryOp, Expr, ExprKind, Inst, Name, TypeInst, TypeKind};
use std::rc::Rc;

type Resolved = (Type, Shape);

fn array(tags: Vec<Tag>, dimensions: Vec<Dimension>, (element, shape): Resolved) -> Resolved {
    let is_free = shape.is_free() && dimensions.iter().all(|dimension| dimension.index_set.is_none());
    (Type::array(tags, element), if is_free { Shape::Free } else { Shape::Array(dimensions, Box::new(shape)) })
}

fn structure(names: Option<Vec<Name>>, fields: impl IntoIterator<Item = Resolved>) -> Resolved {
    let (types, shapes): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
    (Type::structure(names, types), if shapes.iter().all(Shape::is_free) { Shape::Free } else { Shape::Struct(shapes) })
}

fn record(mut fields: Vec<(Name, Resolved)>, span: Span) -> Result<Resolved> {
    let names = sort_fields(&mut fields, span)?;
    Ok(structure(Some(names), fields.into_iter().map(|field| field.1)))
}

/// `left ++ right`.
fn concatenation(sides: [Resolved; 2], span: Span) -> Result<Resolved> {
    let (mut names, mut fields) = (Vec::new(), Vec::new());
    for (ty, shape) in sides {
        let Some(side) = ty.as_struct() else {
            return Err(Diagnostic::error(span, format!("`++` joins the types of tuples or records, not `{ty}`")));
        };
        let shapes = if let Shape::Struct(shapes) = shape { shapes } else { vec![Shape::Free; side.fields.len()] };
        names.extend(side.names.iter().flatten());
        fields.extend(side.fields.iter().cloned().zip(shapes));
    }
    match names.len() {
        0 => Ok(structure(None, fields)),
        count if count == fields.len() => record(names.into_iter().zip(fields).collect(), span),
        _ => Err(Diagnostic::error(span, "`++` cannot join a tuple and a record")),
    }
}

impl Checker {
    pub(super) fn resolve(&mut self, written: &TypeInst) -> Result<Resolved> {
        let span = written.span;
        check_stack(span)?;
        let plain = |ty| (ty, Shape::Free);
        let (mut ty, shape) = match &written.kind {
            TypeKind::Bool => plain(Type::BOOL),
            TypeKind::Int => plain(Type::INT),
            TypeKind::Float => plain(Type::FLOAT),
            TypeKind::String => plain(Type::STRING),
            TypeKind::Ann => plain(Type::ANN),
            TypeKind::Inferred => plain(Type::BOTTOM),
            TypeKind::Domain(domain) => self.domain(domain)?,
            TypeKind::Variable(name) | TypeKind::EnumVariable(name) => {
                let mut bound = self.bound_type(*name);
                if matches!(written.kind, TypeKind::EnumVariable(_)) {
                    bound.kind = Kind::Int(bound.tag());
                }
                plain(if written.inst == Inst::Any { bound } else { bound.with_var(false).with_optional(false) })
            }
            TypeKind::Set { cardinality, element } => self.set_type(cardinality.as_ref(), element)?,
            TypeKind::Array { dimensions, element } => self.array_type(dimensions, element)?,
            TypeKind::List(element) => {
                let ends = [Node::int(1, span), Node::int(INFINITY, span)];
                let index_set = Some(Typed::builtin(Builtin::Range, ends, Type::set(Kind::Int(None)), span).node);
                array(vec![None], vec![Dimension { index_set, binder: None }], self.resolve(element)?)
            }
            TypeKind::Tuple(fields) => {
                structure(None, fields.iter().map(|field| self.resolve(field)).collect::<Result<Vec<_>>>()?)
            }
            TypeKind::Record(fields) => record(
                fields.iter().map(|(name, field)| Ok((*name, self.resolve(field)?))).collect::<Result<_>>()?,
                span,
            )?,
            TypeKind::Concat(sides) => concatenation([self.resolve(&sides[0])?, self.resolve(&sides[1])?], span)?,
        };
        ty.check_size(span)?;
        match written.inst {
            Inst::Var if !ty.can_vary() && !matches!(written.kind, TypeKind::Variable(_) | TypeKind::Set { .. }) => {
                return Err(Diagnostic::error(span, format!("type error: there are no variables of type `{ty}`")));
            }
            Inst::Var => ty = ty.with_var(true),
            Inst::Par => ty = ty.with_var(false),
            Inst::Unstated | Inst::Any => {}
        }
        ty.is_optional |= written.is_optional;
        Ok((ty, shape))
    }

    fn bound_type(&self, name: Name) -> Type {
        self.scope.bindings.types.iter().find(|bound| bound.0 == name).map_or(Type::BOTTOM, |bound| bound.1.clone())
    }

    /// The alias that an expression names, and whether it is the library's.
    fn alias(&self, expr: &Expr) -> Option<(Rc<ast::TypeAlias>, bool)> {
        let ExprKind::Identifier(name) = expr.kind else { return None };
        match self.meaning(name) {
            Some((Meaning::Alias(alias), is_library)) if self.scope.local(name).is_none() => {
                Some((alias.clone(), is_library))
            }
            _ => None,
        }
    }

    fn domain(&mut self, domain: &Expr) -> Result<Resolved> {
        if let Some((alias, is_library)) = self.alias(domain) {
            if self.open_aliases.contains(&alias.name) {
                return Err(Diagnostic::error(domain.span, format!("the type `{}` is defined by itself", alias.name)));
            }
            self.open_aliases.push(alias.name);
            let resolved = self.at_top_level(is_library, |checker| checker.resolve(&alias.type_inst));
            self.open_aliases.pop();
            return resolved;
        }
        if let ExprKind::Binary(BinaryOp::Concat, sides) = &domain.kind {
            return concatenation([self.domain(&sides[0])?, self.domain(&sides[1])?], domain.span);
        }
        let typed = self.check(domain)?;
        let member = match &typed.ty.kind {
            Kind::Set(member) if !typed.ty.is_var && !typed.ty.is_optional => (**member).clone(),
            _ => return Err(typed.mismatch("a type or a fixed set")),
        };
        let kind = if member == Kind::Bottom { Kind::Int(None) } else { member };
        Ok((Type::fixed(kind), Shape::Domain(Box::new(typed.node))))
    }

    fn set_type(&mut self, cardinality: Option<&Expr>, element: &TypeInst) -> Result<Resolved> {
        let (member, mut shape) = self.resolve(element)?;
        if !member.kind.is_numeric() || member.is_optional {
            return Err(Diagnostic::error(element.span, format!("type error: there are no sets of `{member}`")));
        }
        if let Some(cardinality) = cardinality {
            let mut sizes = self.check(cardinality)?;
            if sizes.ty.kind.is_integral() {
                sizes = self.combine(BinaryOp::Range, sizes.clone(), sizes, cardinality.span)?;
            }
            shape = Shape::Cardinality(Box::new((sizes.coerce(&Type::set(Kind::Int(None)))?, shape)));
        }
        Ok((Type::set(member.kind), shape))
    }

    fn array_type(&mut self, written: &[ast::Dimension], element: &TypeInst) -> Result<Resolved> {
        let outer = self.scope.locals.len();
        let (mut tags, mut dimensions) = (Vec::new(), Vec::new());
        for dimension in written {
            if let TypeKind::Variable(name) = dimension.index.kind {
                let bound = self.scope.bindings.dimensions.iter().find(|bound| bound.0 == name);
                tags.extend(bound.map_or_else(|| vec![self.bound_type(name).tag()], |bound| bound.1.clone()));
                dimensions.resize(tags.len(), Dimension { index_set: None, binder: None });
                continue;
            }
            let (index, shape) = self.resolve(&dimension.index)?;
            if !index.kind.is_integral() || index.is_var || index.is_optional {
                let message = format!("type error: an array is indexed by integers or an enum, not by `{index}`");
                return Err(Diagnostic::error(dimension.index.span, message));
            }
            tags.push(index.tag());
            let index_set = if let Shape::Domain(set) = shape { Some(*set) } else { None };
            dimensions.push(Dimension { index_set, binder: None });
        }
        for ((written, dimension), tag) in written.iter().zip(&mut dimensions).zip(&tags) {
            dimension.binder = written.binder.map(|name| self.scope.bind(name, Type::fixed(Kind::Int(*tag))));
        }
        let element = self.resolve(element);
        self.scope.locals.truncate(outer);
        Ok(array(tags, dimensions, element?))
    }
}
