//! Checks declarations, at top level and in a `let`, and the annotations on them.

use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::check::state::{Checker, Progress, Scope, Typed};
use crate::model::ir::{Declaration, GlobalId, Node, Slot};
use crate::model::tables::{Global, Marks};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{self, Expr, ExprKind, Name, TypeInst, TypeKind};
use std::rc::Rc;

/// Annotations that name or describe something, or that the checker reads itself. They go no further.
const DESCRIPTIVE: [&str; 16] = [
    "output",
    "no_output",
    "add_to_output",
    "output_only",
    "output_var",
    "output_array",
    "var_is_introduced",
    "is_defined_var",
    "defines_var",
    "maybe_partial",
    "doc_comment",
    "mzn_path",
    "mzn_constraint_name",
    "constraint_name",
    "mzn_expression_name",
    "expression_name",
];

pub(super) fn annotation_name(annotation: &Expr) -> Option<Name> {
    match &annotation.kind {
        ExprKind::Identifier(name) => Some(*name),
        ExprKind::Call(call) => Some(call.name),
        _ => None,
    }
}

pub(super) fn has_annotation(annotations: &[Expr], name: &str) -> bool {
    annotations.iter().any(|annotation| annotation_name(annotation).is_some_and(|found| found == name))
}

/// Whether a definition is an array literal with `_` among its elements. As in MiniZinc, a call around it is none.
fn has_blanks(value: &Expr) -> bool {
    let is_blank = |element: &Expr| matches!(element.kind, ExprKind::Anonymous);
    match &value.kind {
        ExprKind::Array(elements) => elements.iter().any(is_blank),
        ExprKind::Matrix(matrix) => {
            matrix.row_indices.is_empty() && matrix.column_indices.is_empty() && matrix.elements.iter().any(is_blank)
        }
        ExprKind::Annotated(annotated) => has_blanks(&annotated.expr),
        // The parser makes a call of a literal with three dimensions, and puts all the arguments in one place.
        ExprKind::Call(call) => {
            matches!(&call.arguments[..], [first, _, _, list] if first.span == list.span && has_blanks(list))
        }
        _ => false,
    }
}

/// Whether the type leaves something to the definition.
fn is_inferred(written: &TypeInst) -> bool {
    match &written.kind {
        TypeKind::Inferred => true,
        TypeKind::Array { dimensions, element } => {
            is_inferred(element) || dimensions.iter().any(|dimension| is_inferred(&dimension.index))
        }
        TypeKind::List(element) => is_inferred(element),
        _ => false,
    }
}

/// The declared type, with what it leaves open taken from the type of the definition.
fn completed(written: &TypeInst, declared: Type, value: &Type) -> Type {
    match (&written.kind, &declared.kind, &value.kind) {
        (TypeKind::Inferred, ..) => value.clone().var_if(declared.is_var),
        (TypeKind::List(element), Kind::Array(declared), Kind::Array(value)) => {
            Type::list(completed(element, declared.element.clone(), &value.element))
        }
        (TypeKind::Array { dimensions, element }, Kind::Array(declared), Kind::Array(value))
            if dimensions.len() == value.dimensions.len() =>
        {
            let tags = dimensions.iter().zip(declared.dimensions.iter().zip(&value.dimensions));
            let tags =
                tags.map(|(written, (declared, value))| if is_inferred(&written.index) { *value } else { *declared });
            Type::array(tags.collect(), completed(element, declared.element.clone(), &value.element))
        }
        _ => declared,
    }
}

/// How to write a value of the `declared` type, for someone who has written one of the type `found`.
fn shape_mend(declared: &Type, found: &Type) -> Option<&'static str> {
    Some(match (&declared.kind, &found.kind) {
        (Kind::Array(declared), Kind::Array(found)) if declared.dimensions.len() != found.dimensions.len() => {
            match declared.dimensions.len() {
                1 => "write a list `[a, b, c]`, or put `array1d(...)` around the value",
                2 => "write a matrix as `[| a, b | c, d |]`, or as `array2d(ROWS, COLUMNS, [a, b, c, d])`",
                _ => "give the index sets and one flat list, as in `array3d(1..2, 1..2, 1..2, [...])`",
            }
        }
        (Kind::Set(_), Kind::Array(_)) => "a set is written with braces: `{a, b, c}`",
        (Kind::Int(None), Kind::Float) => "write a whole number without a point, or use `round`, `floor` or `div`",
        _ => return None,
    })
}

impl Checker {
    /// All of a declaration but its annotations, which may mention it.
    pub(super) fn declaration(&mut self, written: &ast::Declaration, value: Option<&Expr>) -> Result<Declaration> {
        let ast::Declaration { name, span, .. } = *written;
        let (mut ty, shape) = self.resolve(&written.type_inst)?;
        let value = match value {
            Some(Expr { kind: ExprKind::Anonymous, .. }) if ty.is_var => None,
            Some(value) => {
                let mut value = self.check(value)?;
                ty = completed(&written.type_inst, ty, &value.ty);
                // `[]` is the empty array of any number of dimensions.
                if let (Some(array), true) = (ty.as_array(), value.ty == Type::list(Type::BOTTOM)) {
                    value.ty = Type::array(array.dimensions.clone(), Type::BOTTOM);
                }
                let help = shape_mend(&ty, &value.ty);
                Some(value.coerce(&ty).map_err(|error| {
                    error
                        .with_label(span, format!("`{name}` is declared here"))
                        .with_optional_help(help.map(Into::into))
                })?)
            }
            None if matches!(written.type_inst.kind, TypeKind::Inferred) => {
                return Err(Diagnostic::error(span, format!("`{name}` is declared `any`, so it needs a definition")));
            }
            None => None,
        };
        let is_output = has_annotation(&written.annotations, "output");
        Ok(Declaration { name, span, ty, shape, value, annotations: Vec::new(), is_output })
    }

