//! Checks the literals and comprehensions of arrays, sets, tuples and records.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::builtin::Builtin;
use crate::model::check::state::{Checker, Typed};
use crate::model::ir::{Comprehension, Generator, Node, NodeKind};
use crate::model::types::{Kind, Tag, Type};
use crate::syntax::ast::{self, BinaryOp, Constants, Expr, ExprKind, Name};
use std::rc::Rc;

impl Typed {
    /// The set of the elements of an array.
    pub(super) fn into_set(self) -> Result<Typed> {
        let element = self.ty.element();
        let ty = Type::set(element.kind.clone());
        if !element.kind.is_numeric() || (element.is_var && !ty.can_vary()) {
            return Err(Diagnostic::error(self.node.span, format!("type error: there are no sets of `{element}`")));
        }
        let span = self.node.span;
        Ok(Typed::new(NodeKind::SetOf(Box::new(self.node)), ty.var_if(element.is_var), span))
    }
}

/// The array with the given indices, which are integers or tuples of them.
fn indexed(indices: Typed, elements: Typed, span: Span) -> Result<Typed> {
    let index = indices.ty.element();
    let parts = index.as_struct().map_or(std::slice::from_ref(index), |tuple| &tuple.fields);
    if parts.iter().any(|part| part.is_var || part.is_optional || !part.kind.is_integral()) {
        return Err(Diagnostic::error(span, format!("type error: an index must be a fixed integer, not `{index}`")));
    }
    let ty = Type::array(parts.iter().map(Type::tag).collect(), elements.ty.element().clone());
    Ok(Typed::new(NodeKind::Indexed(Box::new([indices.node, elements.node])), ty, span))
}

fn conjuncts<'a>(condition: &'a Expr, found: &mut Vec<&'a Expr>) {
    let mut waiting = vec![condition];
    while let Some(expr) = waiting.pop() {
        match &expr.kind {
            ExprKind::Binary(BinaryOp::And, operands) => waiting.extend(operands.iter().rev()),
            _ => found.push(expr),
        }
    }
}

/// The array of constants that were read without a node for each.
pub(super) fn constants(constants: &Rc<Constants>, span: Span) -> Typed {
    let element = match &**constants {
        Constants::Bools(_) => Type::BOOL,
        Constants::Ints(_) => Type::INT,
        Constants::Floats(_) => Type::FLOAT,
        // `{}` is a set of any type.
        Constants::Sets(sets) if sets.iter().all(|set| set.is_empty()) => Type::set(Kind::Bottom),
        Constants::Sets(_) => Type::set(Kind::Int(None)),
        Constants::Members(_) => {
            return Typed::new(NodeKind::Constants(constants.clone()), Type::set(Kind::Int(None)), span);
        }
    };
    Typed::new(NodeKind::Constants(constants.clone()), Type::list(element), span)
}

impl Checker {
    pub(super) fn array_literal(&mut self, elements: &[Expr], span: Span) -> Result<Typed> {
        let mut nodes: Vec<Node> = Vec::with_capacity(elements.len());
        // Data is long and of one type, so types are kept by runs.
        let mut runs: Vec<(usize, Type)> = Vec::new();
        let mut ty = Type::BOTTOM;
        for element in elements {
            let typed = self.check(element)?;
            match runs.last_mut() {
                Some((count, last)) if *last == typed.ty => *count += 1,
                _ => {
                    let joined = ty.join(&typed.ty);
                    ty = joined.ok_or_else(|| typed.differs_from(&ty, "like the elements before it"))?;
                    runs.push((1, typed.ty));
                }
            }
            nodes.push(typed.node);
        }
        if runs.len() > 1 {
            let types = runs.iter().flat_map(|(count, ty)| std::iter::repeat_n(ty, *count));
            nodes = nodes
                .into_iter()
                .zip(types)
                .map(|(node, from)| Typed { node, ty: from.clone() }.convert(&ty))
                .collect();
        }
        Ok(Typed::new(NodeKind::Array(nodes.into()), Type::list(ty), span))
    }

    pub(super) fn indexed_literal(&mut self, literal: &ast::IndexedArray, span: Span) -> Result<Typed> {
        indexed(self.array_literal(&literal.indices, span)?, self.array_literal(&literal.elements, span)?, span)
    }

    pub(super) fn matrix(&mut self, matrix: &ast::Matrix, span: Span) -> Result<Typed> {
        let (rows, row_tag) = self.matrix_indices(&matrix.row_indices, matrix.rows, span)?;
        let (columns, column_tag) = self.matrix_indices(&matrix.column_indices, matrix.columns, span)?;
        let elements = self.array_literal(&matrix.elements, span)?;
        let ty = Type::array(vec![row_tag, column_tag], elements.ty.element().clone());
        Ok(Typed::builtin(Builtin::Reshape, [rows, columns, elements.node], ty, span))
    }

    fn matrix_indices(&mut self, indices: &[Expr], count: usize, span: Span) -> Result<(Node, Tag)> {
        if indices.is_empty() {
            let ends = [Node::int(1, span), Node::int(count as i64, span)];
            return Ok((Typed::builtin(Builtin::Range, ends, Type::set(Kind::Int(None)), span).node, None));
        }
        let indices = self.array_literal(indices, span)?;
        let tag = indices.ty.tag();
        Ok((indices.coerce(&Type::list(Type::INT))?, tag))
    }

