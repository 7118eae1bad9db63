//! Checks an expression: constants, names, conditionals and `let`, and the way to every other form.

use crate::diagnostics::{Diagnostic, Result, Span, check_stack, did_you_mean};
use crate::int_set::INFINITY;
use crate::model::builtin::Builtin;
use crate::model::check::collections::constants;
use crate::model::check::state::{Checker, Meaning, Scope, Typed};
use crate::model::ir::{Class, Let, LetItem, Node, NodeKind, Use};
use crate::model::tables::Code;
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{self, Expr, ExprKind, Name, StringPart};
use std::rc::Rc;

const NAMING: [&str; 4] = ["mzn_constraint_name", "constraint_name", "mzn_expression_name", "expression_name"];

impl Checker {
    /// Checks an expression that stands by itself. The flag tells whether it names a decision variable.
    pub fn check_closed(&mut self, expr: &Expr) -> Result<(Code, Type, bool)> {
        let (typed, scope) = self.within(Scope::new(false), |checker| checker.check(expr))?;
        let is_variable = |used: &Use| match used {
            Use::Global(id) => {
                self.tables.borrow().globals[id.0 as usize].as_ref().is_some_and(|g| g.declaration.ty.is_var)
            }
            Use::Instance(_) | Use::DefaultOutput => false,
        };
        let names_variable = scope.frame.uses.iter().any(is_variable);
        Ok((Code { node: typed.node, slots: scope.frame.slots }, typed.ty, names_variable))
    }

