//! Checks the ways into a value: indices, slices and fields.

use crate::diagnostics::{Diagnostic, Result, Span, did_you_mean};
use crate::model::builtin::Builtin;
use crate::model::check::state::{Checker, Typed};
use crate::model::ir::{Comprehension, Generator, Node, NodeKind, SliceIndex};
use crate::model::types::{Kind, StructType, Tag, Type};
use crate::syntax::ast::{self, Expr, ExprKind, Name};

impl Checker {
    pub(super) fn access(&mut self, access: &ast::Access, span: Span) -> Result<Typed> {
        let mut array = self.check(&access.array)?;
        if let Some(list) = array.ty.set_as_list() {
            array = Typed { node: array.convert(&list), ty: list };
        }
        let Kind::Array(array_type) = array.ty.kind.clone() else { return Err(array.mismatch("an array")) };
        let (expected, found) = (array_type.dimensions.len(), access.indices.len());
        if expected != found {
            let message = format!("type error: an array of type `{}` takes {expected} indices, not {found}", array.ty);
            return Err(Diagnostic::error(span, message));
        }
        let (mut is_var, mut is_optional) = (false, false);
        let mut kept: Vec<Tag> = Vec::new();
        let mut indices = Vec::with_capacity(found);
        for (index, &tag) in access.indices.iter().zip(&array_type.dimensions) {
            if let ExprKind::OpenRange(operator, ends) = &index.kind {
                let mut end = |end: &Option<Expr>| end.as_ref().map(|end| self.expect(end, &Type::INT)).transpose();
                indices.push(SliceIndex::Open(*operator, [end(&ends[0])?, end(&ends[1])?]));
                kept.push(tag);
                continue;
            }
            let index = self.check(index)?;
            if matches!(index.ty.kind, Kind::Set(_)) {
                indices.push(SliceIndex::Set(index.coerce(&Type::set(Kind::Int(None)))?));
                kept.push(tag);
                continue;
            }
            let is_of_another_enum = tag.is_some() && index.ty.tag().is_some() && tag != index.ty.tag();
            if !index.ty.kind.is_integral() || is_of_another_enum {
                return Err(index.mismatch(format_args!("an index of type `{}`", Kind::Int(tag))));
            }
            is_var |= index.ty.is_var;
            is_optional |= index.ty.is_optional;
            indices.push(SliceIndex::Single(index.convert(&Type::INT)));
        }
        if is_var && !array_type.element.can_vary() {
            return Err(Diagnostic::error(span, format!("type error: a variable cannot index an `{}`", array.ty)));
        }
        let mut element = array_type.element.clone().var_if(is_var);
        element.is_optional |= is_optional;
        if !kept.is_empty() {
            return Ok(Typed::new(
                NodeKind::Slice(Box::new(array.node), indices.into()),
                Type::array(kept, element),
                span,
            ));
        }
        let singles = indices
            .into_iter()
            .filter_map(|index| if let SliceIndex::Single(node) = index { Some(node) } else { None });
        Ok(Typed::new(NodeKind::Access([array.node].into_iter().chain(singles).collect()), element, span))
    }

    pub(super) fn tuple_field(&mut self, tuple: &Expr, number: u32, span: Span) -> Result<Typed> {
        self.field(tuple, span, |tuple| match (number as usize).checked_sub(1) {
            Some(position) if tuple.names.is_none() && position < tuple.fields.len() => Ok(position),
            _ => Err((number.to_string(), None)),
        })
    }

    pub(super) fn record_field(&mut self, record: &Expr, name: Name, span: Span) -> Result<Typed> {
        self.field(record, span, |record| {
            let names = record.names.as_deref().unwrap_or_default();
            names.iter().position(|known| *known == name).ok_or_else(|| (name.to_string(), did_you_mean(&name, names)))
        })
    }

    /// `find` gives the position of the field, or else its name and a hint.
    fn field(
        &mut self,
        owner: &Expr,
        span: Span,
        find: impl Fn(&StructType) -> Result<usize, (String, Option<String>)>,
    ) -> Result<Typed> {
        let owner = self.check(owner)?;
        let element = owner.ty.element().clone();
        let Some(structure) = element.as_struct() else { return Err(owner.mismatch("a tuple or a record")) };
        let position = find(structure).map_err(|(name, help)| {
            Diagnostic::error(span, format!("type error: `{element}` has no field `{name}`")).with_optional_help(help)
        })?;
        let mut ty = structure.fields[position].clone();
        ty.is_optional |= element.is_optional;
        let project = |node| Node::new(NodeKind::Field(Box::new(node), position as u32), &ty, span);
        let Some(array) = owner.ty.as_array() else { return Ok(Typed { node: project(owner.node), ty }) };
        // The field of an array is the array of its elements' fields.
        let slot = self.scope.new_slot();
        let generators = vec![Generator {
            slot,
            binder: None,
            source: owner.node.clone(),
            is_assignment: false,
            filters: Vec::new(),
        }];
        let body = project(Node::new(NodeKind::Local(slot), &element, span));
        let fields = NodeKind::Comprehension(Box::new(Comprehension { generators, body, is_conditional: false }));
        let ty = Type::array(array.dimensions.clone(), ty);
        let fields = Node::new(fields, &ty, span);
        Ok(Typed::builtin(Builtin::ReshapeLike, [owner.node, fields], ty, span))
    }
}