    pub(super) fn structure<'a>(
        &mut self,
        names: Option<Vec<Name>>,
        fields: impl Iterator<Item = &'a Expr>,
        span: Span,
    ) -> Result<Typed> {
        let checked = fields.map(|field| self.check(field).map(|typed| (typed.node, typed.ty)));
        let (nodes, types): (Vec<_>, Vec<_>) = checked.collect::<Result<_>>()?;
        let ty = Type::structure(names, types);
        ty.check_size(span)?;
        Ok(Typed::new(NodeKind::Struct(nodes.into()), ty, span))
    }

    pub(super) fn record(&mut self, fields: &[(Name, Expr)], span: Span) -> Result<Typed> {
        let mut sorted: Vec<_> = fields.iter().map(|(name, value)| (*name, value)).collect();
        let names = sort_fields(&mut sorted, span)?;
        self.structure(Some(names), sorted.into_iter().map(|field| field.1), span)
    }

    pub(super) fn comprehension(&mut self, comprehension: &ast::Comprehension, span: Span) -> Result<Typed> {
        let outer = self.scope.locals.len();
        let mut generators = Vec::new();
        let mut conditions = Vec::new();
        for generator in &comprehension.generators {
            self.generator(generator, &mut generators, &mut conditions)?;
        }
        let index = comprehension.index.as_ref().map(|index| self.check(index)).transpose()?;
        let mut body = self.check(&comprehension.body)?;
        self.scope.locals.truncate(outer);
        let is_conditional = !conditions.is_empty();
        if is_conditional {
            if !body.ty.can_vary() || body.ty.as_array().is_some() {
                return Err(body.mismatch("a type that can be optional, as the generators depend on variables"));
            }
            let absent = Node::new(NodeKind::Absent, &Type::BOTTOM, span);
            let parts = [Node::junction(true, conditions, span), body.node, absent];
            body = Typed::new(NodeKind::If(Box::new(parts)), body.ty.with_var(true).with_optional(true), span);
        }
        let list = |generators, body: Typed, is_conditional| {
            let node = Comprehension { generators, body: body.node, is_conditional };
            Typed::new(NodeKind::Comprehension(Box::new(node)), Type::list(body.ty), span)
        };
        match index {
            Some(index) => {
                indexed(list(generators.clone(), index, false), list(generators, body, is_conditional), span)
            }
            None if comprehension.is_set => list(generators, body, is_conditional).into_set(),
            None => Ok(list(generators, body, is_conditional)),
        }
    }

    /// Binds the names of a generator. What depends on variables goes to `conditions`.
    pub(super) fn generator(
        &mut self,
        generator: &ast::Generator,
        generators: &mut Vec<Generator>,
        conditions: &mut Vec<Node>,
    ) -> Result<()> {
        let mut source = self.check(&generator.source)?;
        let span = source.node.span;
        let mut push = |slot, binder, source, is_assignment| {
            generators.push(Generator { slot, binder, source, is_assignment, filters: Vec::new() })
        };
        let mut variable_set = None;
        let member = match source.ty.kind.clone() {
            _ if generator.is_assignment => source.ty.clone(),
            Kind::Array(array) if !source.ty.is_optional => array.element.clone(),
            Kind::Set(member) if member.is_integral() && !source.ty.is_optional => {
                if source.ty.is_var {
                    let slot = self.scope.new_slot();
                    let set = Node::new(NodeKind::Local(slot), &source.ty, span);
                    push(slot, None, source.node, true);
                    source = Typed::builtin(Builtin::UpperBound, [set.clone()], source.ty.with_var(false), span);
                    variable_set = Some(set);
                }
                if *member == Kind::Bool {
                    source.node = source.clone().convert(&Type::list(Type::BOOL));
                }
                Type::fixed(if *member == Kind::Bottom { Kind::Int(None) } else { (*member).clone() })
            }
            _ => return Err(source.mismatch("an array or a set of integers")),
        };
        for name in &generator.names {
            let slot = self.scope.bind(*name, member.clone());
            push(slot, Some((*name, member.clone()).into()), source.node.clone(), generator.is_assignment);
            if let Some(set) = &variable_set {
                let operands = [Node::new(NodeKind::Local(slot), &member, span), set.clone()];
                conditions.push(Typed::builtin(Builtin::In, operands, Type::new(true, Kind::Bool), span).node);
            }
        }
        let mut tests = Vec::new();
        if let Some(condition) = &generator.condition {
            conjuncts(condition, &mut tests);
        }
        for test in tests {
            let earlier_reads = self.scope.reads.len();
            let node = self.expect_bool(test)?;
            if node.is_fixed {
                // A test runs as soon as all that it reads is bound.
                let reads = &self.scope.reads[earlier_reads..];
                let last_needed = generators.iter().rposition(|generator| reads.contains(&generator.slot));
                generators[last_needed.unwrap_or(0)].filters.push(node);
            } else {
                conditions.push(node);
            }
        }
        Ok(())
    }
}

/// Puts the fields of a record in their order, and gives their names.
pub(super) fn sort_fields<T>(fields: &mut [(Name, T)], span: Span) -> Result<Vec<Name>> {
    tiny_sort::stable::sort_by_key(fields, |field| field.0);
    match fields.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(Diagnostic::error(span, format!("the record has two fields named `{}`", pair[0].0))),
        None => Ok(fields.iter().map(|field| field.0).collect()),
    }
}
