//! The state that the grammar's actions share, and the simplest of them.

use std::rc::Rc;

use crate::diagnostics::{Diagnostic, FileId, Span};
use crate::syntax::ast::{Annotated, BinaryOp, Expr, ExprKind, If, ItemKind, Name, StringPart};

/// How many levels long runs of operators may add to one statement's tree, so that it can be dropped.
const DEEPEST_TREE: usize = 1_000_000;

/// What the grammar reads, without its closing `;` or `.`.
pub enum Statement {
    Item(ItemKind),
    Clause { name: Name, arguments: Vec<Expr>, body: Option<Expr> },
    Goal(Expr),
}

/// An action that meets a fault records it here and carries on.
pub struct Builder {
    file: FileId,
    pub(super) in_clause: bool,
    depth: usize,
    pub errors: Vec<Diagnostic>,
}

impl Builder {
    pub fn new(file: FileId, in_clause: bool) -> Builder {
        Builder { file, in_clause, depth: 0, errors: Vec::new() }
    }

    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start, end }
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.errors.push(Diagnostic::error(span, message));
    }

    /// Takes back the error at `span`, which what followed has shown to be none.
    pub(super) fn forgive(&mut self, span: Span) -> bool {
        let position = self.errors.iter().rposition(|error| error.span() == span);
        position.map(|position| self.errors.remove(position)).is_some()
    }

    /// Whether the tree may grow deeper by a run of this length. The limit on brackets bounds the short runs.
    pub(super) fn may_deepen(&mut self, run: usize, span: Span) -> bool {
        if run < 32 { true } else { self.deepen(run, span) }
    }

    pub(super) fn deepen(&mut self, levels: usize, span: Span) -> bool {
        let was_allowed = self.depth <= DEEPEST_TREE;
        self.depth += levels;
        if was_allowed && self.depth > DEEPEST_TREE {
            self.error(span, format!("more than {DEEPEST_TREE} operators stand in a row"));
        }
        self.depth <= DEEPEST_TREE
    }

    /// The one number that is in range only after a minus sign is kept as `i64::MIN`, for the sign to forgive.
    pub fn integer(&mut self, value: u64, span: Span) -> Expr {
        if i64::try_from(value).is_err() {
            self.error(span, "this integer does not fit in 64 bits");
        }
        Expr::int(value.cast_signed(), span)
    }

    pub fn postfixed(&mut self, base: Expr, end: u32, extend: impl FnOnce(Expr) -> ExprKind) -> Expr {
        let span = Span { end, ..base.span };
        let is_simple = matches!(base.kind, ExprKind::Identifier(_) | ExprKind::LogicalVariable(_));
        if is_simple || self.deepen(1, span) { Expr::new(extend(base), span) } else { base }
    }

    /// Each `elseif` is one level deeper to the later stages.
    pub fn conditional(&mut self, branches: Vec<(Expr, Expr)>, otherwise: Option<Expr>) -> ExprKind {
        self.may_deepen(branches.len(), branches[0].0.span);
        ExprKind::If(Rc::new(If { branches, otherwise }))
    }

    pub fn reciprocal(&mut self, base: Expr, sign: Span) -> Expr {
        self.postfixed(base, sign.end, |base| ExprKind::Binary(BinaryOp::Power, Rc::new([base, Expr::int(-1, sign)])))
    }

    pub fn interpolation(&mut self, mut parts: Vec<StringPart>, last: Rc<str>) -> ExprKind {
        parts.push(StringPart::Text(last));
        parts.retain(|part| !matches!(part, StringPart::Text(text) if text.is_empty()));
        ExprKind::Interpolation(parts.into())
    }

    /// A string as an annotation names its expression.
    pub fn annotation(&self, annotation: Expr) -> Expr {
        let span = annotation.span;
        match annotation.kind {
            ExprKind::String(_) | ExprKind::Interpolation(_) => {
                Expr::call("mzn_expression_name", vec![annotation], span)
            }
            _ => annotation,
        }
    }

    pub fn annotated(&self, mut expr: Expr, annotation: Expr) -> Expr {
        let span = expr.span.to(annotation.span);
        let annotation = self.annotation(annotation);
        if let ExprKind::Annotated(annotated) = &mut expr.kind {
            Rc::make_mut(annotated).annotations.push(annotation);
            return Expr { span, ..expr };
        }
        Expr::new(ExprKind::Annotated(Rc::new(Annotated { expr, annotations: vec![annotation] })), span)
    }

    pub fn named_constraint(&self, name: Expr, condition: Expr) -> Expr {
        let span = name.span;
        self.annotated(condition, Expr::call("mzn_constraint_name", vec![name], span))
    }
}