    /// Checks and binds a declaration of the `let` whose names start at `first_local`.
    pub(super) fn local_declaration(
        &mut self,
        written: &ast::Declaration,
        first_local: usize,
    ) -> Result<(Slot, Declaration)> {
        let ast::Declaration { name, span, .. } = *written;
        if name != "_" && self.scope.locals.find(name, first_local).is_some() {
            return Err(Diagnostic::error(span, format!("`{name}` is declared twice in this `let`")));
        }
        let mut declaration = self.declaration(written, written.value.as_ref())?;
        if declaration.value.is_none() {
            if !declaration.ty.is_var {
                return Err(Diagnostic::error(span, format!("the parameter `{name}` of a `let` needs a value")));
            }
            self.scope.has_free_variable = true;
        } else if self.scope.in_output {
            declaration.ty = declaration.ty.with_var(false);
        }
        let slot = self.scope.bind(name, declaration.ty.clone());
        declaration.annotations = self.annotations(&written.annotations, Some(name))?;
        Ok((slot, declaration))
    }

    /// The type of a top-level declaration that is named at `span`.
    pub(super) fn global_type(&mut self, id: GlobalId, span: Span) -> Result<Type> {
        let entry = &mut self.globals[id.0 as usize];
        match &entry.ty {
            Progress::Done(ty) => return Ok(ty.clone()),
            Progress::Started => {
                return Err(Diagnostic::error(span, format!("circular definition of `{}`", entry.declaration.name))
                    .with_help("its type needs its own value; give the type, or the bounds in it, another way"));
            }
            Progress::Waiting => {}
        }
        let (written, is_library) = (entry.declaration.clone(), entry.is_library);
        if (is_library || is_inferred(&written.type_inst)) && !entry.is_started {
            self.check_global(id)?;
            return self.global_type(id, span);
        }
        entry.ty = Progress::Started;
        let resolved = self.within(Scope::new(is_library), |checker| checker.resolve(&written.type_inst));
        self.globals[id.0 as usize].ty =
            resolved.as_ref().map_or(Progress::Waiting, |found| Progress::Done(found.0.0.clone()));
        Ok(resolved?.0.0)
    }

    pub(super) fn check_global(&mut self, id: GlobalId) -> Result<()> {
        let entry = &mut self.globals[id.0 as usize];
        if std::mem::replace(&mut entry.is_started, true) {
            return Ok(());
        }
        let written = entry.declaration.clone();
        let assigned = entry.assigned.is_some();
        let value = entry.assigned.take().or_else(|| written.value.clone());
        if is_inferred(&written.type_inst) {
            entry.ty = Progress::Started;
        }
        let has = |name| has_annotation(&written.annotations, name);
        let marks = Marks {
            no_output: has("no_output"),
            add_to_output: has("add_to_output"),
            output_only: has("output_only"),
            introduced: has("var_is_introduced"),
            assigned,
            has_blanks: value.as_ref().is_some_and(has_blanks),
        };
        let scope = Scope { in_output: marks.output_only, ..Scope::new(entry.is_library) };
        let checked = self.within(scope, |checker| {
            let mut declaration = checker.declaration(&written, value.as_ref())?;
            checker.globals[id.0 as usize].ty = Progress::Done(declaration.ty.clone());
            declaration.annotations = checker.annotations(&written.annotations, Some(written.name))?;
            Ok(declaration)
        });
        let entry = &mut self.globals[id.0 as usize];
        if matches!(entry.ty, Progress::Started) {
            // Its uses should not be reported as faults of their own.
            entry.ty = Progress::Done(Type::BOTTOM);
        }
        let (declaration, scope) = checked?;
        self.tables.borrow_mut().globals[id.0 as usize] =
            Some(Rc::new(Global { declaration, frame: scope.frame, marks }));
        Ok(())
    }

    /// Whether the annotation leaves out a first argument that is the expression it stands on.
    pub(super) fn takes_annotated_expression(&self, annotation: &Expr) -> bool {
        let given = if let ExprKind::Call(call) = &annotation.kind { call.arguments.len() } else { 0 };
        annotation_name(annotation).is_some_and(|name| {
            self.functions_named(name).any(|(_, function, _)| {
                function.parameters.len() == given + 1
                    && has_annotation(&function.parameters[0].annotations, "annotated_expression")
            })
        })
    }

    /// Checks the annotations on an expression or on the declaration of `subject`, and keeps those with an effect.
    pub(super) fn annotations(&mut self, annotations: &[Expr], subject: Option<Name>) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        for annotation in annotations {
            let name = annotation_name(annotation);
            if matches!(annotation.kind, ExprKind::String(_) | ExprKind::Interpolation(_))
                || name.is_some_and(|name| DESCRIPTIVE.contains(&name.as_str()))
            {
                continue;
            }
            let typed = match (name, subject) {
                (Some(name), Some(subject)) if self.takes_annotated_expression(annotation) => {
                    let mut arguments = vec![Expr::identifier(subject, annotation.span)];
                    if let ExprKind::Call(call) = &annotation.kind {
                        arguments.extend(call.arguments.iter().cloned());
                    }
                    self.check(&Expr::call(name, arguments, annotation.span))?
                }
                _ => self.check(annotation)?,
            };
            nodes.push(typed.into_annotation()?);
        }
        Ok(nodes)
    }
}

impl Typed {
    /// An annotation, or an array that stands for each of its elements.
    pub(super) fn into_annotation(self) -> Result<Node> {
        match self.ty.element().kind {
            Kind::Ann | Kind::Bottom => Ok(self.node),
            _ => Err(self.mismatch("an annotation")),
        }
    }
}