    pub(super) fn check(&mut self, expr: &Expr) -> Result<Typed> {
        let span = expr.span;
        check_stack(span)?;
        let leaf = |kind, ty| Ok(Typed::new(kind, ty, span));
        match &expr.kind {
            ExprKind::Bool(value) => leaf(NodeKind::Bool(*value), Type::BOOL),
            ExprKind::Int(value) => leaf(NodeKind::Int(*value), Type::INT),
            ExprKind::Infinity => leaf(NodeKind::Int(INFINITY), Type::INT),
            ExprKind::Float(value) => leaf(NodeKind::Float(*value), Type::FLOAT),
            ExprKind::String(text) => leaf(NodeKind::String(Rc::new(text.to_string())), Type::STRING),
            ExprKind::Absent => leaf(NodeKind::Absent, Type::BOTTOM.with_optional(true)),
            ExprKind::Anonymous => leaf(NodeKind::Anonymous, Type::new(true, Kind::Bottom)),
            ExprKind::Interpolation(parts) => self.interpolation(parts, span),
            ExprKind::Identifier(name) => self.identifier(*name, span),
            ExprKind::Set(elements) => self.array_literal(elements, span)?.into_set(),
            ExprKind::Array(elements) => self.array_literal(elements, span),
            ExprKind::Constants(values) => Ok(constants(values, span)),
            ExprKind::IndexedArray(literal) => self.indexed_literal(literal, span),
            ExprKind::Matrix(matrix) => self.matrix(matrix, span),
            ExprKind::Tuple(fields) => self.structure(None, fields.iter(), span),
            ExprKind::Record(fields) => self.record(fields, span),
            ExprKind::Comprehension(comprehension) => self.comprehension(comprehension, span),
            ExprKind::Access(access) => self.access(access, span),
            ExprKind::TupleField(tuple, number) => self.tuple_field(tuple, *number, span),
            ExprKind::RecordField(record, name) => self.record_field(record, *name, span),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand, span),
            ExprKind::Binary(operator, operands) => self.binary(*operator, operands, span),
            ExprKind::OpenRange(operator, ends) => self.open_range(*operator, ends, span),
            ExprKind::Call(call) => self.call(call, span),
            ExprKind::If(conditional) => self.conditional(conditional, span),
            ExprKind::Let(block) => self.let_block(block, span),
            ExprKind::Annotated(annotated) => self.annotated(annotated),
            ExprKind::LogicalVariable(name) => {
                Err(Diagnostic::error(span, format!("the logical variable `{name}` has no value here")))
            }
            ExprKind::Goal(..) | ExprKind::NotProvable(_) | ExprKind::Cons(_) | ExprKind::Cut => {
                Err(Diagnostic::error(span, "this belongs in a clause or goal, not in a MiniZinc expression"))
            }
        }
    }

    fn identifier(&mut self, name: Name, span: Span) -> Result<Typed> {
        if let Some((slot, ty)) = self.scope.local(name) {
            let typed = Typed::new(NodeKind::Local(slot), ty.clone(), span);
            self.scope.reads.push(slot);
            return Ok(typed);
        }
        match self.meaning(name).map(|(meaning, _)| meaning.clone()) {
            Some(Meaning::Global(id)) => {
                let ty = self.global_type(id, span)?;
                self.scope.frame.uses.push(Use::Global(id));
                Ok(Typed::new(NodeKind::Global(id), if self.scope.in_output { ty.with_var(false) } else { ty }, span))
            }
            Some(Meaning::Enum) => Ok(Typed::builtin(Builtin::Cases(name), [], Type::set(Kind::Int(Some(name))), span)),
            Some(Meaning::Case { enumeration, part, position }) => {
                Ok(self.named_case(enumeration, part, position, span))
            }
            Some(Meaning::Alias(_)) => Err(Diagnostic::error(span, format!("`{name}` is a type, not a value"))),
            None if self.functions_named(name).any(|(_, function, _)| function.parameters.is_empty()) => {
                self.apply(name, Vec::new(), Vec::new(), span)
            }
            None => {
                let locals = self.scope.locals.names();
                let atoms = self.functions.iter().filter(|entry| entry.function.parameters.is_empty());
                let known = self.top_level_names().chain(locals).chain(atoms.map(|entry| entry.function.name));
                Err(Diagnostic::error(span, format!("undefined identifier `{name}`"))
                    .with_optional_help(did_you_mean(&name, known).or_else(|| misquoted(&name))))
            }
        }
    }

    fn interpolation(&mut self, parts: &[StringPart], span: Span) -> Result<Typed> {
        let mut pieces = Vec::with_capacity(parts.len());
        for part in parts {
            pieces.push(match part {
                StringPart::Text(text) => Node::new(NodeKind::String(Rc::new(text.to_string())), &Type::STRING, span),
                StringPart::Shown(expr) => {
                    let shown = self.check(expr)?;
                    self.apply(Name::new("show"), vec![shown], Vec::new(), expr.span)?.coerce(&Type::STRING)?
                }
            });
        }
        Ok(Typed::builtin(Builtin::Concatenate, pieces, Type::STRING, span))
    }

    fn conditional(&mut self, conditional: &ast::If, span: Span) -> Result<Typed> {
        let mut branches = Vec::with_capacity(conditional.branches.len());
        let mut ty = Type::BOTTOM;
        let mut widen = |result: &Typed| -> Result<()> {
            ty = ty.join(&result.ty).ok_or_else(|| result.differs_from(&ty, "as in the branch before"))?;
            Ok(())
        };
        for (condition, result) in &conditional.branches {
            let condition = self.expect(condition, &Type::new(true, Kind::Bool))?;
            let result = self.check(result)?;
            widen(&result)?;
            branches.push((condition, result));
        }
        let otherwise = match &conditional.otherwise {
            Some(otherwise) => self.check(otherwise)?,
            None => self.missing_else(&branches[0].1, span)?,
        };
        widen(&otherwise)?;
        if let Some((condition, _)) = branches.iter().find(|(condition, _)| !condition.is_fixed) {
            if !ty.can_vary() {
                let message =
                    format!("type error: a condition on variables cannot choose between values of type `{ty}`");
                return Err(Diagnostic::error(condition.span, message));
            }
            ty = ty.with_var(true);
        }
        let mut node = otherwise.convert(&ty);
        for (condition, result) in branches.into_iter().rev() {
            node = Node::new(NodeKind::If(Box::new([condition, result.convert(&ty), node])), &ty, span);
        }
        Ok(Typed { node, ty })
    }

    fn missing_else(&mut self, then: &Typed, span: Span) -> Result<Typed> {
        match &then.ty.kind {
            Kind::Bool => Ok(Typed::new(NodeKind::Bool(true), Type::BOOL, span)),
            Kind::String => Ok(Typed::new(NodeKind::String(Rc::default()), Type::STRING, span)),
            Kind::Ann => self.identifier(Name::new("empty_annotation"), span),
            Kind::Array(array) if array.dimensions.len() == 1 => self.array_literal(&[], span),
            _ => Err(Diagnostic::error(span, format!("an `if` of type `{}` needs an `else`", then.ty))),
        }
    }

    fn let_block(&mut self, block: &ast::Let, span: Span) -> Result<Typed> {
        let outer = self.scope.locals.len();
        let mut items = Vec::with_capacity(block.items.len());
        let mut constrains_variables = false;
        for item in &block.items {
            items.push(match item {
                ast::LetItem::Constraint(constraint) => {
                    let node = self.expect_bool(constraint)?;
                    constrains_variables |= !node.is_fixed;
                    LetItem::Constraint(node)
                }
                ast::LetItem::Declaration(declaration) => {
                    let (slot, declaration) = self.local_declaration(declaration, outer)?;
                    // Whether its value is defined, and fits its domain, may depend on variables.
                    constrains_variables |=
                        declaration.value.as_ref().is_some_and(|value| !value.is_fixed) && !self.scope.in_library;
                    LetItem::Declaration(slot, Box::new(declaration))
                }
            });
        }
        let body = self.check(&block.body)?;
        self.scope.locals.truncate(outer);
        let is_var = constrains_variables && body.ty.kind == Kind::Bool;
        Ok(Typed::new(NodeKind::Let(Box::new(Let { items, body: body.node })), body.ty.var_if(is_var), span))
    }

    /// A name changes no solution, so one that does not check is left out.
    fn named(&mut self, inner: Typed, annotations: &[Expr]) -> Typed {
        let name = annotations.iter().find_map(|annotation| match &annotation.kind {
            ExprKind::Call(call) if NAMING.contains(&call.name.as_str()) => call.arguments.first(),
            _ => None,
        });
        let name = name.filter(|_| inner.node.class == Class::Bool && !self.scope.in_library);
        match name.map(|name| self.check(name)) {
            Some(Ok(name)) if name.ty.kind == Kind::String => {
                let span = inner.node.span;
                Typed::new(NodeKind::Named(Box::new([inner.node, name.node])), inner.ty, span)
            }
            _ => inner,
        }
    }

    fn annotated(&mut self, annotated: &ast::Annotated) -> Result<Typed> {
        let inner = self.check(&annotated.expr)?;
        let inner = self.named(inner, &annotated.annotations);
        let span = inner.node.span;
        if !annotated.annotations.iter().any(|annotation| self.takes_annotated_expression(annotation)) {
            let annotations = self.annotations(&annotated.annotations, None)?;
            if annotations.is_empty() {
                return Ok(inner);
            }
            return Ok(Typed::new(
                NodeKind::Annotated([inner.node].into_iter().chain(annotations).collect()),
                inner.ty,
                span,
            ));
        }
        // The annotation needs a name for the expression.
        let declaration = ast::Declaration {
            type_inst: ast::TypeInst::new(ast::Inst::Any, ast::TypeKind::Inferred, span),
            name: Name::new("annotated expression"),
            annotations: annotated.annotations.clone(),
            value: Some(annotated.expr.clone()),
            span,
        };
        let body = Expr::identifier(declaration.name, span);
        self.let_block(&ast::Let { items: vec![ast::LetItem::Declaration(Rc::new(declaration))], body }, span)
    }
}

/// The mend for a number or a string that its quotes have made a name of.
fn misquoted(name: &str) -> Option<String> {
    if name.parse::<f64>().is_ok_and(f64::is_finite) {
        Some("write a number without quotes".to_owned())
    } else {
        let is_name = name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        (!is_name).then(|| {
            "this is read as a name; a string needs double quotes, and a declaration of type `string`".to_owned()
        })
    }
}
